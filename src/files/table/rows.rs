//! Splits a table into rows of cells.
//!
//! The csv crate does not do this, because it misreads tables that users have: it lets an unclosed
//! quote swallow later rows, splits a quoted cell that follows a space, and takes no runs of spaces.
//! tests/files/quoting.rs shows each case, and that both agree on all that the crate writes.

use std::borrow::Cow;

use super::SAMPLE_ROWS;
use super::comments::{is_comment, trailing_comment};
use super::separator::Separator::{self, Character, Spaces};
use crate::files::limits::COLUMNS;
use crate::files::{Result, is_number, refuse};
use crate::network::MAX_ID_BYTES;

#[derive(Default)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

pub struct Row<'a> {
    pub line: usize,
    /// Up to the last cell that is not empty.
    pub cells: Vec<Cell<'a>>,
    /// The number of cells, with the empty ones at the end.
    pub width: usize,
    /// The trailing `{'weight': 0.5}` of a networkx edge list.
    pub attributes: Option<&'a str>,
    /// A trailing comment that could also be the end of an id.
    pub ambiguous_comment: Option<&'a str>,
    /// The row's first line, as typed.
    pub source: &'a str,
}

impl Row<'_> {
    /// The text in a column; empty past the end of the row.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &*cell.text)
    }

    /// The first two cells, which are the robots of a link unless a header says otherwise.
    pub fn ends(&self) -> [&str; 2] {
        [self.text(0), self.text(1)]
    }

    pub fn repeats(&self, header: &Row) -> bool {
        let mut pairs = self.texts().zip(header.texts());
        self.cells.len() == header.cells.len() && pairs.all(|(a, b)| a.eq_ignore_ascii_case(b))
    }
}

/// The rows that are neither empty nor comments. Cloning gives a second pass from the same place.
#[derive(Clone)]
pub struct Rows<'a> {
    /// The whole table, with its comments and the rows that have been read.
    pub text: &'a str,
    pub separator: Separator,
    rest: &'a str,
    line: usize,
    /// If the text was rewritten from a file, the file's line for each of its own. Else empty.
    lines: &'a [usize],
    /// The width of the row before, or 0.
    width: usize,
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
    /// `line` is the number of the text's first line.
    pub fn new(text: &'a str, line: usize, separator: Separator) -> Self {
        Self {
            text,
            separator,
            rest: text,
            line,
            lines: &[],
            width: 0,
        }
    }

    pub fn with_lines(self, lines: &'a [usize]) -> Self {
        Self { lines, ..self }
    }

    pub fn without_first_line(mut self) -> Self {
        self.skip_line();
        self
    }

    /// The next row, unless it has an error.
    pub fn first(&self) -> Option<Row<'a>> {
        self.valid().next()
    }

    /// The rows up to the first error, which is reported when the table is read.
    pub fn valid(&self) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        self.clone().map_while(Result::ok)
    }

    /// Takes the leading rows that have just one cell, or are MATLAB's `A =`.
    pub fn take_title(&mut self) -> Vec<Row<'a>> {
        let is_title = |row: &Row| {
            row.cells.len() == 1 && !is_number(row.text(0)) || row.source.trim_end().ends_with(" =")
        };
        let title = self.valid().take(SAMPLE_ROWS).take_while(is_title).count();
        self.take(title).flatten().collect()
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
        let (line, separator) = (self.line(), self.separator);
        let mut cells: Vec<Cell> = Vec::new();
        // Looked for only once, since the search reads the whole line.
        let mut attributes = None;
        loop {
            self.rest = self.without_padding(self.rest);
            if cells.len() >= 2 && self.rest.starts_with('{') {
                attributes.get_or_insert_with(|| dictionary(first_line(self.rest)));
            }
            let (None, Some(length)) = (attributes.flatten(), self.bare_length(&cells)) else {
                break;
            };
            COLUMNS.check(cells.len() + 1, line)?;
            cells.push(self.cell(length)?);
            let is_separator = |next| next != '\n' && separator.matches(next);
            match self.rest.strip_prefix(is_separator) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.width = cells.len();
        let is_ambiguous = separator != Spaces
            && self.rest.starts_with(" #")
            && matches!(&cells[..], [_, last] if !last.is_quoted && !is_number(&last.text));
        while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        Ok(Row {
            line,
            cells,
            width: self.width,
            attributes: attributes.flatten(),
            ambiguous_comment: is_ambiguous.then(|| first_line(self.rest)),
            source,
        })
    }

    fn without_padding(&self, text: &'a str) -> &'a str {
        let is_padding = |it: char| it.is_whitespace() && it != '\n';
        text.trim_start_matches(|next| is_padding(next) && self.separator != Character(next))
    }

    fn ends_cell(&self, character: char) -> bool {
        character == '\n' || self.separator.matches(character)
    }

    /// The length of the next cell if it has no quotes, or `None` if a comment comes first.
    fn bare_length(&self, before: &[Cell]) -> Option<usize> {
        let end = self.rest.find(|next| self.ends_cell(next));
        let (typed, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if self.separator == Spaces {
            return (typed != "#").then_some(typed.len());
        }
        // A `#` is text unless the row is complete without what follows it.
        let completes_row = |&mark: &usize| {
            let filled = before.len() + usize::from(mark > 0);
            // In a first row, `# packets` with cells after it is the name of a column.
            let is_full = filled >= self.width && (self.width > 0 || mark > 0);
            filled >= 2 && (is_full || after.is_empty() || after.starts_with('\n'))
        };
        match trailing_comment(typed, before.first()).filter(completes_row) {
            Some(mark) => mark.checked_sub(1),
            None => Some(typed.len()),
        }
    }

    fn cell(&mut self, bare_length: usize) -> Result<Cell<'a>> {
        let quoted = match self.rest.chars().next() {
            Some('"') => match self.quoted('"') {
                None => refuse!(self.line(), "a quote opens a cell here, and none closes it"),
                quoted => quoted,
            },
            // An apostrophe may simply begin a name.
            Some('\'') => self.quoted('\''),
            Some('(') if self.separator == Spaces => self.tuple(),
            _ => None,
        };
        let is_quoted = quoted.is_some();
        let text = quoted.unwrap_or_else(|| self.advance(bare_length).trim().into());
        Ok(Cell { text, is_quoted })
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        text
    }

    /// networkx names the nodes of a grid `(0, 1)`, and does not quote them.
    fn tuple(&mut self) -> Option<Cow<'a, str>> {
        let mut bytes = self.rest.bytes().take(MAX_ID_BYTES);
        let length = bytes.position(|byte| b")\n".contains(&byte))? + 1;
        let (text, rest) = self.rest.split_at(length);
        let is_tuple = text.ends_with(')') && text.contains(", ");
        let is_whole = rest.chars().next().is_none_or(char::is_whitespace);
        (is_tuple && is_whole).then(|| self.advance(length).into())
    }

    /// A doubled quote stands for one. Only a cell in double quotes may span lines.
    fn quoted(&mut self, quote: char) -> Option<Cow<'a, str>> {
        let body = &self.rest[1..];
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
            Spaces => after,
            Character(_) => self.without_padding(after),
        };
        if rest.starts_with(|next| next != '#' && !self.ends_cell(next)) {
            return None;
        }
        self.rest = rest;
        self.line += inside.matches('\n').count();
        Some(match inside.trim() {
            text if !text.contains(quote) => text.into(),
            text if quote == '"' => text.replace("\"\"", "\"").into(),
            text => text.replace("''", "'").into(),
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
