//! Tells a matrix from an edge list, and its labels from its entries.

use std::collections::HashSet;

use super::{Matrix, is_link};
use crate::files::assembly::Assembly;
use crate::files::error::{Fault, Result, refuse};
use crate::files::number::is_number;
use crate::files::table::SAMPLE_ROWS;
use crate::files::table::rows::{Row, Rows};

impl<'a> Matrix<'a> {
    /// The table as a matrix, since the user said that it is one.
    pub fn require(table: &Rows<'a>) -> Result<Self> {
        Self::shapes(table).next().ok_or_else(|| {
            Fault::new("--format matrix needs a square table of numbers, with or without labels")
        })
    }

    /// The table as a matrix, `None` if it is an edge list, and an error if it could be either.
    pub fn detect(
        table: &Rows<'a>,
        has_edge_header: bool,
        assembly: &mut Assembly,
    ) -> Result<Option<Self>> {
        for matrix in Self::shapes(table) {
            if matrix.is_labelled() {
                if matrix.labels_agree() || !has_edge_header && matrix.has_empty_corner(table) {
                    return Ok(Some(matrix));
                }
            } else if has_edge_header {
                continue;
            } else if matrix.has_zero_diagonal()
                || matrix.is_bare() && (matrix.is_matrix_like() || !could_be_links(table))
            {
                if could_be_links(table) {
                    refuse!(
                        matrix.first_line,
                        "this table could be an adjacency matrix or an edge list; say which with \
                         --format matrix or --format edges"
                    );
                }
                return Ok(Some(matrix));
            } else if matrix.is_bare() {
                assembly.notes.add(
                    "this square table was read as an edge list, since its diagonal is not zero",
                );
            }
        }
        if !has_edge_header {
            refuse_lopsided(table)?;
        }
        Ok(None)
    }

    /// Each way in which the table is a square of numbers once labels are set aside.
    fn shapes(table: &Rows<'a>) -> impl Iterator<Item = Self> {
        [(true, true), (false, false), (true, false), (false, true)]
            .into_iter()
            .filter_map(|(has_header, has_row_labels)| {
                Self::shaped(table, has_header, has_row_labels)
            })
    }

    fn shaped(table: &Rows<'a>, has_header: bool, has_row_labels: bool) -> Option<Self> {
        let (title, mut body) = split_title(table);
        let first = body.clone().next()?.ok()?;
        let skipped = usize::from(has_row_labels);
        let ids: Vec<String> = if has_header {
            body.next();
            let size = body.clone().take(first.width + 1).count();
            // Tables aligned with spaces, and those from R, have no corner cell.
            let corner = first
                .cells
                .len()
                .checked_sub(size)
                .filter(|&corner| corner <= skipped)?;
            // A number in the corner is an entry: any symmetric matrix would pass for a labelled one.
            if corner == 1 && is_number(first.text(0)) {
                return None;
            }
            first.texts().skip(corner).map(str::to_owned).collect()
        } else if has_row_labels {
            let rows = body.clone().take(first.width).map_while(Result::ok);
            rows.map(|row| row.text(0).to_owned()).collect()
        } else {
            (0..first.cells.len())
                .map(|index| index.to_string())
                .collect()
        };
        let matrix = Self {
            title,
            body,
            first_line: first.line,
            ids,
            has_header,
            has_row_labels,
        };
        matrix.is_square().then_some(matrix)
    }

    fn is_square(&self) -> bool {
        let size = self.ids.len();
        let width = size + usize::from(self.has_row_labels);
        // Labels on both sides leave no doubt, so a bad cell can wait for an error of its own.
        let fits = |row: &Row| match self.is_labelled() {
            true => (row.cells.len()..=row.width).contains(&width),
            false => row.cells.len() == width && self.entries(row).all(is_number),
        };
        size >= 2
            && self.body.clone().take(size + 1).count() == size
            && self
                .body
                .clone()
                .all(|row| row.is_ok_and(|row| row.attributes.is_none() && fits(&row)))
    }

