//! Edge lists and adjacency matrices, in CSV and its relatives.

mod columns;
mod edges;
mod first_rows;
mod header;
mod matrix;
mod networkx;
mod rows;

use super::assembly::Assembly;
use super::error::{Fault, Result};
use super::number::{Decimals, is_number};
use super::{Format, NetworkFile, ReadOptions};
use crate::network::Model;
use header::Header;
use matrix::Matrix;
use rows::{Row, Rows, Separator};

const SEMICOLON: Separator = Separator::Character(';');
/// Of two that split a table equally well, the earlier wins: `a b 0,5` has a decimal comma.
const SEPARATORS: [Separator; 5] = [
    Separator::Character('\t'),
    SEMICOLON,
    Separator::Spaces,
    Separator::Character(','),
    Separator::Character('|'),
];
/// The rows in which a header is looked for, and from which the separator is told.
const SAMPLE_ROWS: usize = 50;

pub fn read(text: &str, options: &ReadOptions) -> Result<NetworkFile> {
    let splits = splits(text);
    let header = Header::find(&splits, options);
    let rows = header
        .as_ref()
        .map_or_else(|| best_split(&splits), |header| &header.table);
    if rows.clone().next().is_none() {
        return Err(Fault::new(
            "the file holds nothing but comments and empty rows",
        ));
    }

    let mut assembly = Assembly::new(Model::default(), options)?;
    let mut decimals = Decimals::new(options.decimal_comma, rows.separator == SEMICOLON);
    let is_edge_list =
        options.format == Some(Format::Edges) || options.no_header || !options.columns.is_empty();
    let matrix = match options.format {
        Some(Format::Matrix) => Some(Matrix::require(best_split(&splits))?),
        _ if is_edge_list => None,
        _ => Matrix::detect(rows, header.is_some(), &mut assembly)?,
    };
    match matrix {
        Some(matrix) => matrix.read(&mut assembly, &mut decimals)?,
        None => edges::read(text, rows, header.as_ref(), &mut assembly, &mut decimals)?,
    }
    decimals.finish()?;
    Ok(assembly.finish())
}

/// The table under each possible separator. Excel's `sep=;` line leaves just one.
fn splits(text: &str) -> Vec<Rows<'_>> {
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
    let is_whole = |cell: &rows::Cell| {
        let has_separator = cell.text.contains(['\t', ';', ',', '|', '{']);
        cell.is_quoted || !has_separator || separator != Separator::Spaces && is_number(&cell.text)
    };
    let rest_fits = match separator {
        Separator::Spaces => row
            .texts()
            .skip(2)
            .all(|text| is_number(text) || !text.contains([';', ',', '|'])),
        Separator::Character(_) => !row.text(1).is_empty(),
    };
    rest_fits && row.cells[..2].iter().all(is_whole)
}
