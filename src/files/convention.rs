//! What the entries of a square matrix mean.
//!
//! With a zero diagonal it is an adjacency matrix, in which entry (i, j) is a link from i to j. A
//! Laplacian or a consensus matrix multiplies the state, so there row i lists whom robot i hears.

use itertools::{Itertools, iproduct};

use super::{Direction, Import, Result};
use Kind::{Adjacency, Consensus, Laplacian, LaplacianBySigns, SignedLaplacian};

/// By this share of its size, a sum may miss its target: 0.33 + 0.33 + 0.33 counts as one.
const ROUNDING: f64 = 0.011;
/// Sums that are nearer than this to their target count as exact.
const EXACT: f64 = 1e-9;

/// A row, a column and a value.
pub type Entry = (usize, usize, f64);

pub struct Convention {
    kind: Kind,
    rows_hear: bool,
    /// Each weight is minus its entry.
    is_negated: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Adjacency,
    Laplacian,
    Consensus,
    SignedLaplacian,
    /// A grounded or a normalized Laplacian has the signs of one, but not its sums.
    LaplacianBySigns,
}

/// The totals of one row or column.
#[derive(Clone, Copy, Default)]
struct Totals {
    sum: f64,
    magnitude: f64,
    diagonal: f64,
}

impl Convention {
    pub fn of(size: usize, entries: impl Iterator<Item = Entry>) -> Self {
        let mut rows = vec![Totals::default(); size];
        let mut columns = rows.clone();
        let (mut has_negative, mut has_positive) = (false, false);
        for (row, column, value) in entries {
            for totals in [&mut rows[row], &mut columns[column]] {
                totals.sum += value;
                totals.magnitude += value.abs();
                if row == column {
                    totals.diagonal = value;
                }
            }
            has_negative |= row != column && value < 0.0;
            has_positive |= row != column && value > 0.0;
        }

        // Some texts give -L, whose diagonal is negative.
        let is_plus_l = rows.iter().map(|row| row.diagonal).sum::<f64>() > 0.0;
        let has_signs_of_l = has_negative == is_plus_l && has_positive != is_plus_l;
        // Each kind that is known by its sums, and whether they are those of its rows.
        let mut fits = iproduct!([Laplacian, Consensus], [true, false]).collect_vec();
        fits.extend(has_negative.then_some((SignedLaplacian, true)));
        let misses = fits.into_iter().map(|(kind, rows_hear)| {
            let totals = if rows_hear { &rows } else { &columns };
            (largest_miss(kind, totals), kind, rows_hear)
        });
        let (kind, rows_hear) = match misses.min_by(|one, other| one.0.total_cmp(&other.0)) {
            _ if rows.iter().all(|row| row.diagonal == 0.0) => (Adjacency, false),
            Some((miss, kind, rows_hear)) if miss <= ROUNDING => (kind, rows_hear),
            _ if has_signs_of_l => (LaplacianBySigns, true),
            _ => (Adjacency, false),
        };
        let is_negated =
            kind == SignedLaplacian || is_plus_l && matches!(kind, Laplacian | LaplacianBySigns);
        Self {
            kind,
            rows_hear,
            is_negated,
        }
    }

    pub fn is_adjacency(&self) -> bool {
        self.kind == Adjacency
    }

    /// Adds the link that an entry stands for. `ids` has the robot of each row and column.
    pub fn link(
        &self,
        entry: Entry,
        line: usize,
        ids: &[String],
        import: &mut Import,
    ) -> Result<()> {
        let (row, column, value) = entry;
        if value == 0.0 || row == column && !self.is_adjacency() {
            return Ok(());
        }
        let mut ends = [row, column].map(|robot| ids[robot].as_str());
        if self.rows_hear {
            ends.reverse();
        }
        let weight = if self.is_negated { -value } else { value };
        import.scalar_link(ends, Some(weight), Direction::OneWay, line)
    }

    /// Tells the user which way round the matrix was taken.
    pub fn note(&self, Import { notes, options, .. }: &mut Import) {
        let side = |is_row| if is_row { "row" } else { "column" };
        let summed = side(self.rows_hear);
        let reading = match self.kind {
            Adjacency if options.reverse => return,
            Adjacency => {
                return notes.add_if_directed(
                    "the matrix was read as rows speak and columns hear; if row i lists whom \
                     robot i hears, pass --reverse",
                );
            }
            Laplacian => &format!("a Laplacian, since its {summed}s sum to zero"),
            Consensus => &format!("a consensus matrix, since its {summed}s sum to one"),
            SignedLaplacian => "the Laplacian of a signed network",
            LaplacianBySigns => "a Laplacian, by the signs of its entries",
        };
        let listener = side(self.rows_hear != options.reverse);
        let flag = options.reverse.then_some(" because of --reverse");
        let sign = if self.is_negated { "minus " } else { "" };
        notes.add(&format!(
            "the matrix was read as {reading}: {listener} i lists whom robot i hears{}, each \
             weight is {sign}its entry, and the diagonal is skipped",
            flag.unwrap_or_default()
        ));
    }
}

/// How far the rows, or the columns, are from the sums of that kind, relative to their size.
fn largest_miss(kind: Kind, totals: &[Totals]) -> f64 {
    let miss = |totals: &Totals| match kind {
        Consensus => totals.sum - 1.0,
        SignedLaplacian => totals.magnitude - 2.0 * totals.diagonal,
        _ => totals.sum,
    };
    let misses = totals.iter().map(|it| miss(it).abs() / it.magnitude);
    // `max` skips the 0 / 0 of a robot with no links.
    misses.fold(EXACT, f64::max)
}
