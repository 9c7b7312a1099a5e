//! The eigenvalues at which the margin is measured.

use nalgebra::{Complex, ComplexField, DMatrix, DVector};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// What rounding may do to a matrix of norm one in an eigenvalue computation, generously.
const BACKWARD_ERROR: f64 = 1e-12;

/// Eigenvalues this close give the same margin, to well within its threshold.
const SAME_POINT: f64 = 1e-13;

const SWEEPS_PER_ROW: usize = 100;

/// The distinct eigenvalues of a matrix of norm at most one, with one of each conjugate pair.
/// Returns `None` if the iteration fails.
pub(super) fn distinct_eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    let mut found = Vec::new();
    for block in irreducible_blocks(matrix) {
        if (&block - block.transpose()).amax() <= f64::EPSILON {
            found.extend(symmetric_eigenvalues(block)?.iter().map(Complex::from));
        } else {
            let scattered = general_eigenvalues(&block)?;
            found.extend(cluster_centres(&scattered));
            found.extend(scattered);
        }
    }
    let mut distinct: Vec<Complex<f64>> = Vec::new();
    for mut value in found {
        value.im = if value.im.abs() < SAME_POINT {
            0.0
        } else {
            value.im.abs()
        };
        if distinct
            .iter()
            .all(|known| (known - value).modulus() > SAME_POINT)
        {
            distinct.push(value);
        }
    }
    Some(distinct)
}

/// The largest singular value.
pub(super) fn spectral_norm(matrix: &DMatrix<f64>) -> Option<f64> {
    Some(symmetric_eigenvalues(matrix.tr_mul(matrix))?.max().sqrt())
}

/// The diagonal blocks of the block-triangular form. Taken apart, the repeated eigenvalues of a
/// one-way chain of robots come out exactly.
fn irreducible_blocks(matrix: &DMatrix<f64>) -> impl Iterator<Item = DMatrix<f64>> {
    let size = matrix.nrows() as u32;
    let pairs = (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    let edges = pairs
        .filter(|&(row, column)| row == column || matrix[(row as usize, column as usize)] != 0.0);
    let components = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
    components.into_iter().map(|nodes| {
        let states: Vec<usize> = nodes.iter().map(|node| node.index()).collect();
        matrix.select_rows(&states).select_columns(&states)
    })
}

fn symmetric_eigenvalues(matrix: DMatrix<f64>) -> Option<DVector<f64>> {
    let size = matrix.nrows();
    // nalgebra's test of convergence is relative to the diagonal, so keep that away from zero.
    let shift = 2.0 * matrix.norm();
    let shifted = matrix + DMatrix::identity(size, size) * shift;
    let values = shifted
        .try_symmetric_eigen(f64::EPSILON, SWEEPS_PER_ROW * size)?
        .eigenvalues;
    values
        .iter()
        .all(|value| value.is_finite())
        .then(|| values.add_scalar(-shift))
}

/// nalgebra's QR iteration can stall on a matrix as regular as a ring's. A random reflection
/// hides the regularity and keeps the eigenvalues.
fn general_eigenvalues(matrix: &DMatrix<f64>) -> Option<Vec<Complex<f64>>> {
    const SHIFT: f64 = 2.0;
    let size = matrix.nrows();
    let identity = DMatrix::identity(size, size);
    let mut random = Pcg64Mcg::seed_from_u64(0);
    [1.0, 4.0, 16.0, 64.0].into_iter().find_map(|slack| {
        let normal = DVector::from_fn(size, |_, _| random.random_range(-1.0..1.0)).normalize();
        let mirror: DMatrix<f64> = &identity - 2.0 * &normal * normal.transpose();
        let similar: DMatrix<f64> = &mirror * matrix * &mirror + &identity * SHIFT;
        let (q, t) = similar
            .clone()
            .try_schur(slack * f64::EPSILON, SWEEPS_PER_ROW * size)?
            .unpack();
        let is_faithful = (&q * &t * q.transpose() - similar).norm() < BACKWARD_ERROR * size as f64;
        is_faithful.then(|| diagonal_block_eigenvalues(&(t - &identity * SHIFT)))
    })
}

/// Reads a real Schur form, whose diagonal blocks are 1 x 1 or 2 x 2.
fn diagonal_block_eigenvalues(t: &DMatrix<f64>) -> Vec<Complex<f64>> {
    let mut values = Vec::with_capacity(t.nrows());
    while values.len() < t.nrows() {
        let (i, j) = (values.len(), values.len() + 1);
        if j == t.nrows() || t[(j, i)] == 0.0 {
            values.push(Complex::from(t[(i, i)]));
        } else {
            let (mean, half_gap) = ((t[(i, i)] + t[(j, j)]) / 2.0, (t[(i, i)] - t[(j, j)]) / 2.0);
            let root = Complex::from(half_gap * half_gap + t[(i, j)] * t[(j, i)]).sqrt();
            values.extend([mean + root, mean - root]);
        }
    }
    values
}

/// Rounding scatters an eigenvalue with a Jordan block of size k by about the k-th root of the
/// error, which would lift a margin of zero far over the threshold. The mean of the scattered
/// values stays accurate, so the mean of each such cluster is measured too.
fn cluster_centres(values: &[Complex<f64>]) -> Vec<Complex<f64>> {
    const WIDEST_GAP: f64 = 0.05;
    const LARGEST_MOMENT: f64 = 1e-9;
    let pairs = (0..values.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let mut gaps: Vec<_> = pairs
        .map(|(i, j)| ((values[i] - values[j]).modulus(), i, j))
        .filter(|&(gap, ..)| gap < WIDEST_GAP)
        .collect();
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut clusters = UnionFind::new(values.len());
    let mut centres = Vec::new();
    for (_, i, j) in gaps {
        if clusters.union(i, j) {
            let members = (0..values.len()).filter(|&other| clusters.equiv(i, other));
            let members: Vec<Complex<f64>> = members.map(|member| values[member]).collect();
            let centre = members.iter().sum::<Complex<f64>>() / members.len() as f64;
            // The second moment of a scattered eigenvalue vanishes, as that of a regular polygon
            // does. That of distinct eigenvalues that merely lie close does not.
            let moment: Complex<f64> = members.iter().map(|value| (value - centre).powi(2)).sum();
            if moment.modulus() < LARGEST_MOMENT {
                centres.push(centre);
            }
        }
    }
    centres
}
