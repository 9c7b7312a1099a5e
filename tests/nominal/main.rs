//! `nominal` on networks large enough for its bounds, its quick rank and its stops to take part.

#[path = "../support/mod.rs"]
mod support;

mod margin;
mod search;

use leader_selection::analysis::Guarantee;
use leader_selection::selection::Options;

fn nominal() -> Options {
    Options::default().with_guarantee(Guarantee::Nominal)
}
