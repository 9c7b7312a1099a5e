//! Tables pasted from a script or a console, such as `A = [0 1; 1 0];`, `np.array([[0, 1], [1, 0]])`,
//! `[(1, 2), (2, 3)]` and `matrix(c(0, 1, 1, 0), 2)`. They are rewritten as CSV.

use super::comments::{content_lines, is_comment};
use super::{Rows, Separator};
use crate::files::limits::COLUMNS;
use crate::files::{Import, Result, refuse};
use crate::text::quoted;

/// The functions that only wrap a list, without their module.
const WRAPPERS: [&str; 9] = [
    "array", "asarray", "matrix", "tensor", "sparse", "Graph", "DiGraph", "rbind", "c",
];

/// The rows so far as CSV, and the line of the file on which each starts.
#[derive(Default)]
struct Csv {
    text: String,
    lines: Vec<usize>,
    is_in_row: bool,
}

/// Whether the first line that is not a comment starts a literal.
pub fn matches(text: &str) -> bool {
    let mut lines = content_lines(text).map(|(text, _)| text);
    let (name, value) = split_assignment(lines.next().unwrap_or_default());
    let is_content = |line: &&str| !line.trim().is_empty() && !is_comment(line.trim());
    let last = text.lines().rfind(is_content).unwrap_or_default();
    let is_closed = last.contains([']', ')']);
    match value.strip_prefix('[').map(str::trim_start) {
        // A list of maps is JSON.
        Some("") => !lines.next().is_some_and(|second| second.starts_with('{')),
        Some(inside) => !inside.starts_with('{') && (is_closed || !name.is_empty()),
        None => is_closed && value.split_once('(').is_some_and(|it| is_wrapper(it.0)),
    }
}

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let mut lines = content_lines(text);
    let (first, line) = lines.next().unwrap_or_default();
    let value = split_assignment(first).1;
    let lines = std::iter::once((value, line)).chain(lines);
    let mut csv = Csv::default();
    if value.starts_with("[,") {
        lines.for_each(|(text, line)| csv.push_printed_by_r(text, line));
    } else {
        let (after, last_line) = csv.push_bracketed(lines)?;
        match value.starts_with("matrix(c(") {
            true => csv = csv.folded(&after, last_line)?,
            false => require_nothing(&after, last_line)?,
        }
    }
    let function = value.split('(').next().unwrap_or_default();
    if function == "Graph" || function.ends_with(".Graph") {
        refuse!(
            line,
            "paste only the list inside Graph(...), and pass --undirected"
        );
    }
    let rows = Rows::new(&csv.text, 1, Separator::Character(','));
    super::read_splits(&[rows.with_lines(&csv.lines)], import)
}

/// The variable, if there is one, and the rest of the line.
fn split_assignment(line: &str) -> (&str, &str) {
    let is_in_name = |letter: char| letter.is_alphanumeric() || "_. ".contains(letter);
    let rest = line.trim_start_matches(is_in_name);
    match rest.strip_prefix("<-").or(rest.strip_prefix('=')) {
        Some(value) => (&line[..line.len() - rest.len()], value.trim_start()),
        None => ("", line),
    }
}

fn is_wrapper(function: &str) -> bool {
    WRAPPERS.contains(&function.rsplit('.').next().unwrap_or(function))
}

/// A token is a bracket, a separator, a quoted text, a dictionary, a word, or a word with its `(`.
fn token_length(text: &str) -> usize {
    let through = |closer| text[1..].find(closer).map_or(text.len(), |end| end + 2);
    match text.chars().next() {
        Some(quote @ ('\'' | '"')) => through(quote),
        Some('{') => through('}'),
        Some('[' | ']' | '(' | ')' | ',' | ';') => 1,
        _ => {
            let end = text.find(|next: char| next.is_whitespace() || "[](),;".contains(next));
            let end = end.unwrap_or(text.len());
            end + usize::from(text[end..].starts_with('('))
        }
    }
}

/// A transpose or a factor after the list would change the network, so neither is ignored.
fn require_nothing(after: &str, line: usize) -> Result<()> {
    let mut parts = after.split([')', ',', ';']);
    let code = parts.find(|part| !part.is_empty() && !part.starts_with("dtype="));
    match code.map(quoted) {
        Some(code) => refuse!(line, "only one table is read, and no code such as {code}"),
        None => Ok(()),
    }
}

