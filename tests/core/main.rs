//! Networks, analysis and selection, with no files and no ROS in the way.

#[path = "../support/mod.rs"]
mod support;

mod analysis_properties;
mod bearings;
mod cases;
mod counterexamples;
mod in_place;
mod large_networks;
mod minimum;
mod nearly_singular;
mod networks;
mod selection_examples;
mod selection_properties;
