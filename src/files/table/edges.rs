//! Tables with one link in each row.

use super::columns::Columns;
use super::first_rows::{repeats, titled_columns, untitled_columns};
use super::header::Header;
use super::row::Row;
use super::rows::{Rows, Separator};
use super::{comments, networkx};
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Result, refuse};
use crate::files::number::{Decimals, is_number};
use crate::text::{choices_hint, quoted};

pub fn read(
    text: &str,
    table: &Rows,
    header: Option<&Header>,
    assembly: &mut Assembly,
    decimals: &mut Decimals,
) -> Result<()> {
    let (columns, body) = match header {
        Some(header) => (titled_columns(header, assembly)?, &header.body),
        None => (untitled_columns(table, assembly)?, table),
    };
    let lines = body.clone().map_while(Result::ok).map(|row| row.line);
    assembly.require_room(text.lines().count(), lines)?;
    let direction = match columns.direction {
        Some(_) => Direction::OneWay,
        None => comments::direction(text, body, assembly)?,
    };
    let mut reader = Reader {
        direction,
        // KONECT puts the time of a link after its weight.
        may_be_wide: comments::is_konect(text) || !assembly.options.columns.is_empty(),
        columns,
        header: header.map(|header| &header.row),
        separator: table.separator,
        assembly,
        decimals,
    };
    body.clone().try_for_each(|row| reader.row(&row?))?;
    note_disabled_rows(text, table.separator, assembly);
    Ok(())
}

/// `#r1,r2` is most likely a link that was switched off, but `#r1` could be an id.
fn note_disabled_rows(text: &str, separator: Separator, assembly: &mut Assembly) {
    for line in text.lines() {
        if let Some(rest) = line.trim_start().strip_prefix('#')
            && rest.starts_with(char::is_alphanumeric)
            && let Some(Ok(row)) = Rows::new(rest, 0, separator).next()
            && (row.cells.len() == 2 || row.texts().skip(2).any(is_number))
        {
            assembly.notes.unused("the comment", line);
        }
    }
}

struct Reader<'a, 'b> {
    columns: Columns,
    /// For rows that do not give their own.
    direction: Direction,
    /// Rows with no header may have more than three cells.
    may_be_wide: bool,
    header: Option<&'a Row<'a>>,
    separator: Separator,
    assembly: &'a mut Assembly<'b>,
    decimals: &'a mut Decimals,
}

impl Reader<'_, '_> {
    fn row(&mut self, row: &Row) -> Result<()> {
        if self.header.is_some_and(|header| repeats(row, header)) {
            self.assembly
                .notes
                .unused("the repeated header", row.source);
            return Ok(());
        }
        let from = self.id(row, self.columns.from, "from")?;
        let to = self.id(row, self.columns.to, "to")?;
        self.check_width(row)?;
        self.note_unnamed_cells(row);
        if let Some(comment) = row.doubtful_comment {
            self.assembly.notes.unused("the comment", comment);
        }
        let weight = self.weight(row)?;
        let direction = self.direction(row)?;
        self.assembly
            .scalar_link(from, to, weight, direction, row.line)
    }

    fn id<'r>(&self, row: &'r Row, column: usize, name: &str) -> Result<&'r str> {
        let Some(cell) = row.cells.get(column).filter(|cell| !cell.text.is_empty()) else {
            refuse!(
                row.line,
                "{} has no `{name}` robot; a row needs two, with the separator of the other rows, \
                 and a remark starts with #",
                quoted(row.source)
            );
        };
        let id = &*cell.text;
        let has_remark = id
            .split(" #")
            .skip(1)
            .any(|rest| rest.starts_with(char::is_alphabetic));
        let has_separator = self.separator == Separator::Spaces && id.contains([',', ';']);
        if !cell.is_quoted && (id.starts_with('#') || has_remark || has_separator) {
            refuse!(
                row.line,
                "{} may be one id, or hold a comment or another separator; put an id in double \
                 quotes, and a space after the # of a comment",
                quoted(id)
            );
        }
        if !cell.is_quoted && id.chars().all(|mark| "-=<>\u{2192}\u{2194}".contains(mark)) {
            refuse!(
                row.line,
                "{} is not a robot; a row has just the two ids, and any weight",
                quoted(id)
            );
        }
        Ok(id)
    }

    fn check_width(&self, row: &Row) -> Result<()> {
        let count = row.cells.len();
        match self.header {
            Some(header) if count > header.cells.len() => refuse!(
                row.line,
                "this row has {count} cells, but the header on line {} has {}; name each column, \
                 and put a cell that holds the separator, such as a decimal comma, in double quotes",
                header.line,
                header.cells.len()
            ),
            None if count > 3 && !self.may_be_wide => refuse!(
                row.line,
                "this row has {count} cells, but the table has no header and is not a square \
                 matrix; add a header, or choose from, to and weight as in --columns 1,2,3"
            ),
            _ => Ok(()),
        }
    }

    fn note_unnamed_cells(&mut self, row: &Row) {
        let is_unnamed = |column| {
            self.header
                .is_some_and(|header| header.text(column).is_empty())
        };
        let is_unused = |column| !self.columns.used().any(|used| used == column);
        let mut filled = row.texts().enumerate().filter(|(_, text)| !text.is_empty());
        if filled.any(|(column, _)| is_unnamed(column) && is_unused(column)) {
            self.assembly.notes.unused("a column", "");
        }
    }

    fn weight(&mut self, row: &Row) -> Result<Option<f64>> {
        let cell = self.columns.weight.map_or("", |column| row.text(column));
        let notes = &mut self.assembly.notes;
        match row.attributes {
            Some(attributes) if cell.is_empty() => networkx::weight(attributes, row.line, notes),
            Some(attributes) => {
                notes.unused("the cell", attributes);
                self.decimals.parse(cell, "a weight", row.line).map(Some)
            }
            None if cell.is_empty() => Ok(None),
            None if cell.starts_with('{') => networkx::weight(cell, row.line, notes),
            None => self.decimals.parse(cell, "a weight", row.line).map(Some),
        }
    }

    fn direction(&self, row: &Row) -> Result<Direction> {
        let Some(column) = self.columns.direction else {
            return Ok(self.direction);
        };
        match row.text(column) {
            text if text.eq_ignore_ascii_case("directed") => Ok(Direction::OneWay),
            text if text.eq_ignore_ascii_case("undirected") => Ok(Direction::BothWays),
            text if text.eq_ignore_ascii_case("mutual") => Ok(Direction::BothWays),
            text => refuse!(
                row.line,
                "unknown link type {}{}",
                quoted(text),
                choices_hint(text, &["Directed", "Undirected"])
            ),
        }
    }
}
