//! Square adjacency matrices. The entry in row i and column j is the link from i to j.

mod shape;

use std::collections::HashSet;
use std::iter::repeat_n;

use super::rows::{Row, Rows};
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Result, refuse};
use crate::files::number::{Decimals, is_zero};
use crate::network::Robot;
use crate::text::{did_you_mean, quoted};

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
    fn rows(&self) -> impl Iterator<Item = Row<'a>> {
        self.body.clone().map_while(Result::ok)
    }

    fn entries<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> {
        row.texts().skip(usize::from(self.has_row_labels))
    }

    pub fn read(&self, assembly: &mut Assembly, decimals: &mut Decimals) -> Result<()> {
        let links = self.rows().flat_map(|row| {
            let links = self.entries(&row).filter(|entry| is_link(entry));
            repeat_n(row.line, links.count())
        });
        assembly.require_room(self.ids.len().pow(2), links)?;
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
            if !is_link(entry) {
                continue;
            }
            let weight = decimals.parse(entry, row.line)?;
            if from == to {
                refuse!(
                    row.line,
                    "an adjacency matrix has zeros on its diagonal, not {}; if this is an edge \
                     list, add a header or pass --format edges",
                    quoted(entry)
                );
            }
            assembly.scalar_link(from, to, Some(weight), Direction::OneWay, row.line)?;
        }
        Ok(())
    }
}

fn is_link(entry: &str) -> bool {
    !entry.is_empty() && !is_zero(entry)
}
