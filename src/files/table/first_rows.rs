//! Makes sure that no link is taken for a header or a title, and neither of those for a link.

use super::columns::Columns;
use super::header::Header;
use super::names::misspelling;
use super::row::Row;
use super::rows::{Rows, Separator};
use crate::files::assembly::Assembly;
use crate::files::error::{Result, refuse};
use crate::files::number::is_number;
use crate::network::MAX_ID_BYTES;
use crate::text::quoted;

pub fn titled_columns(header: &Header, assembly: &mut Assembly) -> Result<Columns> {
    let columns = header.columns(assembly.options)?;
    if assembly.options.columns.is_empty() && !header.has_index() {
        check_not_links(header, columns)?;
    }
    for row in &header.title {
        assembly.notes.unused("the title", row.source);
    }
    for (column, name) in header.row.texts().enumerate() {
        if !columns.used().any(|used| used == column) && !name.is_empty() {
            assembly.notes.unused("the column", name);
        }
    }
    Ok(columns)
}

/// Robots may be called `source` and `target`, and a header may be pasted below some links.
fn check_not_links(header: &Header, columns: Columns) -> Result<()> {
    let ends = |row: &Row| [columns.from, columns.to].map(|column| row.text(column).to_owned());
    let suspects = header.title.iter().chain([&header.row]);
    let suspects: Vec<_> = suspects
        .map(|row| (row, ends(row)))
        .filter(|(_, ids)| !ids.contains(&String::new()))
        .collect();
    for row in header
        .body
        .clone()
        .map_while(Result::ok)
        .filter(|row| !repeats(row, &header.row))
    {
        let is_here = |id: &String| id == row.text(columns.from) || id == row.text(columns.to);
        if let Some((suspect, _)) = suspects.iter().find(|(_, ids)| ids.iter().any(is_here)) {
            refuse!(
                suspect.line,
                "{} stands where a header or title would, but line {} has a robot of that name; \
                 pass --no-header if it is a link, or --columns if it is not",
                quoted(suspect.source),
                row.line
            );
        }
    }
    Ok(())
}

pub fn repeats(row: &Row, header: &Row) -> bool {
    row.cells.len() == header.cells.len()
        && row
            .texts()
            .zip(header.texts())
            .all(|(one, other)| one.eq_ignore_ascii_case(other))
}

pub fn untitled_columns(table: &Rows, assembly: &mut Assembly) -> Result<Columns> {
    let options = assembly.options;
    let mut rest = table.clone();
    let Some(first) = rest.next().transpose()? else {
        return Ok(Columns::IN_ORDER);
    };
    let columns = match options.columns[..] {
        [] => Columns::IN_ORDER,
        _ => Columns::chosen(&options.columns, Some(&first))?,
    };
    if options.no_header || options.header {
        return Ok(columns);
    }
    if table.separator == Separator::Character(',') && may_number_columns(&first, rest.clone()) {
        assembly.notes.add(&format!(
            "the first row {} was read as a link; if it numbers the columns, as pandas does, pass \
             --header",
            quoted(first.source)
        ));
    }
    if may_be_header(&first, rest, columns) {
        let doubt = || {
            format!(
                "{} may be a header, a title or a link",
                quoted(first.source)
            )
        };
        refuse!(
            first.line,
            "{} For a header, write `from` and `to`, name the columns with --columns FROM,TO, or \
             skip it with --header; for a link, pass --no-header",
            misspelling(&first).unwrap_or_else(|| doubt() + ".")
        );
    }
    Ok(columns)
}

/// Whether the first row is `0,1` or `0,1,2`, and no other row has a robot 0.
fn may_number_columns(first: &Row, rest: Rows) -> bool {
    let mut rest = rest.map_while(Result::ok);
    ["0,1", "0,1,2"].contains(&first.source)
        && !rest.any(|row| row.text(0) == "0" || row.text(1) == "0")
}

/// A first row is a link if it has a weight, or if its robots are like those of other rows.
fn may_be_header(first: &Row, rest: Rows, columns: Columns) -> bool {
    let weight = columns.weight.map_or("", |column| first.text(column));
    // pandas numbers the columns that have no name.
    let has_weight = is_number(weight) && !first.texts().eq(["0", "1", "2"]);
    if has_weight || first.attributes.is_some() || first.cells.len() < 2 {
        return false;
    }
    let mut rest = rest.map_while(Result::ok).peekable();
    if rest.peek().is_none() {
        return misspelling(first).is_some();
    }
    let ends = [columns.from, columns.to];
    if ends.iter().any(|&end| first.text(end).len() > MAX_ID_BYTES) {
        return true;
    }
    !rest.any(|row| {
        ends.iter().any(|&one| {
            ends.iter()
                .any(|&other| are_alike(first.text(one), row.text(other)))
        })
    })
}

/// The same id, ids that differ only in their numbers, or two single letters.
fn are_alike(one: &str, other: &str) -> bool {
    let stem = |id| str::chars(id).filter(|letter| !letter.is_ascii_digit());
    let is_letter = |id: &str| id.parse().is_ok_and(char::is_alphabetic);
    let is_numbered = |id: &str| id.contains(|letter: char| letter.is_ascii_digit());
    one == other
        || is_letter(one) && is_letter(other)
        || is_numbered(other) && stem(one).eq(stem(other)) && is_numbered(one)
}