    fn is_labelled(&self) -> bool {
        self.has_header && self.has_row_labels
    }

    fn is_bare(&self) -> bool {
        !self.has_header && !self.has_row_labels
    }

    fn labels_agree(&self) -> bool {
        let labels: HashSet<_> = self.rows().map(|row| row.text(0).to_owned()).collect();
        let is_entry = |text: &str| text.is_empty() || is_number(text);
        // With three columns, the ids of an edge list may line up by chance.
        let is_plain = || {
            self.ids.len() > 2
                || self.has_zero_diagonal()
                    && self.rows().all(|row| self.entries(&row).all(is_entry))
        };
        labels.len() == self.ids.len()
            && self.ids.iter().all(|id| labels.contains(id))
            && is_plain()
    }

    fn has_empty_corner(&self, table: &Rows) -> bool {
        let first = split_title(table).1.next();
        first.is_some_and(|row| row.is_ok_and(|row| row.text(0).is_empty()))
    }

    fn has_zero_diagonal(&self) -> bool {
        let mut rows = self.rows().enumerate();
        rows.all(|(index, row)| {
            self.entries(&row)
                .nth(index)
                .is_none_or(|entry| !is_link(entry))
        })
    }

    /// Too wide for an edge list, symmetric as a Laplacian is, or all zeros and ones.
    fn is_matrix_like(&self) -> bool {
        if self.ids.len() > 3 {
            return true;
        }
        let rows: Vec<_> = self.rows().collect();
        let is_mirrored = |index: usize| {
            rows[index]
                .texts()
                .eq(rows.iter().map(|row| row.text(index)))
        };
        let is_binary = rows
            .iter()
            .flat_map(Row::texts)
            .all(|text| text == "0" || text == "1");
        // A path, `1,2 / 2,3`, is symmetric by chance.
        is_binary || (0..rows.len()).all(is_mirrored) && rows[0].text(0) == rows[1].text(1)
    }
}

/// An empty corner, and a row labelled like a column, mark a matrix even if it is not square.
fn refuse_lopsided(table: &Rows) -> Result<()> {
    let mut rows = split_title(table).1.map_while(Result::ok);
    let Some(header) = rows.next().filter(|row| row.text(0).is_empty()) else {
        return Ok(());
    };
    let labels: HashSet<_> = header.texts().filter(|label| !label.is_empty()).collect();
    if !rows.clone().any(|row| labels.contains(row.text(0))) {
        return Ok(());
    }
    let (size, count) = (header.cells.len() - 1, rows.clone().count());
    match rows.find(|row| !(row.cells.len()..=row.width).contains(&(size + 1))) {
        Some(row) if count == size => refuse!(
            row.line,
            "this row of the adjacency matrix has {} entries, and needs {size}",
            row.width - 1
        ),
        _ if count != size => refuse!(
            header.line,
            "an adjacency matrix is square, but this one has {size} columns and {count} rows"
        ),
        _ => Ok(()),
    }
}

/// Sets aside the leading rows that have just one cell.
fn split_title<'a>(table: &Rows<'a>) -> (Vec<&'a str>, Rows<'a>) {
    let rows = table.clone().take(SAMPLE_ROWS).map_while(Result::ok);
    let is_title = |row: &Row| row.cells.len() == 1 && !is_number(row.text(0));
    let title: Vec<_> = rows.take_while(is_title).map(|row| row.source).collect();
    let mut rest = table.clone();
    rest.by_ref().take(title.len()).for_each(drop);
    (title, rest)
}

/// Whether every row is a fair link: two different ids that are no fractions, and maybe a weight.
fn could_be_links(table: &Rows) -> bool {
    let is_id = |text: &str| !is_number(text) || text.bytes().all(|byte| byte.is_ascii_digit());
    table.clone().map_while(Result::ok).all(|row| {
        let (from, to) = (row.text(0), row.text(1));
        (2..=3).contains(&row.cells.len()) && from != to && is_id(from) && is_id(to)
    })
}
