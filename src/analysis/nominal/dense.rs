//! The dense linear algebra, by faer. Its low-level calls let each one choose its threads, and they
//! take only `f64`, because each further scalar type is slow to compile.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::prelude::default;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use nalgebra::Complex;

/// A second thread pays from about this many multiplications on.
const MIN_PARALLEL: usize = 400_000_000;

/// The number of threads changes the rounding, so it never depends on the number of cores.
fn threads(multiplications: usize) -> Par {
    if multiplications < MIN_PARALLEL {
        Par::Seq
    } else {
        Par::rayon(2)
    }
}

pub(super) fn product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut result = Mat::zeros(left.nrows(), right.ncols());
    let par = threads(left.nrows() * left.ncols() * right.ncols());
    matmul(result.as_mut(), Accum::Replace, left, right, 1.0, par);
    result
}

/// L^-1 `columns`, where L L^T = `gram`. Returns `None` unless that is positive definite.
pub(super) fn whiten(mut gram: Mat<f64>, mut columns: Mat<f64>) -> Option<Mat<f64>> {
    let (size, par) = (gram.nrows(), threads(gram.nrows().pow(3)));
    let mut memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(size, par, default()));
    let stack = MemStack::new(&mut memory);
    cholesky_in_place(gram.as_mut(), default(), par, stack, default()).ok()?;
    solve_lower_triangular_in_place(gram.as_ref(), columns.as_mut(), par);
    Some(columns)
}

/// The eigenvalues. Also writes the eigenvectors, if there is a place for them.
pub(super) fn symmetric_eigen(
    matrix: MatRef<f64>,
    vectors: Option<MatMut<f64>>,
) -> Option<Vec<f64>> {
    let (size, par) = (matrix.nrows(), threads(matrix.nrows().pow(3)));
    if size == 0 {
        return Some(Vec::new());
    }
    let scratch =
        evd::self_adjoint_evd_scratch::<f64>(size, ComputeEigenvectors::Yes, par, default());
    let (mut values, mut memory) = (Diag::zeros(size), MemBuffer::new(scratch));
    let stack = MemStack::new(&mut memory);
    evd::self_adjoint_evd(matrix, values.as_mut(), vectors, par, stack, default()).ok()?;
    Some(values.column_vector().iter().copied().collect())
}

/// The eigenvalues and the right eigenvectors. The first of a conjugate pair has its vector's real
/// part in its own column, and the imaginary part in the next.
pub(super) fn general_eigen(matrix: MatRef<f64>) -> Option<(Vec<Complex<f64>>, Mat<f64>)> {
    let (size, par) = (matrix.nrows(), threads(matrix.nrows().pow(3)));
    let (left, right) = (ComputeEigenvectors::No, ComputeEigenvectors::Yes);
    let mut memory = MemBuffer::new(evd::evd_scratch::<f64>(size, left, right, par, default()));
    let (mut real, mut imaginary) = (Diag::zeros(size), Diag::zeros(size));
    let mut vectors = Mat::zeros(size, size);
    let (stack, right) = (MemStack::new(&mut memory), Some(vectors.as_mut()));
    let (re, im) = (real.as_mut(), imaginary.as_mut());
    evd::evd_real(matrix, re, im, None, right, par, stack, default()).ok()?;
    let values = (0..size).map(|at| Complex::new(real[at], imaginary[at]));
    Some((values.collect(), vectors))
}
