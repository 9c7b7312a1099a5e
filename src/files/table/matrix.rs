//! Square adjacency matrices. The entry in row i and column j is the link from i to j.

use std::collections::HashSet;

use super::rows::{Row, Rows};
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Fault, Result, refuse};
use crate::files::number::{Decimals, is_number, is_zero};
use crate::files::wording::{did_you_mean, quoted};
use crate::network::Robot;

pub struct Matrix<'a> {
    title: Vec<&'a str>,
    body: Rows<'a>,
    first_line: usize,
    /// The robot of each column.
    ids: Vec<String>,
    has_header: bool,
    has_row_labels: bool,
}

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
            } else if matrix.has_zero_diagonal() || matrix.is_bare() && matrix.is_matrix_like() {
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
                .is_none_or(|entry| entry.is_empty() || is_zero(entry))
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

    fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        self.body.clone().map_while(Result::ok)
    }

    fn entries<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> {
        row.texts().skip(usize::from(self.has_row_labels))
    }

    pub fn read(&self, assembly: &mut Assembly, decimals: &mut Decimals) -> Result<()> {
        let mut without_row = HashSet::new();
        for id in &self.ids {
            if !without_row.insert(id.as_str()) {
                refuse!(
                    self.first_line,
                    "the matrix has the label {} twice",
                    quoted(id)
                );
            }
            assembly.robot(Robot::new(id), self.first_line)?;
        }
        for (row, id) in self.rows().zip(&self.ids) {
            let from = if self.has_row_labels { row.text(0) } else { id };
            if !without_row.remove(from) {
                let hint = did_you_mean(
                    from,
                    self.ids
                        .iter()
                        .map(String::as_str)
                        .filter(|id| without_row.contains(id)),
                );
                refuse!(
                    row.line,
                    "the row {} has no column of its own{hint}",
                    quoted(from)
                );
            }
            self.read_row(&row, from, assembly, decimals)?;
        }
        for title in &self.title {
            assembly.notes.unused("the title", title);
        }
        if !assembly.options.reverse {
            assembly.notes.add_if_directed(
                "the matrix was read as rows speak and columns hear; if row i lists whom robot i \
                 hears, pass --reverse",
            );
        }
        Ok(())
    }

    fn read_row(
        &self,
        row: &Row,
        from: &str,
        assembly: &mut Assembly,
        decimals: &mut Decimals,
    ) -> Result<()> {
        for (entry, to) in self.entries(row).zip(&self.ids) {
            if entry.is_empty() || is_zero(entry) {
                continue;
            }
            if from == to {
                refuse!(
                    row.line,
                    "an adjacency matrix has zeros on its diagonal, not {}; if this is an edge \
                     list, add a header or pass --format edges",
                    quoted(entry)
                );
            }
            let weight = decimals.parse(entry, row.line)?;
            assembly.scalar_link(from, to, Some(weight), Direction::OneWay, row.line)?;
        }
        Ok(())
    }
}

/// Sets aside the leading rows that have just one cell.
fn split_title<'a>(table: &Rows<'a>) -> (Vec<&'a str>, Rows<'a>) {
    let rows = table.clone().take(super::SAMPLE_ROWS).map_while(Result::ok);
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
