//! Bounds on the margin of a mode from the eigenvectors, at a small part of a factorization's cost.

use faer::Mat;
use nalgebra::Complex;

use super::band::Excitation;
use super::counter::{StepCounter, Stopped};
use super::dense::{product, whiten};
use super::qr::TriangularFactor;
use super::spectrum::Spectrum;

/// Eigenvalues this near to a mode are treated together with it.
const NEAR: f64 = 1e-6;

/// The eigenvalues near a point.
pub(super) fn cluster(spectrum: &Spectrum, point: Complex<f64>) -> Vec<usize> {
    let is_near = |&at: &usize| (spectrum.values[at] - point).norm_sqr() <= NEAR * NEAR;
    (0..spectrum.values.len()).filter(is_near).collect()
}

/// Bounds for all eigenvalues at once, from one product of a matrix and a vector.
///
/// Let c_i be the length of eigenvector i on the leaders' states. That vector itself shows that the
/// margin at s_i is at most c_i. A vector that is shorter on those states must contain other
/// eigenvectors. If its residual under M - s_i I is r, it contains at most r w_ij of vector j, where
/// w_ij = condition_j / |s_i - s_j|. So the margin is at least c_i / (1 + sum of w_ij (c_i + c_j)).
/// The sum is doubled to allow for the error of the decomposition.
pub(super) struct Bounds {
    /// Column i holds w_ij.
    weights: Mat<f64>,
    /// By eigenvalue: the sum of its weights, unless that is too large for the bound to be valid.
    sums: Vec<Option<f64>>,
}

impl Bounds {
    pub fn new(spectrum: &Spectrum) -> Self {
        let (values, size) = (&spectrum.values, spectrum.values.len());
        let Some(conditions) = &spectrum.conditions else {
            let (weights, sums) = (Mat::zeros(size, 0), vec![None; size]);
            return Self { weights, sums };
        };
        let weights = Mat::from_fn(size, size, |j, i| match i == j {
            true => 0.0,
            false => conditions[j] / (values[i] - values[j]).norm_sqr().sqrt().max(f64::EPSILON),
        });
        // The decomposition is exact for a matrix this far from the real one.
        let squares = conditions.iter().map(|condition| condition * condition);
        let error = spectrum.residual * squares.sum::<f64>().sqrt();
        let sums = weights.col_iter().map(|column| column.sum());
        let sums = Vec::from_iter(sums.map(|sum| (error * sum <= 0.5).then_some(sum)));
        Self { weights, sums }
    }

    /// Whether the eigenvalue is simple, and far enough from the others to have a lower bound.
    pub fn is_isolated(&self, eigenvalue: usize) -> bool {
        self.sums[eigenvalue].is_some()
    }

    /// By eigenvalue: a lower and an upper bound on its margin. `inputs` are the leaders' states.
    pub fn evaluate(&self, spectrum: &Spectrum, inputs: &[usize]) -> Vec<(f64, f64)> {
        let length = |at, _| spectrum.share(at, inputs.iter().copied()).sqrt();
        let lengths = Mat::from_fn(self.sums.len(), 1, length);
        let mixed = product(self.weights.transpose(), lengths.as_ref());
        let bounds = self.sums.iter().enumerate().map(|(at, sum)| {
            let (length, error) = (lengths[(at, 0)], spectrum.residual);
            let lower = sum.map(|sum| length / (1.0 + 2.0 * (mixed[(at, 0)] + length * sum)));
            (lower.unwrap_or(0.0) - error, (length + error).min(1.0))
        });
        bounds.collect()
    }
}

/// A lower bound on the margin of a symmetric matrix at `point`, in O(n p^2) for p inputs. Returns
/// `None` unless it is above `enough` or is the margin itself, as it is whenever the margin is much
/// smaller than the gap around the point's cluster.
///
/// In the basis of eigenvectors, M - s I is a diagonal matrix D and B is a matrix C^T. Minimizing
/// over the part of a direction outside the cluster leaves the small matrix
/// `[D_near; (I + H H^T)^(-1/2) C_near]`, where H = C_far D_far^-1.
pub(super) fn measure_symmetric(
    spectrum: &Spectrum,
    point: f64,
    inputs: &[usize],
    enough: f64,
    steps: &StepCounter,
) -> Result<Option<Excitation>, Stopped> {
    let (vectors, size, count) = (&spectrum.vectors, spectrum.values.len(), inputs.len());
    steps.add(200 + size * (count + 2) + size * count * count / 40)?;
    let near = cluster(spectrum, point.into());
    let offset = |at: usize| spectrum.values[at].re - point;
    let mut scales: Vec<f64> = (0..size).map(|at| offset(at).recip()).collect();
    near.iter().for_each(|&at| scales[at] = 0.0);

    let far = Mat::from_fn(count, size, |i, j| vectors[(inputs[i], j)] * scales[j]);
    let gram = product(far.as_ref(), far.transpose()) + Mat::<f64>::identity(count, count);
    let driven = Mat::from_fn(count, near.len(), |i, j| vectors[(inputs[i], near[j])]);
    let Some(driven) = whiten(gram, driven) else {
        return Ok(None);
    };
    let mut factor = TriangularFactor::new(near.iter().map(|&at| offset(at)), steps);
    for row in driven.row_iter() {
        factor.append_row(0, row.iter().copied().collect())?;
    }
    let (upper, mix) = factor.smallest_singular_pair()?;

    // A unit direction has at most margin / upper inside the cluster, and margin / gap outside.
    let inverse_gap = scales.iter().fold(0.0, |most, scale| scale.abs().max(most));
    let margin = upper.recip().hypot(inverse_gap).recip();
    let entry = |state| -> f64 {
        let parts = near.iter().zip(&mix);
        parts.map(|(&at, part)| vectors[(state, at)] * part).sum()
    };
    let is_usable = margin > enough || margin > 0.9999 * upper || upper == 0.0;
    Ok(is_usable.then(|| Excitation {
        margin,
        shares: (0..size).map(|state| entry(state).powi(2)).collect(),
    }))
}
