//! Methods for the common case in which `strong` is plain zero forcing on the robots: a forced
//! robot with exactly one unforced listener forces that listener.

mod bound;
mod branches;
mod graph;
mod greedy;
mod marking;
mod prune;
#[cfg(test)]
mod tests;

pub(super) use bound::{fewest_listeners, lower_bound};
pub(super) use branches::Branches;
pub(super) use graph::ForcingGraph;
pub(super) use greedy::greedy_deepest_first;
pub(super) use marking::Marking;
pub(super) use prune::prune_in_order_of_need;
