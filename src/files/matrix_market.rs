//! Matrix Market, as SciPy and the SuiteSparse collection write it. Robots are numbered from 1.

use super::assembly::Assembly;
use super::convention::{Convention, Entry};
use super::error::{Fault, Result, refuse};
use super::limits::MAX_COUNTED_ROBOTS;
use super::number;
use crate::network::Robot;
use crate::text::quoted;

/// What the first line says about the rest.
struct Banner {
    /// Each entry gives its row and column. Otherwise all are listed, column by column.
    is_sparse: bool,
    has_values: bool,
    /// If only one triangle is listed: the factor that gives the other.
    mirror: Option<f64>,
}

pub fn read(text: &str, assembly: &mut Assembly) -> Result<()> {
    let mut lines = text.lines().map(str::trim).zip(1..);
    let banner = Banner::parse(lines.next().map_or("", |(banner, _)| banner))?;
    let mut lines = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('%'));
    let (sizes, line) = lines
        .next()
        .ok_or_else(|| Fault::at(1, "the matrix has no size"))?;
    let (size, promised) = banner.sizes(sizes, line)?;
    let found = lines.clone().count();
    if found != promised {
        refuse!(
            line,
            "this line promises {promised} entries, but {found} follow"
        );
    }

    let ids: Vec<_> = (1..=size).map(|robot| robot.to_string()).collect();
    for id in &ids {
        assembly.robot(Robot::new(id), line)?;
    }
    let entries = lines.zip(banner.places(size));
    let entries = entries.map(|((text, line), place)| banner.entry(text, line, place, size));
    let all = entries.clone().map_while(Result::ok);
    let convention = Convention::of(size, all.flat_map(|entry| banner.with_mirror(entry)));
    for entry in entries {
        for entry in banner.with_mirror(entry?) {
            convention.link(entry, &ids, assembly)?;
        }
    }
    convention.note(assembly);
    Ok(())
}

impl Banner {
    fn parse(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        match lower.split_whitespace().take(6).collect::<Vec<_>>()[..] {
            [
                _,
                "matrix",
                layout @ ("coordinate" | "array"),
                field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
                symmetry @ ("general" | "symmetric" | "skew-symmetric"),
            ] => Ok(Self {
                is_sparse: layout == "coordinate",
                has_values: field != "pattern",
                mirror: match symmetry {
                    "general" => None,
                    "symmetric" => Some(1.0),
                    _ => Some(-1.0),
                },
            }),
            _ => refuse!(
                1,
                "expected a real matrix, as in `%%MatrixMarket matrix coordinate real general`, \
                 but found {}",
                quoted(text)
            ),
        }
    }

    /// The number of robots, and of the entries that are listed.
    fn sizes(&self, text: &str, line: usize) -> Result<(usize, usize)> {
        let numbers: Result<Vec<usize>, _> =
            text.split_whitespace().take(4).map(str::parse).collect();
        match numbers.unwrap_or_default()[..] {
            [rows, columns, ..] if rows != columns => refuse!(
                line,
                "a network's matrix is square, but this one has {rows} rows and {columns} \
                 columns, as for a bipartite graph"
            ),
            [size, ..] if size > MAX_COUNTED_ROBOTS => refuse!(
                line,
                "the matrix goes past the limit of {MAX_COUNTED_ROBOTS} rows"
            ),
            [size, _, entries] if self.is_sparse => Ok((size, entries)),
            [size, _] if !self.is_sparse => {
                let columns = (0..size).map(|column| size - self.first_row(column));
                Ok((size, columns.sum()))
            }
            _ => refuse!(
                line,
                "expected the matrix's size, but found {}",
                quoted(text)
            ),
        }
    }

    /// Where the listed part of a column starts, if all entries are listed.
    fn first_row(&self, column: usize) -> usize {
        (self.mirror).map_or(0, |factor| column + usize::from(factor < 0.0))
    }

    /// The row and column of each entry that does not give its own. The iterator never ends.
    fn places(&self, size: usize) -> impl Iterator<Item = [usize; 2]> + Clone {
        let column = move |column| (self.first_row(column)..size).map(move |row| [row, column]);
        (0..size).flat_map(column).chain(std::iter::repeat([0, 0]))
    }

    fn entry(&self, text: &str, line: usize, mut place: [usize; 2], size: usize) -> Result<Entry> {
        let mut words = text.split_whitespace();
        if self.is_sparse {
            for index in &mut place {
                *index = match words.next().and_then(|word| word.parse::<usize>().ok()) {
                    Some(number) if (1..=size).contains(&number) => number - 1,
                    _ => refuse!(
                        line,
                        "expected a row and a column from 1 to {size}, but found {}",
                        quoted(text)
                    ),
                };
            }
        }
        let value = match (self.has_values, words.next(), words.next()) {
            (false, None, _) => 1.0,
            (true, Some(value), None) => number::parse(value, "an entry", line)?,
            _ => refuse!(
                line,
                "{} does not fit the first line's kind of matrix",
                quoted(text)
            ),
        };
        let [row, column] = place;
        Ok(Entry {
            row,
            column,
            value,
            line,
        })
    }

    fn with_mirror(&self, entry: Entry) -> impl Iterator<Item = Entry> {
        let factor = self.mirror.filter(|_| entry.row != entry.column);
        let mirrored = factor.map(|factor| Entry {
            row: entry.column,
            column: entry.row,
            value: entry.value * factor,
            ..entry
        });
        std::iter::once(entry).chain(mirrored)
    }
}
