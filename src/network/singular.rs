//! Tells singular weights from invertible ones, although their entries are rounded.

use nalgebra::DMatrix;
use petgraph::algo::maximum_matching;
use petgraph::graph::UnGraph;

use super::{Gain, Model};

/// Rounding can explain a singular value up to this share of the largest. The rounded entries of a
/// projection are invertible in exact arithmetic, and must not count as invertible.
const ROUNDING: f64 = 1e-10;

/// A term is small if it is below this share of the weight's largest entry.
const SMALL: f64 = 1e-3;

/// Whether a d x d matrix is invertible by a margin that rounding cannot explain.
pub(super) fn is_invertible(d: usize, matrix: &[f64]) -> bool {
    numerical_rank(d, matrix, ROUNDING) == d
}

/// A weight before anything was dropped from it, and the gain that is left.
pub(super) struct ReportedWeight<'a> {
    pub matrix: &'a [f64],
    pub all_terms: &'a [(usize, f64)],
    pub gain: &'a Gain,
}

impl ReportedWeight<'_> {
    /// Whether the weight is singular, or close to it, in a way that its pattern hides.
    ///
    /// A bearing t radians off an axis has the singular weight `[[t², -t], [-t, 1]]`. For a small
    /// t, `zero_tolerance` or the robot's own rounding turns t² into zero. The pattern is then
    /// triangular, and forcing would take the weight for an invertible one.
    pub fn is_nearly_singular(&self, model: &Model) -> bool {
        let d = model.state_dimension();
        let size = largest(self.matrix);
        let dropped = self.gain.dropped_norm();
        let may_have_lost_a_term =
            dropped > ROUNDING * size || self.has_term_below(SMALL * size, model);
        if self.gain.is_zero() || !may_have_lost_a_term {
            return false;
        }
        // The upper limit keeps the identity invertible under any tolerance.
        let tolerance = (d as f64 * model.zero_tolerance()).clamp(ROUNDING, 0.5);
        let rank = numerical_rank(d, self.matrix, tolerance);
        // With gains near the tolerance so much is dropped that the pattern shows another bearing.
        rank < d && (dropped > SMALL * size || rank < structural_rank(self.gain, model))
    }

    /// Looks at each entry of each layer, since a basis matrix can be a rounded bearing too.
    fn has_term_below(&self, limit: f64, model: &Model) -> bool {
        self.all_terms.iter().any(|&(layer, coefficient)| {
            let mut entries = model.layer_entries(layer).iter();
            entries.any(|entry| (coefficient * entry.value).abs() < limit)
        })
    }
}

/// The number of singular values above `tolerance` times the largest. Zero if they are not found.
fn numerical_rank(d: usize, matrix: &[f64], tolerance: f64) -> usize {
    const MAX_SWEEPS: usize = 10_000;
    let size = largest(matrix);
    if size == 0.0 {
        return 0;
    }
    let svd = (DMatrix::from_row_slice(d, d, matrix) / size).try_svd(
        false,
        false,
        f64::EPSILON,
        MAX_SWEEPS,
    );
    svd.map_or(0, |svd| svd.rank(tolerance * svd.singular_values.max()))
}

/// The highest rank of any matrix with entries only where the gain has terms. It is the size of
/// the largest matching of rows to columns.
fn structural_rank(gain: &Gain, model: &Model) -> usize {
    let d = model.state_dimension();
    let entries = gain.layers().flat_map(|layer| model.layer_entries(layer));
    let edges = entries.map(|entry| (entry.row as u32, (d + entry.column) as u32));
    maximum_matching(&UnGraph::<(), ()>::from_edges(edges)).len()
}

fn largest(matrix: &[f64]) -> f64 {
    matrix.iter().fold(0.0, |size, entry| entry.abs().max(size))
}
