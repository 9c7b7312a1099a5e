//! The smallest singular value of a tall, banded matrix.

use nalgebra::{ComplexField, DMatrix, DVector};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// A number that is real or complex.
pub(super) trait Scalar: ComplexField<RealField = f64> + Copy {}

impl<T: ComplexField<RealField = f64> + Copy> Scalar for T {}

/// The factor R of a matrix's QR decomposition, built row by row. It has the same singular values,
/// and with b entries across the band it costs O(b^2) a row, where a dense SVD costs O(n^2).
pub(super) struct TriangularFactor<T> {
    /// Row i of R is column i of this, so that it is contiguous.
    transposed: DMatrix<T>,
    /// Row i of R is zero from `ends[i]` on.
    ends: Vec<usize>,
    pub work: u64,
}

impl<T: Scalar> TriangularFactor<T> {
    /// Starts with the rows of a diagonal matrix, which must be positive.
    pub fn new(diagonal: &DVector<f64>) -> Self {
        Self {
            transposed: DMatrix::from_diagonal(&diagonal.map(T::from_real)),
            ends: (1..=diagonal.len()).collect(),
            work: 100,
        }
    }

    /// Appends a row that is zero outside `span`, by Givens rotations. Leaves `row` all zero.
    pub fn absorb(&mut self, row: &mut [T], span: std::ops::Range<usize>) {
        let size = row.len();
        let (mut pivot, mut end) = (span.start, span.end);
        while pivot < end {
            if !row[pivot].is_zero() {
                end = end.max(self.ends[pivot]);
                self.ends[pivot] = end;
                let kept = &mut self.transposed.as_mut_slice()[pivot * size..][pivot..end];
                rotate(kept, &mut row[pivot..end]);
                self.work += (4 + (end - pivot) * size_of::<T>() / 32) as u64;
            }
            pivot += 1;
        }
    }

    /// The smallest singular value and its right singular vector, by inverse iteration.
    pub fn smallest_singular_pair(&mut self) -> (f64, DVector<T>) {
        const MAX_ITERATIONS: usize = 50;
        const CONVERGED: f64 = 1e-5;
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let start = DVector::from_fn(self.ends.len(), |_, _| random.random_range(-1.0..1.0));
        let mut vector = start.normalize().map(T::from_real);
        let mut value = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            self.solve_adjoint(vector.as_mut_slice());
            vector.normalize_mut();
            self.solve(vector.as_mut_slice());
            let previous = std::mem::replace(&mut value, vector.normalize_mut().recip());
            self.work += self
                .ends
                .iter()
                .zip(0..)
                .map(|(end, row)| 4 + (end - row) / 2)
                .sum::<usize>() as u64;
            if previous - value < CONVERGED * value {
                break;
            }
        }
        (value, vector)
    }

    /// From its diagonal on.
    fn row(&self, index: usize) -> &[T] {
        &self.transposed.as_slice()[index * self.ends.len()..][index..self.ends[index]]
    }

    fn solve_adjoint(&self, vector: &mut [T]) {
        for index in 0..vector.len() {
            let row = self.row(index);
            let solved = vector[index].unscale(row[0].real());
            vector[index] = solved;
            for (later, entry) in vector[index + 1..].iter_mut().zip(&row[1..]) {
                *later -= entry.conjugate() * solved;
            }
        }
    }

    fn solve(&self, vector: &mut [T]) {
        for index in (0..vector.len()).rev() {
            let row = self.row(index);
            let later = row[1..].iter().zip(&vector[index + 1..]);
            let rest = later.fold(vector[index], |rest, (&entry, &solved)| {
                rest - entry * solved
            });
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
        (*a, *b) = (
            a.scale(cosine) + sine.conjugate() * *b,
            b.scale(cosine) - sine * *a,
        );
    }
    (kept[0], incoming[0]) = (T::from_real(length), T::zero());
}
