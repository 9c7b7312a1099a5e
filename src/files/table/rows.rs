//! Splits a table into rows of cells.
//!
//! The csv crate does not do this, because it misreads tables that users have: it lets an unclosed
//! quote swallow later rows, splits a quoted cell that follows a space, and takes no runs of spaces.
//! tests/files/quoting.rs shows each case, and that both agree on all that the crate writes.

use super::hash::{NextCell, opens_comment};
use super::row::{Cell, Row};
use crate::files::error::{Result, refuse};
use crate::files::limits::MAX_COLUMNS;
use crate::files::number::is_number;
use crate::network::MAX_ID_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Character(char),
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    fn matches(self, character: char) -> bool {
        match self {
            Self::Character(separator) => character == separator,
            Self::Spaces => character.is_whitespace(),
        }
    }
}

/// The rows that are neither empty nor comments. Cloning gives a second pass from the same place.
#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    /// Empty, or the line to report for each line of the text.
    lines: &'a [usize],
    /// The width of the row before, or 0.
    width: usize,
    pub separator: Separator,
}

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let is_percent =
        line.starts_with("% ") || line.starts_with('%') && !line.contains([',', ';', '\t']);
    line.starts_with('#') || is_percent || line.starts_with("// ")
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let source = first_line(self.rest);
            let row = (!is_comment(source)).then(|| self.row(source));
            self.skip_line();
            match row {
                Some(Ok(row)) if row.cells.is_empty() => {}
                Some(row) => return Some(row),
                None => {}
            }
        }
        None
    }
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, line: usize, separator: Separator) -> Self {
        Self {
            rest: text,
            line,
            lines: &[],
            width: 0,
            separator,
        }
    }

    pub fn with_lines(self, lines: &'a [usize]) -> Self {
        Self { lines, ..self }
    }

    fn line(&self) -> usize {
        let reported = self.lines.get(self.line.saturating_sub(1));
        reported.copied().unwrap_or(self.line)
    }

    fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.line += 1;
    }

    fn row(&mut self, source: &'a str) -> Result<Row<'a>> {
        let line = self.line();
        let mut cells: Vec<Cell> = Vec::new();
        // Looked for only once, since the search reads the whole line.
        let mut attributes = None;
        loop {
            self.skip_padding();
            if cells.len() >= 2 && self.rest.starts_with('{') {
                attributes.get_or_insert_with(|| dictionary(first_line(self.rest)));
            }
            let (None, Some(length)) = (attributes.flatten(), self.bare_length(&cells)) else {
                break;
            };
            if cells.len() == MAX_COLUMNS {
                refuse!(
                    line,
                    "this row goes past the limit of {MAX_COLUMNS} columns"
                );
            }
            cells.push(self.cell(length)?);
            let separator = self.separator;
            match self
                .rest
                .strip_prefix(|next| next != '\n' && separator.matches(next))
            {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        let width = cells.len();
        self.width = width;
        let may_go_on = |cell: &Cell| !cell.is_quoted && !is_number(&cell.text);
        let is_doubtful = self.separator != Separator::Spaces
            && self.rest.starts_with(" #")
            && width == 2
            && may_go_on(&cells[1]);
        let doubtful_comment = is_doubtful.then(|| first_line(self.rest));
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        Ok(Row {
            line,
            cells,
            width,
            attributes: attributes.flatten(),
            doubtful_comment,
            source,
        })
    }

    fn skip_padding(&mut self) {
        self.rest = self.without_padding(self.rest);
    }

    fn without_padding(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|next: char| {
            next.is_whitespace() && next != '\n' && self.separator != Separator::Character(next)
        })
    }

    /// The length of the next cell if it has no quotes, or `None` if a comment comes first.
    fn bare_length(&self, before: &[Cell]) -> Option<usize> {
        let end = self
            .rest
            .find(|next| next == '\n' || self.separator.matches(next));
        let (typed, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        let next = NextCell {
            typed,
            is_last: !after.starts_with(|next| next != '\n'),
            before,
            usual_width: self.width,
        };
        match self.separator {
            _ if !typed.contains('#') => Some(typed.len()),
            Separator::Spaces => (!opens_comment(typed)).then_some(typed.len()),
            Separator::Character(_) => match next.comment_start() {
                Some(0) => None,
                start => start.or(Some(typed.len())),
            },
        }
    }

    fn cell(&mut self, bare_length: usize) -> Result<Cell<'a>> {
        let quoted = match self.rest.chars().next() {
            Some('"') => match self.quoted_cell(self.rest, '"') {
                None => refuse!(self.line(), "a quote opens a cell here, and none closes it"),
                cell => cell,
            },
            // An apostrophe may simply begin a name.
            Some('\'') => self.quoted_cell(self.rest, '\''),
            Some('(') if self.separator == Separator::Spaces => self.tuple_cell(),
            _ => None,
        };
        Ok(quoted.unwrap_or_else(|| self.bare_cell(bare_length)))
    }

    fn bare_cell(&mut self, length: usize) -> Cell<'a> {
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        Cell {
            text: text.trim().into(),
            is_quoted: false,
        }
    }

    /// networkx names the nodes of a grid `(0, 1)`, and does not quote them.
    fn tuple_cell(&mut self) -> Option<Cell<'a>> {
        let mut bytes = self.rest.bytes().take(MAX_ID_BYTES);
        let end = bytes.position(|byte| b")\n".contains(&byte))?;
        let (text, rest) = self.rest.split_at(end + 1);
        let is_tuple = text.ends_with(')') && text.contains(", ");
        (is_tuple && rest.chars().next().is_none_or(char::is_whitespace)).then(|| {
            self.rest = rest;
            Cell {
                text: text.into(),
                is_quoted: true,
            }
        })
    }

    /// A doubled quote stands for one. Only a cell in double quotes may span lines.
    fn quoted_cell(&mut self, text: &'a str, quote: char) -> Option<Cell<'a>> {
        let body = &text[1..];
        let mut end = 0;
        loop {
            end += body[end..].find(|next| next == quote || next == '\n' && quote != '"')?;
            if !body[end..].strip_prefix(quote)?.starts_with(quote) {
                break;
            }
            end += 2;
        }
        let (inside, after) = (&body[..end], &body[end + 1..]);
        let rest = match self.separator {
            Separator::Spaces => after,
            Separator::Character(_) => self.without_padding(after),
        };
        let goes_on = |next| next != '\n' && next != '#' && !self.separator.matches(next);
        if rest.starts_with(goes_on) {
            return None;
        }
        self.rest = rest;
        self.line += inside.matches('\n').count();
        let text = if inside.contains(quote) {
            let single = quote.to_string();
            inside.trim().replace(&single.repeat(2), &single).into()
        } else {
            inside.trim().into()
        };
        Some(Cell {
            text,
            is_quoted: true,
        })
    }
}

fn first_line(text: &str) -> &str {
    text.split_once('\n').map_or(text, |(line, _)| line)
}

fn dictionary(rest_of_line: &str) -> Option<&str> {
    let (dictionary, after) = rest_of_line.split_at(rest_of_line.rfind('}')? + 1);
    (after.trim().is_empty() || is_comment(after)).then_some(dictionary)
}
