//! Edge lists, matrices and positions, in CSV and its relatives.

pub mod adjacency_list;
mod columns;
mod comments;
mod edges;
mod first_rows;
mod hash;
mod header;
pub mod literal;
mod lookalikes;
mod matrix;
mod names;
mod networkx;
mod positions;
mod row;
mod rows;

use super::Format;
use super::assembly::Assembly;
use super::error::{Fault, Result, refuse};
use super::number::{Decimals, is_number};
use crate::text::quoted;
use hash::is_tag;
use header::Header;
use matrix::Matrix;
use row::Row;
pub use rows::is_comment;
use rows::{Rows, Separator};

const SEMICOLON: Separator = Separator::Character(';');
/// Of two that split a table equally well, the earlier wins: `a b 0,5` has a decimal comma.
const SEPARATORS: [Separator; 5] = [
    Separator::Character('\t'),
    SEMICOLON,
    Separator::Spaces,
    Separator::Character(','),
    Separator::Character('|'),
];
const SEPARATING: [char; 4] = ['\t', ';', ',', '|'];
/// The rows in which a header is looked for, and from which the separator is told.
const SAMPLE_ROWS: usize = 50;

pub fn read(text: &str, assembly: &mut Assembly) -> Result<()> {
    read_rows(text, &[], assembly)
}

/// If `text` was rewritten from a file, `lines` has the file's line for each of its own.
fn read_rows(text: &str, lines: &[usize], assembly: &mut Assembly) -> Result<()> {
    let options = assembly.options;
    let splits = splits(text, lines);
    let header = Header::find(&splits, options);
    let table = header
        .as_ref()
        .map_or_else(|| best_split(&splits), |it| &it.table);
    let mut table = table.clone();
    if options.header
        && header.is_none()
        && let Some(first) = table.next().transpose()?
    {
        assembly.notes.unused("the first row", first.source);
        if first.texts().all(|count| count.parse::<usize>().is_ok()) {
            assembly.expect_robots(first.text(0), first.line);
        }
    }
    if table.clone().next().is_none() {
        return Err(Fault::new(
            "the file holds nothing but comments and empty rows",
        ));
    }

    let mut decimals = Decimals::new(options.decimal_comma, table.separator == SEMICOLON);
    match (options.range, options.format, header) {
        (Some(_), _, Some(header)) => refuse!(
            header.row.line,
            "--range is for a table of positions, and this one holds links"
        ),
        (Some(range), ..) => positions::read(text, &table, range, assembly, &mut decimals)?,
        (None, Some(Format::Matrix), header) => {
            let table = if header.is_some() {
                best_split(&splits)
            } else {
                &table
            };
            Matrix::require(table)?.read(assembly, &mut decimals)?;
        }
        (None, _, header) => read_links(text, &table, header, assembly, &mut decimals)?,
    }
    decimals.finish()
}

/// Reads a matrix or an edge list, whichever the table is.
fn read_links<'a>(
    text: &'a str,
    table: &Rows<'a>,
    header: Option<Header<'a>>,
    assembly: &mut Assembly,
    decimals: &mut Decimals,
) -> Result<()> {
    let options = assembly.options;
    let generic = Header::generic(table, options).filter(|_| !options.header);
    let is_edge_list = options.format == Some(Format::Edges)
        || options.no_header
        || !options.columns.is_empty()
        || comments::is_konect(text);
    // Generic names such as `a,b` may just as well be the labels of a matrix.
    let has_edge_header = header.is_some() || generic.as_ref().is_some_and(Header::has_index);
    if !is_edge_list && let Some(matrix) = Matrix::detect(table, has_edge_header, assembly)? {
        return matrix.read(assembly, decimals);
    }

    let header = header.or_else(|| {
        let in_comment = Header::in_comment(text, table, options);
        let kind = if in_comment.is_some() {
            "comment"
        } else {
            "row"
        };
        let header = in_comment.or(generic)?;
        let source = quoted(header.row.source);
        assembly
            .notes
            .add(&format!("the {kind} {source} was read as the header"));
        Some(header)
    });
    let is_first_row_settled = options.header || options.no_header || comments::is_konect(text);
    if header.is_none() && !is_first_row_settled {
        lookalikes::refuse_counts(table)?;
    }
    if header.is_none() && !is_edge_list {
        positions::refuse_without_range(text, table)?;
        lookalikes::refuse_other_tables(table)?;
    }
    edges::read(text, table, header.as_ref(), assembly, decimals)
}

