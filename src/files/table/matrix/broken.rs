//! Names what is wrong with a table that was meant as a matrix, before it fails as an edge list.

use std::collections::HashSet;

use crate::files::error::{Result, refuse};
use crate::files::number::is_number;
use crate::files::table::rows::Rows;
use crate::files::table::split_title;
use crate::text::quoted;

/// An empty corner, and a row labelled like a column, mark a matrix even if it is not square.
pub fn refuse_lopsided(table: &Rows) -> Result<()> {
    let mut rows = split_title(table).1.map_while(Result::ok);
    let Some(header) = rows.next().filter(|row| row.text(0).is_empty()) else {
        return Ok(());
    };
    let labels: HashSet<_> = header.texts().filter(|label| !label.is_empty()).collect();
    if !rows.clone().any(|row| labels.contains(row.text(0))) {
        return Ok(());
    }
    let (size, count) = (header.cells.len() - 1, rows.clone().count());
    match rows.find(|row| !(row.cells.len()..=row.width).contains(&(size + 1))) {
        Some(row) if count == size => refuse!(
            row.line,
            "this row of the adjacency matrix has {} entries, and needs {size}",
            row.width - 1
        ),
        _ if count != size => refuse!(
            header.line,
            "an adjacency matrix is square, but this one has {size} columns and {count} rows"
        ),
        _ => Ok(()),
    }
}

/// A square that is too wide for an edge list, and has numbers in all but a few cells.
pub fn refuse_bad_entry(table: &Rows) -> Result<()> {
    let rows = split_title(table).1.map_while(Result::ok);
    let size = rows.clone().next().map_or(0, |row| row.width);
    if size <= 3
        || rows.clone().take(size + 1).count() != size
        || rows.clone().any(|row| row.width != size)
    {
        return Ok(());
    }
    let bad = rows.flat_map(|row| {
        let texts = (0..size).map(|column| row.text(column));
        let bad = texts.filter(|text| !is_number(text));
        bad.map(|text| (row.line, quoted(text))).collect::<Vec<_>>()
    });
    match &bad.take(size).collect::<Vec<_>>()[..] {
        few @ [(line, text), ..] if few.len() < size => {
            refuse!(
                *line,
                "an entry of a matrix must be a finite number, not {text}"
            )
        }
        _ => Ok(()),
    }
}
