//! Tells singular weights from invertible ones, although their entries are rounded.

use nalgebra::DMatrix;
use petgraph::algo::maximum_matching;
use petgraph::graph::UnGraph;

use super::{Gain, Model};

/// Rounding can explain a singular value up to this share of the largest. The rounded entries of a
/// projection are invertible in exact arithmetic, and must not count as invertible.
const ROUNDING: f64 = 1e-10;

/// A part of a weight is small if it is below this share of the weight's largest entry.
const SMALL: f64 = 1e-3;

/// Whether a d x d matrix is invertible by a margin that rounding cannot explain.
pub(super) fn is_invertible(d: usize, matrix: &[f64]) -> bool {
    numerical_rank(d, matrix, ROUNDING) == d
}

/// Whether a weight is singular, or close to it, in a way that its pattern hides. `matrix` and
/// `coefficients` are the weight as it was reported, and `gain` is what was kept of it.
///
/// A bearing t radians off an axis has the singular weight `[[t², -t], [-t, 1]]`. For a small t,
/// `zero_tolerance` or the robot's own rounding turns t² into zero. The pattern is then triangular,
/// and forcing would take the weight for an invertible one.
pub(super) fn is_nearly_singular(
    model: &Model,
    matrix: &[f64],
    coefficients: &[(usize, f64)],
    gain: &Gain,
) -> bool {
    let (d, size, dropped) = (
        model.state_dimension(),
        largest(matrix),
        gain.dropped_norm(),
    );
    // A basis matrix can be a rounded bearing too, so each entry of each layer is tested.
    let has_small_entry = |&(layer, coefficient): &(usize, f64)| {
        let mut entries = model.layer_entries(layer).iter();
        entries.any(|entry| (coefficient * entry.value).abs() < SMALL * size)
    };
    let may_have_lost_entry = dropped > ROUNDING * size || coefficients.iter().any(has_small_entry);
    if gain.is_zero() || !may_have_lost_entry {
        return false;
    }
    // The upper limit keeps the identity invertible under any tolerance.
    let tolerance = (d as f64 * model.zero_tolerance()).clamp(ROUNDING, 0.5);
    let rank = numerical_rank(d, matrix, tolerance);
    // If a large share was dropped, as with gains near the tolerance, then the kept pattern is that
    // of another bearing, and its rank says nothing about this weight.
    rank < d && (dropped > SMALL * size || rank < structural_rank(gain, model))
}

/// The number of singular values above `tolerance` times the largest. Zero if they are not found.
fn numerical_rank(d: usize, matrix: &[f64], tolerance: f64) -> usize {
    const MAX_SWEEPS: usize = 10_000;
    let size = largest(matrix);
    if size == 0.0 {
        return 0;
    }
    let scaled = DMatrix::from_row_slice(d, d, matrix) / size;
    let svd = scaled.try_svd(false, false, f64::EPSILON, MAX_SWEEPS);
    svd.map_or(0, |svd| svd.rank(tolerance * svd.singular_values.max()))
}

/// The highest rank of any matrix with entries only where the gain's layers have them. It is the
/// size of the largest matching of rows to columns.
fn structural_rank(gain: &Gain, model: &Model) -> usize {
    let d = model.state_dimension();
    let entries = gain.layers().flat_map(|layer| model.layer_entries(layer));
    let edges = entries.map(|entry| (entry.row as u32, (d + entry.column) as u32));
    maximum_matching(&UnGraph::<(), ()>::from_edges(edges)).len()
}

fn largest(matrix: &[f64]) -> f64 {
    matrix.iter().fold(0.0, |size, entry| entry.abs().max(size))
}
