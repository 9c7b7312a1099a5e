//! Finds the header of an edge list, and which column is which.

use super::SAMPLE_ROWS;
use super::columns::{Columns, named_column};
use super::rows::{Row, Rows, Separator, is_comment};
use crate::files::ReadOptions;
use crate::files::error::{Result, refuse};
use crate::text::{closest, quoted};

/// Names for the robot that speaks and the robot that hears, in order of precedence.
const END_NAMES: [[&str; 2]; 8] = [
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["speaker", "listener"],
    ["sender", "receiver"],
    ["tx", "rx"],
];
const WEIGHT_NAMES: [&str; 2] = ["weight", "gain"];

/// The row that names the columns.
pub struct Header<'a> {
    pub row: Row<'a>,
    /// The rows above it.
    pub title: Vec<Row<'a>>,
    /// The whole table, under the separator that splits the header.
    pub table: Rows<'a>,
    /// The rows below it.
    pub body: Rows<'a>,
    ends: [usize; 2],
}

impl<'a> Header<'a> {
    pub fn find(splits: &[Rows<'a>], options: &ReadOptions) -> Option<Self> {
        if options.no_header {
            return None;
        }
        // A title such as "Links from A to B" splits on spaces too, so they come last.
        let mut splits: Vec<_> = splits.iter().collect();
        splits.sort_by_key(|rows| rows.separator == Separator::Spaces);
        splits
            .into_iter()
            .find_map(|table| Self::find_in(table, options))
    }

    fn find_in(table: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let mut body = table.clone();
        let mut title = Vec::new();
        for _ in 0..SAMPLE_ROWS {
            let Ok(row) = body.next()? else { continue };
            match end_columns(&row, options).filter(|_| !is_sentence(&row, &body, options)) {
                Some(ends) => {
                    let table = table.clone();
                    return Some(Self {
                        row,
                        title,
                        table,
                        body,
                        ends,
                    });
                }
                None => title.push(row),
            }
        }
        None
    }

    /// A header in a comment just above the rows, as numpy and SNAP write it: `# to from`.
    pub fn in_comment(text: &'a str, table: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let lines = text
            .lines()
            .zip(1..)
            .filter(|(line, _)| !line.trim().is_empty());
        let (comment, line) = lines.take_while(|(line, _)| is_comment(line)).last()?;
        let names = comment.trim_start_matches(['#', '%', '/', ' ']);
        let row = Rows::new(names, line, table.separator).next()?.ok()?;
        let ends = end_columns(&row, options).filter(|_| !options.no_header)?;
        (!has_other_words(&row)).then(|| Self {
            row,
            title: Vec::new(),
            table: table.clone(),
            body: table.clone(),
            ends,
        })
    }

    pub fn columns(&self, options: &ReadOptions) -> Result<Columns> {
        let [from, to] = self.ends;
        let mut columns = match options.columns[..] {
            [] => Columns {
                from,
                to,
                weight: self.weight_column()?,
                direction: None,
            },
            _ => Columns::chosen(&options.columns, Some(&self.row))?,
        };
        columns.direction = position(&self.row, "type").filter(|&column| {
            let mut rows = self.body.clone().map_while(Result::ok);
            rows.any(|row| {
                closest(row.text(column), ["directed", "undirected", "mutual"]).is_some()
            })
        });
        if options.columns.is_empty() {
            columns
                .used()
                .try_for_each(|column| self.check_unique(column))?;
        }
        Ok(columns)
    }

    fn weight_column(&self) -> Result<Option<usize>> {
        let column = WEIGHT_NAMES
            .iter()
            .find_map(|name| position(&self.row, name));
        let mut names = self.row.texts();
        match names.find(|name| closest(&plain_name(name), ["weight"]).is_some()) {
            Some(name) if column.is_none() => refuse!(
                self.row.line,
                "unknown column {}; did you mean `weight`? If not, name the columns to use with \
                 --columns",
                quoted(name)
            ),
            _ => Ok(column),
        }
    }

    fn check_unique(&self, column: usize) -> Result<()> {
        let name = plain_name(self.row.text(column));
        if self
            .row
            .texts()
            .filter(|other| plain_name(other) == name)
            .count()
            > 1
        {
            refuse!(
                self.row.line,
                "two columns are named `{name}`; choose by number, as in --columns 1,2,3"
            );
        }
        Ok(())
    }
}

/// Why a row that stands where a header would is not one, if it comes close.
pub fn misspelling(row: &Row) -> Option<String> {
    END_NAMES
        .iter()
        .flat_map(|&[from, to]| [[from, to], [to, from]])
        .find_map(|[present, missing]| {
            position(row, present)?;
            let typed = row
                .texts()
                .find(|name| closest(name, [missing]).is_some())?;
            Some(format!(
                "unknown column {}; did you mean `{missing}`?",
                quoted(typed)
            ))
        })
}

fn end_columns(row: &Row, options: &ReadOptions) -> Option<[usize; 2]> {
    if let [from, to, ..] = &options.columns[..]
        && from.trim().parse::<usize>().is_err()
        && let (Some(from), Some(to)) = (named_column(row, from), named_column(row, to))
    {
        return Some([from, to]);
    }
    END_NAMES
        .iter()
        .find_map(|[from, to]| Some([position(row, from)?, position(row, to)?]))
}

/// Whether a row split on spaces is prose that happens to say "from" and "to".
fn is_sentence(row: &Row, below: &Rows, options: &ReadOptions) -> bool {
    let next = || below.clone().next().and_then(Result::ok);
    below.separator == Separator::Spaces
        && has_other_words(row)
        && next().is_none_or(|next| {
            next.cells.len() != row.cells.len() || end_columns(&next, options).is_some()
        })
}

fn has_other_words(row: &Row) -> bool {
    let known = || END_NAMES.iter().flatten().chain(&WEIGHT_NAMES);
    row.texts()
        .map(plain_name)
        .any(|name| !known().any(|known| *known == name))
}

fn position(row: &Row, name: &str) -> Option<usize> {
    row.texts().position(|text| plain_name(text) == name)
}

/// `Weight (dB)` is `weight`, and `From_Node_Id` is `from`.
fn plain_name(text: &str) -> String {
    let letters = text
        .chars()
        .take(64)
        .take_while(|letter| !"([".contains(*letter));
    let name: String = letters.filter(|letter| letter.is_alphanumeric()).collect();
    let mut name = name.to_lowercase();
    for suffix in ["id", "node", "robot"] {
        name.truncate(name.strip_suffix(suffix).unwrap_or(&name).len());
    }
    name
}
