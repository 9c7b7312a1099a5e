//! How far the system is from losing a mode: the Popov-Belevitch-Hautus test, with numbers.

use std::ops::Range;

use nalgebra::{Complex, DMatrix, DVector};

use super::singular::{Scalar, TriangularFactor};
use super::spectrum::{distinct_eigenvalues, spectral_norm};
use super::{MARGIN_THRESHOLD, MAX_NOMINAL_STATES, NotComputed, for_each_term, require_computable};
use crate::analysis::breadth_first_order;
use crate::network::{Network, RobotIndex};

/// Stands for a follower's missing input. It is below rounding, and keeps every pivot positive.
const NO_INPUT: f64 = 1e-18;

/// The least, over the eigenvalues s of the system matrix M, of the smallest singular value of
/// `[(M - s I) / |M|, B]`, where B has a unit column for each state of a leader. It lies between
/// zero and one, and does not depend on the unit of time.
pub(in crate::analysis) fn margin(
    network: &Network,
    leaders: &[RobotIndex],
) -> Result<f64, NotComputed> {
    let mut modes = Modes::new(network)?;
    let margins = (0..modes.count()).map(|mode| modes.measure(mode, leaders).margin);
    Ok(margins.fold(1.0, f64::min))
}

/// How well the leaders excite one mode.
pub(super) struct Excitation {
    pub margin: f64,
    /// By robot: its share of the direction that is hardest to steer.
    pub shares: Vec<f64>,
}

/// The system matrix at norm one, and its eigenvalues.
pub(super) struct Modes {
    state_dimension: usize,
    /// By robot: where its states begin, in an order that keeps the matrix banded.
    offsets: Vec<usize>,
    system: DMatrix<f64>,
    /// Each column with the rows that hold its non-zero entries, by first row.
    columns: Vec<(usize, Range<usize>)>,
    eigenvalues: Vec<Complex<f64>>,
    work: u64,
}

impl Modes {
    pub fn new(network: &Network) -> Result<Self, NotComputed> {
        require_computable(network, MAX_NOMINAL_STATES)?;
        let (size, d) = (network.state_count(), network.model().state_dimension());
        let mut offsets = vec![0; network.robot_count()];
        for (place, robot) in breadth_first_order(network).into_iter().enumerate() {
            offsets[robot.get()] = place * d;
        }
        let place = |state: usize| offsets[state / d] + state % d;
        let mut system = DMatrix::zeros(size, size);
        for_each_term(network, |row, column, coefficient, entry| {
            system[(place(row), place(column))] += coefficient * entry;
        });
        if system.iter().any(|&entry| entry != 0.0) {
            // Two steps, because the norm's squares could overflow.
            system /= system.amax();
            system /= spectral_norm(&system).ok_or(NotComputed::NoConvergence)?;
        }
        Ok(Self {
            state_dimension: d,
            offsets,
            columns: column_spans(&system),
            eigenvalues: distinct_eigenvalues(&system).ok_or(NotComputed::NoConvergence)?,
            system,
            work: 0,
        })
    }

    pub fn count(&self) -> usize {
        self.eigenvalues.len()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn measure(&mut self, mode: usize, leaders: &[RobotIndex]) -> Excitation {
        match self.eigenvalues[mode] {
            real if real.im == 0.0 => self.measure_at(real.re, leaders),
            complex => self.measure_at(complex, leaders),
        }
    }

    /// A mode with m independent directions needs m inputs. With fewer, some mix of them escapes
    /// every leader and has no margin.
    pub fn fewest_leaders(&self, should_stop: &dyn Fn() -> bool) -> usize {
        let eigenvalues = self.eigenvalues.iter().take_while(|_| !should_stop());
        let directions = eigenvalues.map(|&value| match value {
            real if real.im == 0.0 => self.directions_at(real.re),
            complex => self.directions_at(complex),
        });
        directions.max().unwrap_or(0).div_ceil(self.state_dimension)
    }

    /// Counts only directions so far under the threshold that every mix of them is under it too.
    fn directions_at<T: Scalar>(&self, eigenvalue: T) -> usize {
        let mut factor = self.factor_at(eigenvalue, &[]);
        let size = self.system.nrows();
        let is_another = |_: &usize| {
            let (margin, direction) = factor.smallest_singular_pair();
            factor.absorb(direction.conjugate().as_mut_slice(), 0..size);
            margin < MARGIN_THRESHOLD / 100.0
        };
        (0..size).take_while(is_another).count()
    }

    /// Works on the transposed matrix, whose rows are B's columns and M's.
    fn factor_at<T: Scalar>(&self, eigenvalue: T, leaders: &[RobotIndex]) -> TriangularFactor<T> {
        let (size, d) = (self.system.nrows(), self.state_dimension);
        let mut inputs = DVector::repeat(size, NO_INPUT);
        for leader in leaders {
            inputs.rows_mut(self.offsets[leader.get()], d).fill(1.0);
        }
        let mut factor = TriangularFactor::new(&inputs);
        let mut row = vec![T::zero(); size];
        for (column, span) in &self.columns {
            for at in span.clone() {
                row[at] = T::from_real(self.system[(at, *column)]);
            }
            row[*column] -= eigenvalue;
            factor.absorb(&mut row, span.clone());
        }
        factor
    }

    fn measure_at<T: Scalar>(&mut self, eigenvalue: T, leaders: &[RobotIndex]) -> Excitation {
        let d = self.state_dimension;
        let mut factor = self.factor_at(eigenvalue, leaders);
        let (margin, direction) = factor.smallest_singular_pair();
        self.work += factor.work;
        let shares = self
            .offsets
            .iter()
            .map(|&first| direction.rows(first, d).norm_squared());
        Excitation {
            margin: if margin.is_finite() { margin } else { 0.0 },
            shares: shares.collect(),
        }
    }
}

fn column_spans(matrix: &DMatrix<f64>) -> Vec<(usize, Range<usize>)> {
    let spans = matrix.column_iter().enumerate().map(|(column, entries)| {
        let used = (0..entries.len()).filter(|&row| entries[row] != 0.0);
        let span = used.fold(column..column + 1, |span, row| {
            span.start.min(row)..span.end.max(row + 1)
        });
        (column, span)
    });
    let mut spans: Vec<_> = spans.collect();
    spans.sort_by_key(|(_, span)| span.start);
    spans
}