impl Csv {
    fn push(&mut self, cell: &str, line: usize) {
        match std::mem::replace(&mut self.is_in_row, true) {
            true => self.text.push(','),
            false => self.lines.push(line),
        }
        self.text.push_str(cell);
    }

    fn end_row(&mut self) {
        if std::mem::take(&mut self.is_in_row) {
            self.text.push('\n');
        }
    }

    /// R labels what it prints with `[,1]` and `[1,]`.
    fn push_printed_by_r(&mut self, row: &str, line: usize) {
        let cells = row.split_whitespace().filter(|cell| !cell.starts_with('['));
        cells.for_each(|cell| self.push(cell, line));
        self.end_row();
    }

    /// Adds the rows within the outermost list. Returns the code after it, and the last line.
    ///
    /// A row ends with its inner list. Where there are none, it ends with a semicolon or the line.
    fn push_bracketed<'a>(
        &mut self,
        lines: impl Iterator<Item = (&'a str, usize)>,
    ) -> Result<(String, usize)> {
        let (mut depth, mut is_flat, mut last_line) = (0, false, 1);
        let (mut is_closed, mut after) = (false, String::new());
        for (mut rest, line) in lines {
            last_line = line;
            let mut is_continued = false;
            while !rest.is_empty() && !rest.starts_with(['#', '%']) {
                let (token, tail) = rest.split_at(token_length(rest));
                rest = tail.trim_start();
                let is_code = token.ends_with(['(', '[']) || matches!(token, "+" | "-");
                match token {
                    _ if is_closed => after.push_str(token),
                    "..." if rest.is_empty() || rest.starts_with('%') => is_continued = true,
                    "..." => refuse!(line, "`...` stands for entries that were not printed"),
                    "c(" if depth == 0 => (depth, is_flat) = (1, true),
                    "[" | "(" | "c(" | "rbind(" if depth < 2 => depth += 1,
                    "]" | ")" if depth > 0 => {
                        self.end_row();
                        depth -= 1;
                        is_closed = depth == 0;
                    }
                    ";" => self.end_row(),
                    "," => {}
                    _ if depth == 0 && token.strip_suffix('(').is_some_and(is_wrapper) => {}
                    _ if depth == 0 || is_code => {
                        let code = quoted(token);
                        refuse!(line, "only rows of plain values are read, not {code}")
                    }
                    _ => self.push(token, line),
                }
            }
            if depth == 1 && !is_flat && !is_continued {
                self.end_row();
            }
        }
        if !is_closed {
            refuse!(last_line, "the file ends before its brackets close");
        }
        Ok((after, last_line))
    }

    /// Folds the one row of R's `matrix(c(...), ...)` as its `arguments` say.
    fn folded(self, arguments: &str, line: usize) -> Result<Self> {
        let cells = || self.text.trim_end().split([',', '\n']);
        let count = cells().count();
        let (mut rows, mut is_by_row) = (None, false);
        for argument in arguments.trim_end_matches([')', ';']).split(',').skip(1) {
            let (name, value) = argument.split_once('=').unwrap_or(("", argument));
            match (name, value, value.parse::<usize>()) {
                ("" | "nrow", _, Ok(size @ 1..)) => rows = rows.or(Some(size)),
                ("ncol", _, Ok(size @ 1..)) => rows = rows.or(Some(count / size)),
                ("byrow", "T" | "TRUE", _) => is_by_row = true,
                ("byrow", "F" | "FALSE", _) => {}
                _ => refuse!(
                    line,
                    "the argument {} of matrix() is not read",
                    quoted(argument)
                ),
            }
        }
        let fits = |&rows: &usize| rows > 0 && count % rows == 0 && count / rows <= COLUMNS.most();
        let Some(rows) = rows.filter(fits) else {
            refuse!(
                line,
                "matrix() needs an `nrow` or `ncol` that fits its {count} entries"
            );
        };
        // Each row in turn takes this many cells.
        let run = if is_by_row { count / rows } else { 1 };
        let mut texts = vec![String::new(); rows];
        for (place, cell) in cells().enumerate() {
            let row = &mut texts[place / run % rows];
            row.extend([if row.is_empty() { "" } else { "," }, cell]);
        }
        Ok(Self {
            text: texts.join("\n"),
            lines: vec![self.lines.first().copied().unwrap_or(line); rows],
            is_in_row: false,
        })
    }
}
