//! Square matrices in a table, with or without labels.

use std::collections::HashMap;
use std::iter::repeat_n;

use itertools::Itertools;
use strum::VariantArray;

use super::{Row, Rows};
use crate::files::convention::Convention;
use crate::files::number::{self, is_number, is_zero};
use crate::files::{Fault, Import, Result, refuse};
use crate::network::Robot;
use crate::text::{did_you_mean, quoted};

/// Where a matrix has the ids of its robots, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, VariantArray)]
pub enum Labels {
    AboveAndLeft,
    Nowhere,
    Above,
    Left,
}

pub struct Matrix<'a> {
    pub labels: Labels,
    /// The robot of each column.
    pub ids: Vec<String>,
    /// The labels above the matrix, or else its first row.
    pub first: Row<'a>,
    title: Vec<Row<'a>>,
    body: Rows<'a>,
}

impl Labels {
    /// The number of cells before a row's entries.
    fn width(self) -> usize {
        usize::from(matches!(self, Self::AboveAndLeft | Self::Left))
    }
}

impl<'a> Matrix<'a> {
    /// The table as a matrix, since the user said that it is one.
    pub fn require(table: &Rows<'a>) -> Result<Self> {
        let cause = "--format matrix needs a square table of numbers, with or without labels";
        Self::readings(table).next().ok_or(Fault::new(None, cause))
    }

    /// Each way in which the table is a square of numbers once labels are set aside.
    pub fn readings(table: &Rows<'a>) -> impl Iterator<Item = Self> {
        let all = Labels::VARIANTS.iter();
        all.filter_map(|&labels| Self::with_labels(table.clone(), labels))
    }

    fn with_labels(mut body: Rows<'a>, labels: Labels) -> Option<Self> {
        let title = body.take_title();
        let first = body.first()?;
        let row_labels = |body: &Rows, count| {
            let rows = body.valid().take(count);
            rows.map(|row| row.text(0).to_owned()).collect_vec()
        };
        let ids = match labels {
            Labels::Nowhere => (0..first.cells.len()).map(|it| it.to_string()).collect(),
            Labels::Left => row_labels(&body, first.width),
            Labels::AboveAndLeft | Labels::Above => {
                body.next();
                let size = body.clone().take(first.width + 1).count();
                // Tables aligned with spaces, and those from R, have no corner cell.
                let corner = first.cells.len().checked_sub(size)?;
                // A number in the corner is an entry, or any symmetric matrix would seem labelled.
                if corner > labels.width() || corner == 1 && is_number(first.text(0)) {
                    return None;
                }
                first.texts().skip(corner).map(str::to_owned).collect()
            }
        };
        let mut matrix = Self {
            labels,
            ids,
            first,
            title,
            body,
        };
        if !matrix.is_square() {
            return None;
        }
        // R numbers the rows of a matrix 1, 2, 3, and calls its columns V1, V2, V3 or X1, X2, X3.
        let has_prefix = |prefix| {
            let mut pairs = matrix.rows().zip(&matrix.ids);
            pairs.all(|(row, id)| id.strip_prefix(prefix) == Some(row.text(0)))
        };
        if labels == Labels::AboveAndLeft && (has_prefix('V') || has_prefix('X')) {
            matrix.ids = row_labels(&matrix.body, matrix.ids.len());
        }
        Some(matrix)
    }

    fn is_square(&self) -> bool {
        let (size, width) = (self.ids.len(), self.ids.len() + self.labels.width());
        let fits = |row: &Row| match self.labels {
            // This is a matrix even if a cell is no number, which `read` then reports.
            Labels::AboveAndLeft => (row.cells.len()..=row.width).contains(&width),
            _ => row.cells.len() == width && self.entries(row).all(is_number),
        };
        let mut rows = self.body.clone();
        let is_valid = |row: Result<Row>| row.is_ok_and(|it| it.attributes.is_none() && fits(&it));
        size >= 2 && rows.clone().take(size + 1).count() == size && rows.all(is_valid)
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        self.body.valid()
    }

    pub fn entries<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> {
        let entries = row.texts().skip(self.labels.width());
        entries.map(|text| match text {
            "True" | "TRUE" | "true" => "1",
            "False" | "FALSE" | "false" => "0",
            number => number,
        })
    }

    /// Each row with the column of its robot, which a row label may put in another order.
    fn placed_rows(&self) -> impl Iterator<Item = (Row<'a>, Option<usize>)> {
        let columns: HashMap<_, _> = self.ids.iter().map(String::as_str).zip(0..).collect();
        self.rows().enumerate().map(move |(place, row)| {
            let column = match self.labels.width() {
                0 => Some(place),
                _ => columns.get(row.text(0)).copied(),
            };
            (row, column)
        })
    }

    pub fn convention(&self) -> Convention {
        let entries = self.placed_rows().flat_map(|(cells, row)| {
            let texts = self.entries(&cells).enumerate().filter(|it| it.1 != "0");
            let entry = |(column, text)| Some((row?, column, number::value(text)?));
            texts.filter_map(entry).collect_vec()
        });
        Convention::of(self.ids.len(), entries)
    }

    pub fn read(&self, import: &mut Import) -> Result<()> {
        let (ids, line) = (&self.ids, self.first.line);
        let links = |row: Row| repeat_n(row.line, self.entries(&row).filter(is_link).count());
        import.require_room(ids.len().pow(2), self.rows().flat_map(links))?;
        for (column, id) in ids.iter().enumerate() {
            if ids[..column].contains(id) {
                refuse!(line, "the matrix has the label {} twice", quoted(id));
            }
            import.robot(Robot::new(id), line)?;
        }

        let convention = self.convention();
        let mut has_row = vec![false; ids.len()];
        for (cells, row) in self.placed_rows() {
            let (label, line) = (cells.text(0), cells.line);
            let Some(row) = row.filter(|&row| !has_row[row]) else {
                let free = has_row.iter().positions(|taken| !taken);
                let hint = did_you_mean(label, free.map(|column| ids[column].as_str()));
                let label = quoted(label);
                refuse!(line, "the row {label} has no column of its own{hint}");
            };
            has_row[row] = true;
            for (column, text) in self.entries(&cells).enumerate().filter(|it| is_link(&it.1)) {
                let value = import.decimals.parse(text, "a weight", line)?;
                convention.link((row, column, value), line, ids, import)?;
            }
        }
        for title in &self.title {
            import.notes.unused("the title", title.source);
        }
        convention.note(import);
        Ok(())
    }
}

pub fn is_link(entry: &&str) -> bool {
    !entry.is_empty() && !is_zero(entry)
}
