//! Networks, analysis and selection, with no files and no ROS in the way.

#[path = "../support/mod.rs"]
mod support;

mod analysis_properties;
mod selection_properties;

use leader_selection::analysis::Guarantee;
use leader_selection::selection::{Algorithm, Options, Reduce};

fn papers_method(algorithm: Algorithm) -> Options {
    Options::default()
        .with_algorithm(algorithm)
        .with_guarantee(Guarantee::Symmetry)
        .with_reduce(Reduce::None)
}
