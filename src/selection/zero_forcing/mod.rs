//! Methods for the common case in which `strong` is plain zero forcing on the robots: a marked
//! robot with exactly one unmarked listener forces that listener, which is then marked too.

mod bound;
mod branches;
mod greedy;
mod marking;
mod prune;
#[cfg(test)]
mod tests;

pub(super) use bound::{fewest_listeners, lower_bound};
pub(super) use branches::Branches;
pub(super) use greedy::greedy_deepest_first;
pub(super) use marking::Marking;
pub(super) use prune::prune_in_order_of_need;

/// From this many leaders on, `minimal` uses [`greedy_deepest_first`] and [`prune_in_order_of_need`].
pub(super) const MANY_LEADERS: usize = 1_000;
