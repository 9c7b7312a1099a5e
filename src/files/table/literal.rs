//! Tables pasted from a script or a console, such as `A = [0 1; 1 0];`, `np.array([[0, 1], [1, 0]])`,
//! `[(1, 2), (2, 3)]` and `matrix(c(0, 1, 1, 0), 2)`. They are rewritten as CSV.

use super::rows::is_comment;
use crate::files::assembly::Assembly;
use crate::files::error::{Result, refuse};
use crate::files::limits::MAX_COLUMNS;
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

/// Whether a literal starts on `first`, the first line of `text` that is not a comment.
pub fn opens(first: &str, text: &str) -> bool {
    let (name, value) = split_assignment(first);
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|it| !it.is_empty() && !is_comment(it));
    let is_closed = lines
        .clone()
        .next_back()
        .is_some_and(|last| last.contains([']', ')']));
    match value.strip_prefix('[').map(str::trim_start) {
        // A list of maps is JSON.
        Some("") => !lines.nth(1).is_some_and(|second| second.starts_with('{')),
        Some(inside) => !inside.starts_with('{') && (is_closed || !name.is_empty()),
        None => {
            value
                .split_once('(')
                .is_some_and(|(function, _)| is_wrapper(function))
                && is_closed
        }
    }
}

pub fn read(text: &str, assembly: &mut Assembly) -> Result<()> {
    let lines = text.lines().map(str::trim).zip(1..);
    let mut lines = lines.filter(|(text, _)| !text.is_empty() && !is_comment(text));
    let (first, line) = lines.next().unwrap_or_default();
    let value = split_assignment(first).1;
    let lines = std::iter::once((value, line)).chain(lines);
    let csv = if value.starts_with("[,") {
        printed_by_r(lines)
    } else {
        let (csv, after, last_line) = bracketed(lines)?;
        match value.starts_with("matrix(c(") {
            true => csv.folded(&after, last_line)?,
            false => require_nothing(&after, last_line).map(|()| csv)?,
        }
    };
    if value
        .split('(')
        .next()
        .is_some_and(|it| it == "Graph" || it.ends_with(".Graph"))
    {
        refuse!(
            line,
            "paste only the list inside Graph(...), and pass --undirected"
        );
    }
    super::read_rows(&csv.text, &csv.lines, assembly)
}

/// The variable, if there is one, and the rest of the line.
fn split_assignment(line: &str) -> (&str, &str) {
    let is_name = |name: &str| {
        name.chars()
            .all(|it| it.is_alphanumeric() || "_. ".contains(it))
    };
    let mut splits = ["<-", "="]
        .into_iter()
        .filter_map(|sign| line.split_once(sign));
    let found = splits.find(|(name, _)| is_name(name));
    found.map_or(("", line), |(name, value)| (name, value.trim_start()))
}

fn is_wrapper(function: &str) -> bool {
    WRAPPERS.contains(&function.rsplit('.').next().unwrap_or(function))
}

/// R labels what it prints with `[,1]` and `[1,]`.
fn printed_by_r<'a>(lines: impl Iterator<Item = (&'a str, usize)>) -> Csv {
    let mut csv = Csv::default();
    for (text, line) in lines {
        let cells = text
            .split_whitespace()
            .filter(|cell| !cell.starts_with('['));
        cells.for_each(|cell| csv.push(cell, line));
        csv.end_row();
    }
    csv
}

/// The rows within the outermost list, the code that follows it, and the last line.
///
/// A row ends with its inner list. Where there are none, it ends with a semicolon or the line.
fn bracketed<'a>(lines: impl Iterator<Item = (&'a str, usize)>) -> Result<(Csv, String, usize)> {
    let mut csv = Csv::default();
    let (mut depth, mut is_flat, mut last_line) = (0, false, 1);
    let mut after: Option<String> = None;
    for (mut rest, line) in lines {
        last_line = line;
        let mut is_continued = false;
        while !rest.is_empty() && !rest.starts_with(['#', '%']) {
            let (token, tail) = rest.split_at(token_length(rest));
            rest = tail.trim_start();
            match (token, &mut after) {
                (_, Some(after)) => after.push_str(token),
                ("...", _) if rest.is_empty() || rest.starts_with('%') => is_continued = true,
                ("...", _) => refuse!(line, "`...` stands for entries that were not printed"),
                ("c(", _) if depth == 0 => (depth, is_flat) = (1, true),
                ("[" | "(" | "c(" | "rbind(", _) if depth < 2 => depth += 1,
                ("]" | ")", _) if depth > 0 => {
                    csv.end_row();
                    depth -= 1;
                    after = (depth == 0).then(String::new);
                }
                (";", _) => csv.end_row(),
                (",", _) => {}
                _ if depth == 0 && token.strip_suffix('(').is_some_and(is_wrapper) => {}
                _ if depth == 0
                    || token.ends_with(['(', '['])
                    || token.starts_with(['+', '-']) && token.len() == 1 =>
                {
                    refuse!(
                        line,
                        "only rows of plain values are read, not {}",
                        quoted(token)
                    )
                }
                _ => csv.push(token, line),
            }
        }
        if depth == 1 && !is_flat && !is_continued {
            csv.end_row();
        }
    }
    match after {
        Some(after) => Ok((csv, after, last_line)),
        None => refuse!(last_line, "the file ends before its brackets close"),
    }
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
            end.map_or(text.len(), |end| {
                end + usize::from(text[end..].starts_with('('))
            })
        }
    }
}

/// A transpose or a factor after the list would change the network, so neither is ignored.
fn require_nothing(after: &str, line: usize) -> Result<()> {
    let mut parts = after.split([')', ',', ';']);
    match parts.find(|part| !part.is_empty() && !part.starts_with("dtype=")) {
        Some(code) => refuse!(
            line,
            "only one table is read, and no code such as {}",
            quoted(code)
        ),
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

    /// Folds the one row of R's `matrix(c(...), ...)` as its `arguments` say.
    fn folded(self, arguments: &str, line: usize) -> Result<Self> {
        let cells = || self.text.trim_end().split([',', '\n']);
        let count = cells().count();
        let (mut rows, mut is_by_row) = (None, false);
        for argument in arguments.trim_end_matches([')', ';']).split(',').skip(1) {
            let (name, value) = argument.split_once('=').unwrap_or(("", argument));
            match (
                name,
                value,
                value.parse::<usize>().ok().filter(|&size| size > 0),
            ) {
                ("" | "nrow", _, Some(size)) => rows = rows.or(Some(size)),
                ("ncol", _, Some(size)) => rows = rows.or(Some(count / size)),
                ("byrow", "T" | "TRUE", _) => is_by_row = true,
                ("byrow", "F" | "FALSE", _) => {}
                _ => refuse!(
                    line,
                    "the argument {} of matrix() is not read",
                    quoted(argument)
                ),
            }
        }
        let fits = |&rows: &usize| rows > 0 && count % rows == 0 && count / rows <= MAX_COLUMNS;
        let Some(rows) = rows.filter(fits) else {
            refuse!(
                line,
                "matrix() needs an `nrow` or `ncol` that fits its {count} entries"
            );
        };
        let columns = count / rows;
        let mut texts = vec![String::new(); rows];
        for (place, cell) in cells().enumerate() {
            let row = &mut texts[if is_by_row {
                place / columns
            } else {
                place % rows
            }];
            row.extend([if row.is_empty() { "" } else { "," }, cell]);
        }
        let lines = vec![self.lines.first().copied().unwrap_or(line); rows];
        Ok(Self {
            text: texts.join("\n"),
            lines,
            is_in_row: false,
        })
    }
}