/// The table under each possible separator. Excel's `sep=;` line leaves just one.
fn splits<'a>(text: &'a str, lines: &'a [usize]) -> Vec<Rows<'a>> {
    if !lines.is_empty() {
        return vec![Rows::new(text, 1, Separator::Character(',')).with_lines(lines)];
    }
    let stated = text.split_once('\n').and_then(|(first, rest)| {
        let separator = first.trim_matches('"').strip_prefix("sep=")?.parse().ok()?;
        Some(vec![Rows::new(rest, 2, Separator::Character(separator))])
    });
    stated.unwrap_or_else(|| {
        SEPARATORS
            .map(|separator| Rows::new(text, 1, separator))
            .into()
    })
}

/// Sets aside the leading rows that have just one cell, or are MATLAB's `A =`.
fn split_title<'a>(table: &Rows<'a>) -> (Vec<Row<'a>>, Rows<'a>) {
    let rows = table.clone().take(SAMPLE_ROWS).map_while(Result::ok);
    let is_title = |row: &Row| {
        row.cells.len() == 1 && !is_number(row.text(0)) || row.source.trim_end().ends_with(" =")
    };
    let title: Vec<_> = rows.take_while(is_title).collect();
    let mut rest = table.clone();
    rest.by_ref().take(title.len()).for_each(drop);
    (title, rest)
}

/// Whether the texts are 0, 1, 2 and so on, or 1, 2, 3.
fn counts_up<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> bool {
    let counts_from = |first: usize| {
        texts
            .clone()
            .zip(first..)
            .all(|(text, count)| text.parse() == Ok(count))
    };
    counts_from(0) || counts_from(1)
}

fn best_split<'a, 'b>(splits: &'b [Rows<'a>]) -> &'b Rows<'a> {
    let score = |rows: &Rows| {
        let (mut clean, mut split) = (0, 0);
        for row in rows.clone().take(SAMPLE_ROWS) {
            match row {
                Ok(row) if row.cells.len() < 2 => {}
                Ok(row) => {
                    clean += usize::from(splits_cleanly(&row, rows.separator));
                    split += usize::from(rows.separator != Separator::Spaces);
                }
                // Where nothing splits cleanly, this error is the one worth showing.
                Err(_) => split += 1,
            }
        }
        (clean, if clean == 0 { split } else { 0 })
    };
    let best = splits.iter().rev().max_by_key(|rows| score(rows));
    best.unwrap_or(&splits[0])
}

/// Whether the first two cells could be ids or numbers, with no other separator left in them.
fn splits_cleanly(row: &Row, separator: Separator) -> bool {
    let is_whole = |cell: &row::Cell| {
        let has_remark = cell.text.split(" # ").skip(1).any(|rest| !is_tag(rest));
        let is_cut_tuple = cell.text.starts_with('(') && !cell.text.contains(')');
        let is_two_numbers = cell
            .text
            .split_once(' ')
            .is_some_and(|(one, other)| is_number(one) && is_number(other));
        let has_separator = has_remark
            || is_cut_tuple
            || is_two_numbers
            || cell.text.contains(['\t', ';', ',', '|', '{']);
        cell.is_quoted || !has_separator || separator != Separator::Spaces && is_number(&cell.text)
    };
    let rest_fits = match separator {
        Separator::Spaces => {
            // What seems a comment in `My Robot # 1,My Robot # 2` is the rest of the row.
            let comment = row
                .source
                .split_once(" # ")
                .map_or("", |(_, comment)| comment);
            let cut = comment.split_once(SEPARATING);
            let mut rest = row.cells[2..].iter();
            rest.all(|it| it.is_quoted || is_number(&it.text) || !it.text.contains(SEPARATING))
                && !cut.is_some_and(|(start, _)| is_tag(start))
        }
        Separator::Character(_) => !row.text(1).is_empty(),
    };
    rest_fits && row.cells[..2].iter().all(is_whole)
}
