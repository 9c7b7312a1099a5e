//! Methods for the common case in which `strong` is plain zero forcing on the robots: a forced
//! robot with exactly one unforced listener forces that listener.

mod branches;
mod graph;
mod marking;

pub(super) use branches::Branches;
pub(super) use graph::ForcingGraph;
pub(super) use marking::Marking;
