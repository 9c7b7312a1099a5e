//! How large a margin `nominal` needs.

use super::MARGIN_THRESHOLD;
use crate::network::Network;

/// With every robot leading the margin is one, and `nominal` holds whatever was dropped.
const MAX_THRESHOLD: f64 = 0.999;

/// A margin up to this could come from rounding, or from what was dropped from the weights.
///
/// What was dropped moves both the system matrix and the eigenvalues at which the margin is
/// measured, so it counts twice.
pub(super) fn margin_threshold(network: &Network) -> f64 {
    let dropped = dropped_norm(network);
    if dropped == 0.0 {
        return MARGIN_THRESHOLD;
    }
    (MARGIN_THRESHOLD + 2.0 * dropped / largest_entry(network)).min(MAX_THRESHOLD)
}

/// An upper bound on the spectral norm of all that was dropped from the system matrix. This is
/// Schur's bound: the geometric mean of the largest row sum and the largest column sum.
fn dropped_norm(network: &Network) -> f64 {
    let mut columns = vec![0.0; network.robot_count()];
    let mut largest_row: f64 = 0.0;
    for listener in network.indices() {
        // A weight appears in two blocks of its listener's row: the speaker's, and its own.
        let mut own = 0.0;
        for (speaker, gain) in network.reported_by(listener) {
            columns[speaker.get()] += gain.dropped_norm();
            own += gain.dropped_norm();
        }
        columns[listener.get()] += own;
        largest_row = largest_row.max(2.0 * own);
    }
    largest_row.sqrt() * columns.into_iter().fold(0.0, f64::max).sqrt()
}

/// The largest entry of any weight or of the dynamics: a lower bound on the system matrix's norm.
fn largest_entry(network: &Network) -> f64 {
    let model = network.model();
    let weights = network.links().flat_map(|link| link.gain.matrix(model));
    let entries = weights.chain(model.dynamics().iter().copied());
    entries.map(f64::abs).fold(0.0, f64::max)
}
