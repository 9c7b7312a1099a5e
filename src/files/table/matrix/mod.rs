//! Square matrices in a table, with or without labels.

mod broken;
mod shape;

use std::collections::HashMap;
use std::iter::repeat_n;

use super::row::Row;
use super::rows::Rows;
use crate::files::assembly::Assembly;
use crate::files::convention::{Convention, Entry};
use crate::files::error::{Result, refuse};
use crate::files::number::{self, Decimals, is_zero};
use crate::network::Robot;
use crate::text::{did_you_mean, quoted};

pub struct Matrix<'a> {
    title: Vec<Row<'a>>,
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
        let entries = row.texts().skip(usize::from(self.has_row_labels));
        entries.map(|text| match text {
            "True" | "TRUE" | "true" => "1",
            "False" | "FALSE" | "false" => "0",
            number => number,
        })
    }

    /// Each row with the column of its robot, which a row label may put in another order.
    fn placed_rows(&self) -> impl Iterator<Item = (Row<'a>, Option<usize>)> {
        let columns: HashMap<_, _> = self.ids.iter().map(String::as_str).zip(0..).collect();
        self.rows().zip(0..self.ids.len()).map(move |(row, place)| {
            let column = match self.has_row_labels {
                true => columns.get(row.text(0)).copied(),
                false => Some(place),
            };
            (row, column)
        })
    }

    fn convention(&self) -> Convention {
        let entries = self.placed_rows().flat_map(|(cells, row)| {
            let values = self.entries(&cells).zip(0..self.ids.len());
            let entries = values
                .filter(|(text, _)| *text != "0")
                .filter_map(|(text, column)| {
                    let (row, value, line) = (row?, number::value(text)?, cells.line);
                    Some(Entry {
                        row,
                        column,
                        value,
                        line,
                    })
                });
            entries.collect::<Vec<_>>()
        });
        Convention::of(self.ids.len(), entries)
    }

    pub fn read(&self, assembly: &mut Assembly, decimals: &mut Decimals) -> Result<()> {
        let links = self.rows().flat_map(|row| {
            let links = self.entries(&row).filter(|entry| is_link(entry));
            repeat_n(row.line, links.count())
        });
        assembly.require_room(self.ids.len().pow(2), links)?;
        for (column, id) in self.ids.iter().enumerate() {
            if self.ids[..column].contains(id) {
                refuse!(
                    self.first_line,
                    "the matrix has the label {} twice",
                    quoted(id)
                );
            }
            assembly.robot(Robot::new(id), self.first_line)?;
        }

        let convention = self.convention();
        let mut has_row = vec![false; self.ids.len()];
        for (cells, row) in self.placed_rows() {
            let line = cells.line;
            let Some(row) = row.filter(|&row| !has_row[row]) else {
                let free = self.ids.iter().zip(&has_row).filter(|(_, taken)| !**taken);
                let hint = did_you_mean(cells.text(0), free.map(|(id, _)| id.as_str()));
                refuse!(
                    line,
                    "the row {} has no column of its own{hint}",
                    quoted(cells.text(0))
                );
            };
            has_row[row] = true;
            for (text, column) in self.entries(&cells).zip(0..self.ids.len()) {
                if is_link(text) {
                    let value = decimals.parse(text, "a weight", line)?;
                    convention.link(
                        Entry {
                            row,
                            column,
                            value,
                            line,
                        },
                        &self.ids,
                        assembly,
                    )?;
                }
            }
        }
        for title in &self.title {
            assembly.notes.unused("the title", title.source);
        }
        convention.note(assembly);
        Ok(())
    }
}

fn is_link(entry: &str) -> bool {
    !entry.is_empty() && !is_zero(entry)
}
