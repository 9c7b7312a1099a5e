//! Finds the header of an edge list.

use itertools::Itertools;

use super::names::{self, GenericNames, chosen_column, has_other_words};
use super::separator::Separator::Spaces;
use super::{Cell, Columns, Row, Rows, SAMPLE_ROWS, comments, counts_up};
use crate::files::{ReadOptions, is_number};

pub struct Header<'a> {
    /// The rows above it.
    pub title: Vec<Row<'a>>,
    pub row: Row<'a>,
    /// The rows below it.
    pub body: Rows<'a>,
    /// The columns of the two robots and of the weight, as their names suggest.
    pub columns: Columns,
}

impl<'a> Header<'a> {
    /// Finds a header with names such as `from` and `to`, or with the names that the user chose.
    /// Also returns the member of `splits` that has it.
    pub fn find<'s>(splits: &'s [Rows<'a>], options: &ReadOptions) -> Option<(&'s Rows<'a>, Self)> {
        // A title such as "Links from A to B" splits on spaces too, so they come last.
        let splits = splits.iter().sorted_by_key(|rows| rows.separator == Spaces);
        let mut splits = splits.filter(|_| !options.no_header);
        splits.find_map(|table| Some((table, Self::find_in(table.clone(), options)?)))
    }

    fn find_in(mut body: Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let mut title = Vec::new();
        for _ in 0..SAMPLE_ROWS {
            let Ok(row) = body.next()? else { continue };
            let row = with_index_column(row, &body);
            match end_columns(&row, options).filter(|_| !is_sentence(&row, &body, options)) {
                Some(ends) => return Some(Self::new(title, row, body, ends)),
                None => title.push(row),
            }
        }
        None
    }

    /// A header in a comment just above the rows, as NumPy and SNAP write it: `# to from`.
    pub fn in_comment(table: &Rows<'a>, options: &ReadOptions) -> Option<Self> {
        let row = comments::last_as_row(table).filter(|row| !has_other_words(row))?;
        end_columns(&row, options).map(|ends| Self::new(Vec::new(), row, table.clone(), ends))
    }

    /// A first row such as `u,v` or `V1,V2`, if the robots below are nothing like those names.
    pub fn generic(table: &Rows<'a>) -> Option<Self> {
        let mut body = table.clone();
        let title = body.take_title();
        let row = with_index_column(body.next()?.ok()?, &body);
        let from = usize::from(row.text(0).is_empty());
        let names = GenericNames::find(row.text(from), row.text(from + 1))?;
        let weight = Some(from + 2).filter(|&column| names.is_weight(row.text(column)));
        // Numbers, or numbered names that go on past a weight, are the columns of a matrix.
        let is_numbered = |name: &str| name.ends_with(|last: char| last.is_ascii_digit());
        let is_label = |name| is_number(name) || weight.is_some() && is_numbered(name);
        let last_used = weight.unwrap_or(from + 1);
        if row.texts().skip(last_used + 1).any(is_label) || body.first().is_none() {
            return None;
        }
        let mut below = body.valid().take(SAMPLE_ROWS);
        let is_header = match from {
            0 if names::weight_column(&row).is_some() => true,
            0 => !below.any(|row| row.ends().iter().any(|id| names.resembles(id))),
            _ => below.all(|row| row.text(0).parse::<u64>().is_ok()),
        };
        let mut header = Self::new(title, row, body, [from, from + 1]);
        header.columns.weight = header.columns.weight.or(weight);
        is_header.then_some(header)
    }

    fn new(title: Vec<Row<'a>>, row: Row<'a>, body: Rows<'a>, ends: [usize; 2]) -> Self {
        let columns = Columns::new(ends, names::weight_column(&row));
        Self {
            title,
            row,
            body,
            columns,
        }
    }

    /// Whether the first column has no name and numbers the rows, as pandas and R write it.
    pub fn has_index(&self) -> bool {
        self.row.text(0).is_empty()
    }
}

/// R's `write.table` and a printed data frame give the column of row numbers no heading, so
/// their header is one cell short. This adds the missing cell.
fn with_index_column<'a>(mut header: Row<'a>, below: &Rows) -> Row<'a> {
    let is_one_longer = |row: &Row| row.cells.len() == header.cells.len() + 1;
    let rows = below.valid().take(SAMPLE_ROWS).take_while(is_one_longer);
    let rows = rows.collect_vec();
    let is_from_r = header.cells[0].is_quoted && rows.iter().all(|row| row.cells[0].is_quoted);
    let is_indented = |row: &Row| row.source.starts_with(' ');
    let is_printed = is_indented(&header) && !rows.iter().any(is_indented);
    let is_numbered = !rows.is_empty() && counts_up(rows.iter().map(|row| row.text(0)));
    if is_numbered && (is_from_r || is_printed) {
        header.cells.insert(0, Cell::default());
        header.width += 1;
    }
    header
}

fn end_columns(row: &Row, options: &ReadOptions) -> Option<[usize; 2]> {
    if let [from, to, ..] = &options.columns[..]
        && from.trim().parse::<usize>().is_err()
        && let (Some(from), Some(to)) = (chosen_column(row, from), chosen_column(row, to))
    {
        return Some([from, to]);
    }
    names::end_columns(row)
}

/// Whether a row split on spaces is prose that happens to say "from" and "to".
fn is_sentence(row: &Row, below: &Rows, options: &ReadOptions) -> bool {
    let is_link =
        |it: Row| it.cells.len() == row.cells.len() && end_columns(&it, options).is_none();
    below.separator == Spaces && has_other_words(row) && !below.first().is_some_and(is_link)
}
