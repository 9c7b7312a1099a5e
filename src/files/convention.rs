//! What the entries of a square matrix mean.
//!
//! With a zero diagonal it is an adjacency matrix, in which rows speak and columns hear. A
//! Laplacian or a consensus matrix multiplies the state, so there row i lists whom robot i hears.

use super::assembly::{Assembly, Direction};
use super::error::Result;

/// By this share of its size, a sum may miss its target: 0.33 + 0.33 + 0.33 counts as one.
const ROUNDING: f64 = 0.011;
/// Sums that are nearer than this to their target count as exact.
const EXACT: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: f64,
    pub line: usize,
}

#[derive(Clone, Copy)]
pub struct Convention {
    /// What the matrix is, and how that shows. `None` for an adjacency matrix.
    reading: Option<&'static str>,
    rows_hear: bool,
    /// Each weight is minus its entry.
    is_negated: bool,
}

/// The totals of one row or column.
#[derive(Clone, Copy, Default)]
struct Totals {
    sum: f64,
    magnitude: f64,
    diagonal: f64,
}

impl Convention {
    const ADJACENCY: Self = Self {
        reading: None,
        rows_hear: false,
        is_negated: false,
    };

    pub fn of(size: usize, entries: impl Iterator<Item = Entry>) -> Self {
        let mut rows = vec![Totals::default(); size];
        let mut columns = rows.clone();
        let (mut has_negative, mut has_positive) = (false, false);
        for entry in entries {
            for totals in [&mut rows[entry.row], &mut columns[entry.column]] {
                totals.sum += entry.value;
                totals.magnitude += entry.value.abs();
                if entry.row == entry.column {
                    totals.diagonal = entry.value;
                }
            }
            has_negative |= entry.row != entry.column && entry.value < 0.0;
            has_positive |= entry.row != entry.column && entry.value > 0.0;
        }
        if rows.iter().all(|row| row.diagonal == 0.0) {
            return Self::ADJACENCY;
        }

        let is_plus_l = rows.iter().map(|row| row.diagonal).sum::<f64>() > 0.0;
        let zero: fn(&Totals) -> f64 = |it| it.sum;
        let one: fn(&Totals) -> f64 = |it| it.sum - 1.0;
        let signed: fn(&Totals) -> f64 = |it| it.magnitude - 2.0 * it.diagonal;
        let mut candidates = vec![
            (
                "a Laplacian, since its rows sum to zero",
                true,
                is_plus_l,
                zero,
            ),
            (
                "a Laplacian, since its columns sum to zero",
                false,
                is_plus_l,
                zero,
            ),
            (
                "a consensus matrix, since its rows sum to one",
                true,
                false,
                one,
            ),
            (
                "a consensus matrix, since its columns sum to one",
                false,
                false,
                one,
            ),
        ];
        if has_negative {
            candidates.push(("the Laplacian of a signed network", true, true, signed));
        }
        let fits = candidates
            .into_iter()
            .map(|(reading, rows_hear, is_negated, miss)| {
                let totals = if rows_hear { &rows } else { &columns };
                let misses = totals.iter().map(|it| miss(it).abs() / it.magnitude);
                let convention = Self {
                    reading: Some(reading),
                    rows_hear,
                    is_negated,
                };
                // `max` skips the 0 / 0 of a robot with no links.
                (misses.fold(EXACT, f64::max), convention)
            });
        let best = fits.min_by(|one, other| one.0.total_cmp(&other.0));
        match best.filter(|&(miss, _)| miss <= ROUNDING) {
            Some((_, convention)) => convention,
            // A grounded or a normalized Laplacian has the signs of one, but not its sums.
            None if has_negative == is_plus_l && has_positive != is_plus_l => Self {
                reading: Some("a Laplacian, by the signs of its entries"),
                rows_hear: true,
                is_negated: is_plus_l,
            },
            None => Self::ADJACENCY,
        }
    }

    pub fn is_adjacency(self) -> bool {
        self.reading.is_none()
    }

    /// Adds the link that an entry stands for. `ids` has the robot of each row and column.
    pub fn link(self, entry: Entry, ids: &[String], assembly: &mut Assembly) -> Result<()> {
        if entry.value == 0.0 || entry.row == entry.column && !self.is_adjacency() {
            return Ok(());
        }
        let (row, column) = (&ids[entry.row], &ids[entry.column]);
        let (from, to) = if self.rows_hear {
            (column, row)
        } else {
            (row, column)
        };
        let weight = if self.is_negated {
            -entry.value
        } else {
            entry.value
        };
        assembly.scalar_link(from, to, Some(weight), Direction::OneWay, entry.line)
    }

    /// Tells the user which way round the matrix was taken.
    pub fn note(self, assembly: &mut Assembly) {
        let is_reversed = assembly.options.reverse;
        let Some(reading) = self.reading else {
            if !is_reversed {
                assembly.notes.add_if_directed(
                    "the matrix was read as rows speak and columns hear; if row i lists whom \
                     robot i hears, pass --reverse",
                );
            }
            return;
        };
        let listener = if self.rows_hear != is_reversed {
            "row"
        } else {
            "column"
        };
        let flag = if is_reversed {
            " because of --reverse"
        } else {
            ""
        };
        let sign = if self.is_negated { "minus " } else { "" };
        assembly.notes.add(&format!(
            "the matrix was read as {reading}: {listener} i lists whom robot i hears{flag}, each \
             weight is {sign}its entry, and the diagonal is skipped"
        ));
    }
}
