//! One eigendecomposition of the system matrix, which serves every leader set.

use std::ops::Range;

use faer::Mat;
use itertools::iproduct;
use nalgebra::{Complex, ComplexField};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::dense::{general_eigen, product, symmetric_eigen, whiten};

/// Eigenvectors with a larger residual than this are not used.
const MAX_RESIDUAL: f64 = 1e-10;

/// Condition numbers come from a Gram matrix, so larger ones than this may be underestimated.
const MAX_CONDITION: f64 = 1e5;

/// The eigenvalues and left eigenvectors of the system matrix, scaled to norm one.
pub(super) struct Spectrum {
    /// What the matrix was divided by.
    pub norm: f64,
    pub is_symmetric: bool,
    /// Conjugates are adjacent.
    pub values: Vec<Complex<f64>>,
    /// Where a defective eigenvalue may lie. See [`cluster_centres`].
    pub centres: Vec<Complex<f64>>,
    /// Unit vectors, one a column. A conjugate pair shares two: the real and the imaginary part.
    pub vectors: Mat<f64>,
    /// By eigenvalue: the columns of its vector.
    columns: Vec<Range<usize>>,
    /// The norm of all residuals together, generously. Infinite if the vectors are of no use.
    pub residual: f64,
    /// By eigenvalue: its condition number. `None` if the vectors are nearly dependent.
    pub conditions: Option<Vec<f64>>,
}

impl Spectrum {
    /// Takes the transpose of the system matrix. Returns `None` if the iteration fails.
    pub fn new(mut matrix: Mat<f64>) -> Option<Self> {
        let size = matrix.nrows();
        let is_symmetric = (&matrix - matrix.transpose()).norm_max() <= f64::EPSILON;
        let (mut values, centres, mut vectors, squares);
        if is_symmetric {
            vectors = Mat::zeros(size, size);
            let real = symmetric_eigen(matrix.as_ref(), Some(vectors.as_mut()))?;
            squares = real.iter().map(|value| value * value).collect();
            (values, centres) = (real.into_iter().map(Complex::from).collect(), Vec::new());
        } else {
            (values, centres, vectors) = eigen_by_blocks(&matrix)?;
            squares = symmetric_eigen(product(matrix.transpose(), matrix.as_ref()).as_ref(), None)?;
        }
        let largest = squares.into_iter().reduce(f64::max).map(f64::sqrt);
        let norm = largest.filter(|&norm| norm > 0.0).unwrap_or(1.0);
        matrix /= norm;
        values.iter_mut().for_each(|value| *value /= norm);

        let mut columns = Vec::with_capacity(size);
        while let Some(value) = values.get(columns.len()) {
            let width = if value.im == 0.0 { 1 } else { 2 };
            let mut vector = vectors.subcols_mut(columns.len(), width);
            vector /= vector.norm_l2();
            columns.extend(vec![columns.len()..columns.len() + width; width]);
        }
        let mut spectrum = Self {
            norm,
            is_symmetric,
            values,
            centres: centres.iter().map(|centre| centre / norm).collect(),
            vectors,
            columns,
            residual: f64::INFINITY,
            conditions: None,
        };
        let residual = spectrum.estimate_residual(&matrix);
        if residual <= MAX_RESIDUAL {
            spectrum.residual = residual;
            spectrum.conditions = spectrum.condition_numbers();
        } else if is_symmetric || !spectrum.matches_trace(&matrix) {
            return None;
        }
        Some(spectrum)
    }

    /// The squared length of an eigenvector on these states.
    pub fn share(&self, eigenvalue: usize, states: impl Iterator<Item = usize> + Clone) -> f64 {
        let on_states = |column| {
            let entries = self.vectors.col_as_slice(column);
            states.clone().map(move |state| entries[state].powi(2))
        };
        self.columns[eigenvalue].clone().flat_map(on_states).sum()
    }

    /// Tests the decomposition on a random mix of the vectors, so that no claim rests on the solver
    /// being right. The vectors of a symmetric matrix must be orthogonal as well.
    fn estimate_residual(&self, matrix: &Mat<f64>) -> f64 {
        const SAFETY_FACTOR: f64 = 8.0;
        let size = matrix.nrows();
        let mut random = Pcg64Mcg::seed_from_u64(0);
        let mix = Mat::from_fn(size, 2, |_, _| random.random_range(-1.0..1.0));
        let scaled = Mat::from_fn(size, 2, |row, probe| {
            let (value, pair) = (self.values[row], &self.columns[row]);
            value.re * mix[(row, probe)] + value.im * mix[(pair.start + pair.end - 1 - row, probe)]
        });
        let vectors = self.vectors.as_ref();
        let mixed = product(vectors, mix.as_ref());
        let image = product(matrix.as_ref(), mixed.as_ref());
        let mut error = (image - product(vectors, scaled.as_ref())).norm_l2();
        if self.is_symmetric {
            error += (product(vectors.transpose(), mixed.as_ref()) - mix).norm_max();
        }
        SAFETY_FACTOR * (error + f64::EPSILON)
    }

    /// The eigenvectors of a long one-way chain overflow, and faer does not report an iteration
    /// that failed. Eigenvalues without usable vectors are therefore tested another way: their
    /// squares must sum to the trace of the squared matrix.
    fn matches_trace(&self, matrix: &Mat<f64>) -> bool {
        let sum: Complex<f64> = self.values.iter().map(|value| value * value).sum();
        let pairs = iproduct!(0..matrix.nrows(), 0..matrix.ncols());
        let trace: f64 = pairs.map(|(i, j)| matrix[(i, j)] * matrix[(j, i)]).sum();
        (sum - trace).modulus() <= MAX_RESIDUAL
    }

    /// The lengths of the rows of the inverse of the matrix of eigenvectors.
    fn condition_numbers(&self) -> Option<Vec<f64>> {
        let size = self.values.len();
        if self.is_symmetric {
            return Some(vec![1.0; size]);
        }
        let gram = product(self.vectors.transpose(), self.vectors.as_ref());
        let inverse = whiten(gram, Mat::identity(size, size))?;
        let length = |pair: &Range<usize>| {
            inverse.subcols(pair.start, pair.len()).norm_l2() / pair.len() as f64
        };
        (inverse.norm_l2() <= MAX_CONDITION).then(|| self.columns.iter().map(length).collect())
    }
}

type Points = Vec<Complex<f64>>;

/// The eigenvalues, the centres of their clusters and the eigenvectors. The matrix is put in
/// block-triangular order, which the QR iteration keeps, so that the repeated eigenvalues of a
/// one-way chain of robots come out exactly.
fn eigen_by_blocks(matrix: &Mat<f64>) -> Option<(Points, Points, Mat<f64>)> {
    let size = matrix.nrows();
    let pairs = iproduct!(0..size as u32, 0..size as u32);
    let edges = pairs.filter(|&(j, i)| i == j || matrix[(i as usize, j as usize)] != 0.0);
    let blocks = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
    let order: Vec<usize> = blocks.iter().flatten().map(|node| node.index()).collect();
    let ordered = Mat::from_fn(size, size, |i, j| matrix[(order[i], order[j])]);
    let (values, ordered_vectors) = general_eigen(ordered.as_ref())?;

    let (mut centres, mut rest) = (Vec::new(), &values[..]);
    for block in &blocks {
        centres.extend(cluster_centres(rest.split_off(..block.len())?));
    }
    let mut places: Vec<usize> = (0..size).collect();
    places.sort_unstable_by_key(|&place| order[place]);
    let vectors = Mat::from_fn(size, size, |i, j| ordered_vectors[(places[i], j)]);
    Some((values, centres, vectors))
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
