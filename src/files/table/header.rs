//! Finds the header of an edge list, and which column is which.

use super::columns::{Columns, named_column};
use super::names::{self, GenericNames, has_other_words, plain_name, position};
use super::row::{Cell, Row};
use super::rows::{Rows, Separator};
use super::{SAMPLE_ROWS, comments, counts_up, split_title};
use crate::files::ReadOptions;
use crate::files::error::{Result, refuse};
use crate::files::number::is_number;
use crate::text::{closest, quoted};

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
    weight: Option<usize>,
}

impl<'a> Header<'a> {
    /// A header with names such as `from` and `to`, or those that the user chose.
    pub fn find(splits: &[Rows<'a>], options: &ReadOptions) -> Option<Self> {
        // A title such as "Links from A to B" splits on spaces too, so they come last.
        let mut splits: Vec<_> = splits.iter().filter(|_| !options.no_header).collect();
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
            let row = with_index_column(row, &body);
            match end_columns(&row, options).filter(|_| !is_sentence(&row, &body, options)) {
                Some(ends) => {
                    return Some(Self {
                        title,
                        ..Self::new(row, ends, table, body)
                    });
                }
                None => title.push(row),
            }
        }
        None
    }

    /// A header in a comment just above the rows, as NumPy and SNAP write it: `# to from`.
    pub fn in_comment(text: &'a str, table: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let row = comments::last_as_row(text, table)?;
        let ends = end_columns(&row, options).filter(|_| !options.no_header)?;
        (!has_other_words(&row)).then(|| Self::new(row, ends, table, table.clone()))
    }

    /// A first row such as `u,v` or `V1,V2`, if the robots below are nothing like those names.
    pub fn generic(table: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let (title, mut body) = split_title(table);
        let row = body.next()?.ok().filter(|_| !options.no_header)?;
        let row = with_index_column(row, &body);
        let from = usize::from(row.text(0).is_empty());
        let names = GenericNames::find(row.text(from), row.text(from + 1))?;
        let weight = Some(from + 2).filter(|&column| names.is_weight(row.text(column)));
        let others = row
            .cells
            .iter()
            .skip(from + 2 + usize::from(weight.is_some()));
        // Numbered names that go on past a weight are the columns of a matrix.
        let is_numbered = |name: &str| name.ends_with(|last: char| last.is_ascii_digit());
        if others
            .map(|cell| &*cell.text)
            .any(|name| is_number(name) || weight.is_some() && is_numbered(name))
        {
            return None;
        }
        let mut below = body
            .clone()
            .take(SAMPLE_ROWS)
            .map_while(Result::ok)
            .peekable();
        below.peek()?;
        let is_header = match from {
            0 if names::weight_column(&row).is_some() => true,
            0 => !below.any(|row| names.resembles(row.text(0)) || names.resembles(row.text(1))),
            _ => below.all(|row| row.text(0).parse::<u64>().is_ok()),
        };
        let mut header = Self {
            title,
            ..Self::new(row, [from, from + 1], table, body)
        };
        header.weight = header.weight.or(weight);
        is_header.then_some(header)
    }

    fn new(row: Row<'a>, ends: [usize; 2], table: &Rows<'a>, body: Rows<'a>) -> Self {
        Self {
            weight: names::weight_column(&row),
            row,
            title: Vec::new(),
            table: table.clone(),
            body,
            ends,
        }
    }

    /// Whether the first column has no name and numbers the rows, as pandas and R write it.
    pub fn has_index(&self) -> bool {
        self.row.text(0).is_empty()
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
        let mut names = self.row.texts();
        match names.find(|name| closest(&plain_name(name), ["weight"]).is_some()) {
            Some(name) if self.weight.is_none() => refuse!(
                self.row.line,
                "unknown column {}; did you mean `weight`? If not, name the columns to use with \
                 --columns",
                quoted(name)
            ),
            _ => Ok(self.weight),
        }
    }

    fn check_unique(&self, column: usize) -> Result<()> {
        let name = plain_name(self.row.text(column));
        let same = self.row.texts().filter(|other| plain_name(other) == name);
        if same.count() > 1 {
            refuse!(
                self.row.line,
                "two columns are named `{name}`; choose by number, as in --columns 1,2,3"
            );
        }
        Ok(())
    }
}

/// R's `write.table` and a printed data frame give the column of row numbers no heading, so
/// their header is one cell short. This adds the missing cell.
pub fn with_index_column<'a>(mut header: Row<'a>, below: &Rows) -> Row<'a> {
    let rows = below.clone().take(SAMPLE_ROWS).map_while(Result::ok);
    let rows: Vec<_> = rows
        .take_while(|row| row.cells.len() == header.cells.len() + 1)
        .collect();
    let is_from_r = header.cells[0].is_quoted && rows.iter().all(|row| row.cells[0].is_quoted);
    let is_printed =
        header.source.starts_with(' ') && !rows.iter().any(|row| row.source.starts_with(' '));
    if (is_from_r || is_printed)
        && !rows.is_empty()
        && counts_up(rows.iter().map(|row| row.text(0)))
    {
        header.cells.insert(0, Cell::default());
        header.width += 1;
    }
    header
}

fn end_columns(row: &Row, options: &ReadOptions) -> Option<[usize; 2]> {
    if let [from, to, ..] = &options.columns[..]
        && from.trim().parse::<usize>().is_err()
        && let (Some(from), Some(to)) = (named_column(row, from), named_column(row, to))
    {
        return Some([from, to]);
    }
    names::end_columns(row)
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
