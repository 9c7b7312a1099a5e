//! Edge lists, matrices, positions and adjacency lists, in CSV and its relatives.
//!
//! A table does not say what it is. `separator` finds how its rows are split, and this file
//! decides which reader gets them.

mod columns;
mod comments;
mod edges;
mod header;
pub mod literal;
mod lookalikes;
mod matrix;
mod matrix_or_links;
mod names;
mod positions;
mod rows;
mod separator;

use super::{Format, Import, Result, refuse};
use crate::network::Robot;
use crate::text::quoted;
use columns::Columns;
pub use comments::content_lines;
use header::Header;
use matrix::Matrix;
use rows::{Cell, Row, Rows};
use separator::{Separator, best_split, splits};

/// The rows in which a header is looked for, and from which the separator is told.
const SAMPLE_ROWS: usize = 50;

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    read_splits(&splits(text), import)
}

/// `splits` is the table under each separator that it may have.
fn read_splits(splits: &[Rows], import: &mut Import) -> Result<()> {
    let options = import.options;
    let (table, header) = Header::find(splits, options).unzip();
    let mut table = table.unwrap_or_else(|| best_split(splits)).clone();
    if options.header
        && header.is_none()
        && let Some(first) = table.next().transpose()?
    {
        import.notes.unused("the first row", first.source);
        if first.texts().all(|count| count.parse::<usize>().is_ok()) {
            import.notes.expect_robots(first.text(0), first.line);
        }
    }
    if table.clone().next().is_none() {
        refuse!(None, "the file holds nothing but comments and empty rows");
    }

    match (options.range, options.format, header) {
        (Some(_), _, Some(header)) => refuse!(
            header.row.line,
            "--range is for a table of positions, and this one holds links"
        ),
        (Some(range), ..) => positions::read(&table, range, import)?,
        (_, Some(Format::Matrix), Some(_)) => Matrix::require(best_split(splits))?.read(import)?,
        (_, Some(Format::Matrix), None) => Matrix::require(&table)?.read(import)?,
        _ if options.no_header => edges::read(&table, None, import)?,
        (.., header) => read_matrix_or_edges(&table, header, import)?,
    }
    let has_semicolons = table.separator == Separator::Character(';');
    import.decimals.check(options.decimal_comma, has_semicolons)
}

fn read_matrix_or_edges<'a>(
    table: &Rows<'a>,
    mut header: Option<Header<'a>>,
    import: &mut Import,
) -> Result<()> {
    let (options, notes) = (import.options, &mut import.notes);
    let is_konect = comments::is_konect(table);
    let generic = Header::generic(table).filter(|_| !options.header);
    let is_edge_list =
        options.format == Some(Format::Edges) || !options.columns.is_empty() || is_konect;
    // Generic names such as `a,b` may just as well be the labels of a matrix.
    let has_header = header.is_some() || generic.as_ref().is_some_and(Header::has_index);
    if !is_edge_list && let Some(matrix) = Matrix::detect(table, has_header, notes)? {
        return matrix.read(import);
    }

    let in_comment = Header::in_comment(table, options).map(|it| ("comment", it));
    if header.is_none()
        && let Some((kind, guess)) = in_comment.or(generic.map(|it| ("row", it)))
    {
        let source = quoted(guess.row.source);
        notes.add(&format!("the {kind} {source} was read as the header"));
        header = Some(guess);
    }
    if header.is_none() && !options.header && !is_konect {
        lookalikes::refuse_counts(table)?;
    }
    if header.is_none() && !is_edge_list {
        positions::refuse_without_range(table)?;
        lookalikes::refuse_other_tables(table)?;
    }
    edges::read(table, header.as_ref(), import)
}

/// Each row has a robot, and then those that hear it.
pub fn read_adjacency_list(text: &str, import: &mut Import) -> Result<()> {
    let rows = best_split(&splits(text)).clone();
    let direction = comments::direction(&rows, import)?;
    for row in rows {
        let row = row?;
        if row.source.trim_end().ends_with('}') {
            refuse!(
                row.line,
                "networkx's multiline adjacency list is not read; save the graph with \
                 nx.write_graphml"
            );
        }
        // People write `1: 2 3`, `1 : 2 3` and `1: 2, 3`.
        let mut ids = row.texts().flat_map(|cell| match cell.split_once(": ") {
            Some((from, to)) => [from, to],
            None => [cell.strip_suffix([':', ',']).unwrap_or(cell), ""],
        });
        let from = ids.next().unwrap_or_default();
        import.robot(Robot::new(from), row.line)?;
        for to in ids.map(str::trim).filter(|id| !id.is_empty()) {
            import.scalar_link([from, to], None, direction, row.line)?;
        }
    }
    Ok(())
}

/// Whether the texts are 0, 1, 2 and so on, or 1, 2, 3.
fn counts_up<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> bool {
    let counts_from = |first: usize| {
        let mut numbered = texts.clone().zip(first..);
        numbered.all(|(text, count)| text.parse() == Ok(count))
    };
    counts_from(0) || counts_from(1)
}
