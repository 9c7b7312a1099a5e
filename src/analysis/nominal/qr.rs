//! The smallest singular value of a tall, banded matrix.

use nalgebra::{ComplexField, DVector};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::counter::{StepCounter, Stopped};

/// Stands for a zero on the diagonal. It is below rounding, and keeps every pivot positive.
const LEAST_PIVOT: f64 = 1e-18;

/// A number that is real or complex.
pub(super) trait Scalar: ComplexField<RealField = f64> + Copy {}

impl<T: ComplexField<RealField = f64> + Copy> Scalar for T {}

/// The factor R of a matrix's QR decomposition, built row by row. It has the same singular values,
/// and with b entries across the band it costs O(b^2) a row, where a dense SVD costs O(n^2).
pub(super) struct TriangularFactor<'a, T> {
    /// Each from its diagonal to its last non-zero entry.
    rows: Vec<Vec<T>>,
    steps: &'a StepCounter<'a>,
}

impl<'a, T: Scalar> TriangularFactor<'a, T> {
    /// Starts with the rows of a diagonal matrix.
    pub fn new(diagonal: impl IntoIterator<Item = f64>, steps: &'a StepCounter) -> Self {
        let row = |entry: f64| vec![T::from_real(entry.abs().max(LEAST_PIVOT))];
        let rows = diagonal.into_iter().map(row).collect();
        Self { rows, steps }
    }

    /// Appends, by Givens rotations, a row that has `entries` from column `first` on.
    pub fn append_row(&mut self, first: usize, mut entries: Vec<T>) -> Result<(), Stopped> {
        let (mut pivot, mut steps) = (0, 10);
        while pivot < entries.len() {
            if !entries[pivot].is_zero() {
                let kept = &mut self.rows[first + pivot];
                let width = kept.len().max(entries.len() - pivot);
                kept.resize(width, T::zero());
                entries.resize(pivot + width, T::zero());
                rotate(kept, &mut entries[pivot..]);
                steps += 4 + width * size_of::<T>() / 32;
            }
            pivot += 1;
        }
        self.steps.add(steps)
    }

    /// The smallest singular value and its right singular vector, by inverse iteration.
    pub fn smallest_singular_pair(&self) -> Result<(f64, DVector<T>), Stopped> {
        const MAX_ITERATIONS: usize = 50;
        const CONVERGED: f64 = 1e-5;
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let start = DVector::from_fn(self.rows.len(), |_, _| random.random_range(-1.0..1.0));
        let mut vector = start.normalize().map(T::from_real);
        let mut value = f64::INFINITY;
        let steps_each = self.rows.iter().map(|row| 4 + row.len() / 2).sum();
        for _ in 0..MAX_ITERATIONS {
            self.steps.add(steps_each)?;
            self.solve_adjoint(vector.as_mut_slice());
            vector.normalize_mut();
            self.solve(vector.as_mut_slice());
            let previous = std::mem::replace(&mut value, vector.normalize_mut().recip());
            if previous - value < CONVERGED * value {
                break;
            }
        }
        // The solves overflow only if the value is far below rounding.
        Ok((if value.is_finite() { value } else { 0.0 }, vector))
    }

    fn solve_adjoint(&self, vector: &mut [T]) {
        for (index, row) in self.rows.iter().enumerate() {
            let solved = vector[index].unscale(row[0].real());
            vector[index] = solved;
            for (later, entry) in vector[index + 1..].iter_mut().zip(&row[1..]) {
                *later -= entry.conjugate() * solved;
            }
        }
    }

    fn solve(&self, vector: &mut [T]) {
        for (index, row) in self.rows.iter().enumerate().rev() {
            let later = row[1..].iter().zip(&vector[index + 1..]);
            let rest = later.fold(vector[index], |rest, (&entry, &x)| rest - entry * x);
            vector[index] = rest.unscale(row[0].real());
        }
    }
}

/// Mixes two rows so that `incoming` starts with zero. `kept` starts with a positive number, before
/// and after.
fn rotate<T: Scalar>(kept: &mut [T], incoming: &mut [T]) {
    let length = (kept[0].modulus_squared() + incoming[0].modulus_squared()).sqrt();
    let (cosine, sine) = (kept[0].real() / length, incoming[0].unscale(length));
    for (a, b) in kept.iter_mut().zip(incoming.iter_mut()) {
        let mixed = a.scale(cosine) + sine.conjugate() * *b;
        (*a, *b) = (mixed, b.scale(cosine) - sine * *a);
    }
    (kept[0], incoming[0]) = (T::from_real(length), T::zero());
}
