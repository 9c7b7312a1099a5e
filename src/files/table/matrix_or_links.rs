//! Tells a matrix from an edge list.

use std::collections::HashSet;

use itertools::Itertools;

use super::matrix::{Labels, Matrix, is_link};
use super::{Row, Rows, SAMPLE_ROWS, counts_up};
use crate::files::{Notes, Result, is_number, number, refuse};
use crate::text::quoted;

impl<'a> Matrix<'a> {
    /// The table as a matrix, `None` if it is an edge list, and an error if it could be either.
    /// `has_header` says that a row names the columns of an edge list.
    pub fn detect(table: &Rows<'a>, has_header: bool, notes: &mut Notes) -> Result<Option<Self>> {
        for matrix in Self::readings(table) {
            let is_matrix = match matrix.labels {
                Labels::AboveAndLeft => {
                    let has_empty_corner = matrix.first.text(0).is_empty();
                    has_empty_corner && !has_header || matrix.labels_agree(has_header)
                }
                _ => !has_header && matrix.is_told_by_entries(table, notes)?,
            };
            if is_matrix {
                return Ok(Some(matrix));
            }
        }
        if !has_header {
            let mut untitled = table.clone();
            untitled.take_title();
            refuse_not_square(untitled.clone())?;
            refuse_bad_entry(&untitled)?;
        }
        Ok(None)
    }

    fn labels_agree(&self, has_header: bool) -> bool {
        let labels: HashSet<_> = self.rows().map(|row| row.text(0).to_owned()).collect();
        let is_entry = |text: &str| text.is_empty() || is_number(text);
        labels.len() == self.ids.len()
            && self.ids.iter().all(|id| labels.contains(id))
            // In a small table, the ids of an edge list may line up by chance.
            && (self.ids.len() > 2 + usize::from(has_header)
                || (self.has_zero_diagonal() || !self.convention().is_adjacency())
                    && self.rows().all(|row| self.entries(&row).all(is_entry)))
    }

    /// Whether a square with labels on one side at most is a matrix.
    fn is_told_by_entries(&self, table: &Rows, notes: &mut Notes) -> Result<bool> {
        let (is_bare, may_be_links) = (self.labels == Labels::Nowhere, could_be_links(table));
        // Names, and numbers that count up, look like labels. Other numbers may be data.
        let ids = self.ids.iter().map(String::as_str);
        let has_plain_labels = !ids.clone().any(is_number) || counts_up(ids);
        let is_matrix = self.has_zero_diagonal()
            || (is_bare || !may_be_links && has_plain_labels) && self.is_matrix_like();
        match (is_matrix, may_be_links) {
            (true, false) => {}
            (false, _) if !is_bare => {}
            (false, true) => notes
                .add("this square table was read as an edge list, since its diagonal is not zero"),
            _ => refuse!(
                self.first.line,
                "this square table could be a matrix or an edge list; say which with --format \
                 matrix or --format edges, or pass --range if it holds positions"
            ),
        }
        Ok(is_matrix)
    }

    fn diagonal(&self) -> impl Iterator<Item = String> {
        let entry = |(place, row)| self.entries(&row).nth(place).unwrap_or("").to_owned();
        self.rows().enumerate().map(entry)
    }

    fn has_zero_diagonal(&self) -> bool {
        !self.diagonal().any(|entry| is_link(&entry.as_str()))
    }

    /// Whether a table with a non-zero diagonal is still plainly a matrix: it is a Laplacian or a
    /// consensus matrix, has only zeros and ones, has ones on its diagonal, or is symmetric.
    fn is_matrix_like(&self) -> bool {
        let is_binary = |text: &str| matches!(number::value(text), Some(0.0 | 1.0));
        let is_small = self.ids.len() <= 3;
        !self.convention().is_adjacency()
            || self.rows().all(|row| self.entries(&row).all(is_binary))
            || !is_small && self.diagonal().all(|it| number::value(&it) == Some(1.0))
            // A short edge list such as `1,2` and `2,3` is symmetric by chance.
            || self.is_symmetric() && (!is_small || self.diagonal().all_equal())
    }

    /// Judges by the corner of a large matrix, which bounds the memory.
    fn is_symmetric(&self) -> bool {
        let values = |row: Row| {
            let entries = self.entries(&row).take(SAMPLE_ROWS);
            entries.map(number::value).collect_vec()
        };
        let corner = self.rows().take(SAMPLE_ROWS).map(values).collect_vec();
        let mut pairs = (0..corner.len()).tuple_combinations();
        pairs.all(|(i, j)| corner[i][j] == corner[j][i])
    }
}

/// Whether every row could be a link: two different ids that are no fractions, and maybe a weight.
fn could_be_links(table: &Rows) -> bool {
    let is_id = |text: &str| !is_number(text) || text.bytes().all(|byte| byte.is_ascii_digit());
    table.valid().all(|row| {
        let [from, to] = row.ends();
        (2..=3).contains(&row.cells.len()) && from != to && is_id(from) && is_id(to)
    })
}

/// An empty corner, and a row labelled like a column, mark a matrix even if it is not square.
fn refuse_not_square(mut rows: Rows) -> Result<()> {
    let Some(Ok(header)) = rows.next() else {
        return Ok(());
    };
    let labels: HashSet<_> = header.texts().filter(|label| !label.is_empty()).collect();
    if !header.text(0).is_empty() || !rows.valid().any(|row| labels.contains(row.text(0))) {
        return Ok(());
    }
    let (size, count) = (header.cells.len() - 1, rows.valid().count());
    let is_misfit = |row: &Row| !(row.cells.len()..=row.width).contains(&(size + 1));
    match rows.valid().find(is_misfit) {
        _ if count != size => refuse!(
            header.line,
            "an adjacency matrix is square, but this one has {size} columns and {count} rows"
        ),
        Some(row) => refuse!(
            row.line,
            "this row of the adjacency matrix has {} entries, and needs {size}",
            row.width - 1
        ),
        None => Ok(()),
    }
}

/// Refuses a square that is too wide for an edge list, and has numbers in all but a few cells.
fn refuse_bad_entry(rows: &Rows) -> Result<()> {
    let size = rows.first().map_or(0, |row| row.width);
    let count = rows.valid().take(size + 1).count();
    if size <= 3 || count != size || rows.valid().any(|row| row.width != size) {
        return Ok(());
    }
    let bad = rows.valid().flat_map(|row| {
        let texts = (0..size).map(|column| row.text(column));
        let bad = texts.filter(|text| !is_number(text));
        bad.map(|text| (row.line, quoted(text))).collect_vec()
    });
    match &bad.take(size).collect_vec()[..] {
        few @ [(line, text), ..] if few.len() < size => refuse!(
            *line,
            "an entry of a matrix must be a finite number, not {text}"
        ),
        _ => Ok(()),
    }
}
