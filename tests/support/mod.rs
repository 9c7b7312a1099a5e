//! What tests and benchmarks share: networks to try, and plain versions to compare with.

#![allow(dead_code, reason = "each test binary and benchmark uses a part")]

pub mod families;
pub mod formations;
pub mod property;
pub mod random;
pub mod reference;
pub mod sketch;

use leader_selection::analysis::Guarantee;
use leader_selection::selection::{Algorithm, Options, Reduce};

/// Zhao's two phases and nothing more.
pub fn papers_method(algorithm: Algorithm) -> Options {
    Options::default()
        .with_algorithm(algorithm)
        .with_guarantee(Guarantee::Symmetry)
        .with_reduce(Reduce::None)
}
