//! Controllability at the nominal weights: an exact rank, and a margin against rounded input.

mod criterion;
mod field;
mod margin;
mod rank;
mod singular;
mod spectrum;

pub(super) use criterion::Nominal;
pub(super) use margin::margin;
pub(super) use rank::nominal_rank;

use crate::network::Network;

/// The most states, n d, for which the nominal rank is computed.
pub const MAX_RANK_STATES: usize = 1000;

/// The most states for which the margin is computed, and so for which `nominal` can hold.
pub const MAX_NOMINAL_STATES: usize = 300;

/// A margin up to this could come from rounding in the weights, so `nominal` needs more.
pub const MARGIN_THRESHOLD: f64 = 1e-10;

/// Why there is no rank or no margin. What was not computed never counts as holding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotComputed {
    /// There are no nominal weights to compute with.
    #[error("a link is pattern_only, so there are no nominal weights")]
    PatternOnly,
    /// The work would take too long.
    #[error("the network has {states} states, and the limit is {limit}")]
    TooLarge {
        /// The network's n d.
        states: usize,
        /// [`MAX_RANK_STATES`] or [`MAX_NOMINAL_STATES`].
        limit: usize,
    },
    /// The margin needs the eigenvalues, and the iteration for them failed.
    #[error("the eigenvalues of the system matrix did not converge")]
    NoConvergence,
    /// Only the structure was asked for.
    #[error("only the structure was checked")]
    Skipped,
}

fn require_computable(network: &Network, limit: usize) -> Result<(), NotComputed> {
    let states = network.state_count();
    if network.links().any(|link| link.gain.is_pattern_only()) {
        Err(NotComputed::PatternOnly)
    } else if states > limit {
        Err(NotComputed::TooLarge { states, limit })
    } else {
        Ok(())
    }
}

/// Calls `add(row, column, coefficient, entry)` for each product that the system matrix is a sum
/// of. The factors stay apart, so that exact arithmetic can convert them before any rounding.
fn for_each_term(network: &Network, mut add: impl FnMut(usize, usize, f64, f64)) {
    let model = network.model();
    let d = model.state_dimension();
    for first in (0..network.state_count()).step_by(d) {
        for (at, &entry) in model.dynamics().iter().enumerate() {
            add(first + at / d, first + at % d, 1.0, entry);
        }
    }
    for link in network.links() {
        let (speaker, listener) = (link.from.get() * d, link.to.get() * d);
        for &(layer, coefficient) in link.gain.terms() {
            for entry in model.layer_entries(layer) {
                let row = listener + entry.row;
                add(row, speaker + entry.column, coefficient, entry.value);
                add(row, listener + entry.column, -coefficient, entry.value);
            }
        }
    }
}
