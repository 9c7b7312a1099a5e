//! One row of a table, split into cells.

use std::borrow::Cow;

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
