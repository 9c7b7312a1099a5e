//! Matrix Market, as SciPy and the SuiteSparse collection write it. Robots are numbered from 1.

use std::iter::{once, repeat};

use itertools::Itertools;

use super::convention::{Convention, Entry};
use super::{Import, Result, limits, number, refuse};
use crate::network::Robot;
use crate::text::quoted;

const FIELDS: [&str; 5] = ["real", "double", "integer", "unsigned-integer", "pattern"];
/// Each symmetry, and the factor that gives the other triangle if only one is listed.
const SYMMETRIES: [(&str, Option<f64>); 3] = [
    ("general", None),
    ("symmetric", Some(1.0)),
    ("skew-symmetric", Some(-1.0)),
];

/// What the first line says about the rest.
struct Banner {
    /// Each entry gives its row and column. Otherwise all are listed, column by column.
    is_sparse: bool,
    has_values: bool,
    mirror: Option<f64>,
}

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let mut lines = text.lines().map(str::trim).zip(1..);
    let (first, _) = lines.next().unwrap_or_default();
    let Some(banner) = Banner::parse(&first.to_lowercase()) else {
        refuse!(
            1,
            "expected a real matrix, as in `%%MatrixMarket matrix coordinate real general`, but \
             found {}",
            quoted(first)
        );
    };
    let mut lines = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('%'));
    let Some((sizes, line)) = lines.next() else {
        refuse!(1, "the matrix has no size");
    };
    let (size, promised) = banner.sizes(sizes, line)?;
    let found = lines.clone().count();
    if found != promised {
        refuse!(
            line,
            "this line promises {promised} entries, but {found} follow"
        );
    }

    let ids = (1..=size).map(|robot| robot.to_string()).collect_vec();
    for id in &ids {
        import.robot(Robot::new(id), line)?;
    }
    let column = |column| (banner.first_row(column)..size).map(move |row| [row, column]);
    // A sparse file gives the places itself, and may repeat them.
    let places = (0..size).flat_map(column).chain(repeat([0, 0]));
    let lines = lines.zip(places);
    let entries = lines.map(|((text, line), place)| (banner.entry(text, line, place, size), line));
    let valid = entries.clone().map_while(|(entry, _)| entry.ok());
    let convention = Convention::of(size, valid.flat_map(|entry| banner.with_mirror(entry)));
    for (entry, line) in entries {
        for entry in banner.with_mirror(entry?) {
            convention.link(entry, line, &ids, import)?;
        }
    }
    convention.note(import);
    Ok(())
}

impl Banner {
    fn parse(text: &str) -> Option<Self> {
        let [_, object, layout, field, symmetry] = text.split_whitespace().collect_array()?;
        let is_known = object == "matrix" && ["coordinate", "array"].contains(&layout);
        (is_known && FIELDS.contains(&field)).then_some(Self {
            is_sparse: layout == "coordinate",
            has_values: field != "pattern",
            mirror: SYMMETRIES.iter().find(|(name, _)| *name == symmetry)?.1,
        })
    }

    /// The number of robots, and of the entries that are listed.
    fn sizes(&self, text: &str, line: usize) -> Result<(usize, usize)> {
        let numbers = text.split_whitespace().take(4).map(str::parse);
        let numbers: Vec<usize> = numbers.try_collect().unwrap_or_default();
        let listed_in = |column| numbers[0] - self.first_row(column);
        match numbers[..] {
            [rows, columns, ..] if rows != columns => refuse!(
                line,
                "a network's matrix is square, but this one has {rows} rows and {columns} \
                 columns, as for a bipartite graph"
            ),
            [size, ..] => limits::MATRIX_ROWS.check(size, line)?,
            [] => {}
        }
        match numbers[..] {
            [size, _, entries] if self.is_sparse => Ok((size, entries)),
            [size, _] if !self.is_sparse => Ok((size, (0..size).map(listed_in).sum())),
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

    fn entry(&self, text: &str, line: usize, mut place: [usize; 2], size: usize) -> Result<Entry> {
        let mut words = text.split_whitespace();
        for index in place.iter_mut().filter(|_| self.is_sparse) {
            *index = match words.next().and_then(|word| word.parse::<usize>().ok()) {
                Some(number) if (1..=size).contains(&number) => number - 1,
                _ => refuse!(
                    line,
                    "expected a row and a column from 1 to {size}, but found {}",
                    quoted(text)
                ),
            };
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
        Ok((place[0], place[1], value))
    }

    fn with_mirror(&self, (row, column, value): Entry) -> impl Iterator<Item = Entry> {
        let factor = self.mirror.filter(|_| row != column);
        once((row, column, value)).chain(factor.map(|factor| (column, row, value * factor)))
    }
}
