//! The margin of one mode from the matrix itself. It needs no eigenvectors, so it always works, but
//! each mode and leader set costs a factorization.

use faer::Mat;
use nalgebra::Complex;

use super::MARGIN_THRESHOLD;
use super::counter::{StepCounter, Stopped};
use super::qr::{Scalar, TriangularFactor};
use super::system::System;
use crate::analysis::breadth_first_order;

/// How well the leaders steer one mode.
pub(super) struct Excitation {
    pub margin: f64,
    /// By state: its share of the direction that is hardest to steer.
    pub shares: Vec<f64>,
}

/// One row of the transposed system matrix, from its first to its last non-zero entry.
struct Row {
    first: usize,
    diagonal: usize,
    entries: Vec<f64>,
}

/// The transposed system matrix, with its states in an order that keeps it banded.
pub(super) struct Band {
    /// By state: its place in that order.
    places: Vec<usize>,
    /// Sorted by their first column.
    rows: Vec<Row>,
}

impl Band {
    pub fn new(system: System, transposed: &Mat<f64>, norm: f64) -> Self {
        let robots = breadth_first_order(system.network).into_iter();
        let order = Vec::from_iter(robots.flat_map(|robot| system.states_of(robot.get())));
        let mut places = vec![0; order.len()];
        let mut rows = Vec::with_capacity(order.len());
        for (place, &state) in order.iter().enumerate() {
            places[state] = place;
            let entry = |at: usize| transposed[(state, order[at])];
            let first = (0..place).find(|&at| entry(at) != 0.0).unwrap_or(place);
            let last = (place..order.len()).rfind(|&at| entry(at) != 0.0);
            let span = first..=last.unwrap_or(place);
            rows.push(Row {
                first,
                diagonal: place - first,
                entries: span.map(|at| entry(at) / norm).collect(),
            });
        }
        rows.sort_by_key(|row| row.first);
        Self { places, rows }
    }

    /// Roughly the multiplications in one measurement.
    pub fn cost(&self) -> u64 {
        let widths = self.rows.iter().map(|row| row.entries.len() as u64);
        widths.map(|width| width * width).sum()
    }

    /// `inputs` are the leaders' states. A real eigenvalue is quicker as an `f64`.
    pub fn measure<T: Scalar>(
        &self,
        eigenvalue: T,
        inputs: &[usize],
        steps: &StepCounter,
    ) -> Result<Excitation, Stopped> {
        let factor = self.factor(eigenvalue, inputs, steps)?;
        let (margin, direction) = factor.smallest_singular_pair()?;
        let share = |&place: &usize| direction[place].modulus_squared();
        let shares = self.places.iter().map(share).collect();
        Ok(Excitation { margin, shares })
    }

    /// The number of independent eigenvectors at `point`. Only those count whose residual is so far
    /// under the threshold that every combination of them is under it too.
    pub fn multiplicity(&self, point: Complex<f64>, steps: &StepCounter) -> Result<usize, Stopped> {
        let mut factor = self.factor(point, &[], steps)?;
        for found in 0..self.rows.len() {
            let (margin, direction) = factor.smallest_singular_pair()?;
            if margin >= MARGIN_THRESHOLD / 100.0 || margin == 0.0 {
                return Ok(found);
            }
            factor.append_row(0, direction.conjugate().data.into())?;
        }
        Ok(self.rows.len())
    }

    /// Factors the transpose of `[M - s I, B]`.
    fn factor<'a, T: Scalar>(
        &self,
        eigenvalue: T,
        inputs: &[usize],
        steps: &'a StepCounter,
    ) -> Result<TriangularFactor<'a, T>, Stopped> {
        let mut diagonal = vec![0.0; self.rows.len()];
        for &state in inputs {
            diagonal[self.places[state]] = 1.0;
        }
        let mut factor = TriangularFactor::new(diagonal, steps);
        for row in &self.rows {
            let mut entries: Vec<T> = row.entries.iter().copied().map(T::from_real).collect();
            entries[row.diagonal] -= eigenvalue;
            factor.append_row(row.first, entries)?;
        }
        Ok(factor)
    }
}
