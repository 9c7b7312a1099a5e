//! Tells a matrix from an edge list, and its labels from its entries.

use std::collections::HashSet;

use super::{Matrix, broken, is_link};
use crate::files::assembly::Assembly;
use crate::files::error::{Fault, Result, refuse};
use crate::files::number::{self, is_number};
use crate::files::table::row::Row;
use crate::files::table::rows::Rows;
use crate::files::table::{SAMPLE_ROWS, counts_up, split_title};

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
                if matrix.labels_agree(has_edge_header)
                    || !has_edge_header && matrix.has_empty_corner(table)
                {
                    return Ok(Some(matrix));
                }
                continue;
            }
            if has_edge_header {
                continue;
            }
            let may_be_links = could_be_links(table);
            let is_matrix = matrix.has_zero_diagonal()
                || (matrix.is_bare() || !may_be_links && matrix.has_plain_labels())
                    && matrix.is_matrix_like();
            match (is_matrix, may_be_links) {
                (true, false) => return Ok(Some(matrix)),
                (false, _) if !matrix.is_bare() => {}
                (false, true) => assembly.notes.add(
                    "this square table was read as an edge list, since its diagonal is not zero",
                ),
                _ => refuse!(
                    matrix.first_line,
                    "this square table could be a matrix or an edge list; say which with --format \
                     matrix or --format edges, or pass --range if it holds positions"
                ),
            }
        }
        if !has_edge_header {
            broken::refuse_lopsided(table)?;
            broken::refuse_bad_entry(table)?;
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
        matrix.is_square().then(|| matrix.without_column_prefix())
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

    /// Whether the labels are names or count up, and so are not just more entries.
    fn has_plain_labels(&self) -> bool {
        let ids = self.ids.iter().map(String::as_str);
        !ids.clone().any(is_number) || counts_up(ids)
    }

    fn labels_agree(&self, has_edge_header: bool) -> bool {
        let labels: HashSet<_> = self.rows().map(|row| row.text(0).to_owned()).collect();
        let is_entry = |text: &str| text.is_empty() || is_number(text);
        // In a small table, the ids of an edge list may line up by chance.
        let is_plain = || {
            self.ids.len() > 2 + usize::from(has_edge_header)
                || (self.has_zero_diagonal() || !self.convention().is_adjacency())
                    && self.rows().all(|row| self.entries(&row).all(is_entry))
        };
        labels.len() == self.ids.len()
            && self.ids.iter().all(|id| labels.contains(id))
            && is_plain()
    }

    /// R numbers the rows of a matrix 1, 2, 3, and calls its columns V1, V2, V3 or X1, X2, X3.
    fn without_column_prefix(mut self) -> Self {
        for prefix in ["V", "X"] {
            let has_prefix =
                |(row, id): (Row, &String)| id.strip_prefix(prefix) == Some(row.text(0));
            if self.is_labelled() && self.rows().zip(&self.ids).all(has_prefix) {
                self.ids = self.rows().map(|row| row.text(0).to_owned()).collect();
            }
        }
        self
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

    /// Whether a table with a non-zero diagonal is still plainly a matrix: it is a Laplacian or a
    /// consensus matrix, has only zeros and ones, has ones on its diagonal, or is symmetric.
    fn is_matrix_like(&self) -> bool {
        let is = |text: &str, value: f64| number::value(text) == Some(value);
        let is_binary = |row: Row| {
            self.entries(&row)
                .all(|text| is(text, 0.0) || is(text, 1.0))
        };
        let is_one = |(place, row): (usize, Row)| {
            self.entries(&row)
                .nth(place)
                .is_some_and(|text| is(text, 1.0))
        };
        let is_small = self.ids.len() <= 3;
        !self.convention().is_adjacency()
            || self.rows().all(is_binary)
            || !is_small && self.rows().enumerate().all(is_one)
            // A short edge list such as `1,2` and `2,3` is symmetric by chance.
            || self.is_symmetric() && (!is_small || self.has_even_diagonal())
    }

    fn has_even_diagonal(&self) -> bool {
        let rows = self.rows().enumerate();
        let diagonal = rows.map(|(place, row)| self.entries(&row).nth(place).map(str::to_owned));
        diagonal.collect::<HashSet<_>>().len() == 1
    }

    /// Judges by the corner of a large matrix, which bounds the memory.
    fn is_symmetric(&self) -> bool {
        let values = |row: Row| {
            self.entries(&row)
                .take(SAMPLE_ROWS)
                .map(number::value)
                .collect()
        };
        let corner: Vec<Vec<_>> = self.rows().take(SAMPLE_ROWS).map(values).collect();
        let mut rows = corner.iter().enumerate();
        rows.all(|(place, row)| row.iter().eq(corner.iter().map(|other| &other[place])))
    }
}

/// Whether every row is a fair link: two different ids that are no fractions, and maybe a weight.
fn could_be_links(table: &Rows) -> bool {
    let is_id = |text: &str| !is_number(text) || text.bytes().all(|byte| byte.is_ascii_digit());
    table.clone().map_while(Result::ok).all(|row| {
        let (from, to) = (row.text(0), row.text(1));
        (2..=3).contains(&row.cells.len()) && from != to && is_id(from) && is_id(to)
    })
}
