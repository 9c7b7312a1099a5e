//! Controllability at the nominal weights: an exact rank, and a margin against rounded input.
//!
//! `rank` works modulo a prime. `margin` and `criterion` test one eigenvalue at a time through
//! `modes`, which tries the cheap `bounds` from the eigenvectors before a factorization in `band`.

mod band;
mod bounds;
mod counter;
mod criterion;
mod dense;
mod field;
mod margin;
mod modes;
mod qr;
mod rank;
mod spectrum;
mod system;
mod wiedemann;

pub(super) use criterion::Nominal;
pub(super) use margin::{margin, margin_threshold};
pub(super) use rank::nominal_rank;

/// The most states, n d, for which [`Guarantee::Nominal`](super::Guarantee::Nominal) is tested.
/// Where every weight is a multiple of the identity, each robot counts as one state.
pub const MAX_NOMINAL_STATES: usize = 1500;

/// The most states for which the nominal rank is computed, counted in the same way.
pub const MAX_RANK_STATES: usize = MAX_NOMINAL_STATES;

/// A margin up to this could come from rounding in the weights, so `nominal` needs more.
pub const MARGIN_THRESHOLD: f64 = 1e-10;

/// Why there is no rank or no margin. What was not computed never counts as holding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotComputed {
    /// There are no nominal weights to compute with.
    #[error("a link is pattern_only, so there are no nominal weights")]
    PatternOnly,
    /// The computation would take too long.
    #[error("the network has {states} states, and the limit is {limit}")]
    TooLarge {
        /// The network's n d.
        states: usize,
        /// [`MAX_NOMINAL_STATES`], unless the caller set a lower one.
        limit: usize,
    },
    /// The margin needs the eigenvalues, and the iteration for them failed.
    #[error("the eigenvalues of the system matrix did not converge")]
    NoConvergence,
    /// Only the structure was asked for.
    #[error("only the structure was checked")]
    Skipped,
    /// The eigenvectors are nearly dependent, as a double integrator's are, so each mode needs a
    /// factorization of its own. The network is too large for that.
    #[error(
        "the system matrix has nearly dependent eigenvectors, and too many states to test each mode"
    )]
    IllConditioned,
}
