//! Tries every set of very few leaders.
//!
//! On a ring or a torus a leader or two nearly suffice. Forts are then half the network, and each
//! costs more to find than all the sets that it rules out cost to try.

use itertools::Itertools;

use super::{Engine, Problem};

const MAX_LEADERS: usize = 3;

/// None for zero forcing, where the wavefront does better.
pub(super) fn start<'a>(problem: &Problem<'a>) -> Option<Engine<'a>> {
    if problem.search.is_zero_forcing() {
        return None;
    }
    let candidates = problem.candidates().collect_vec();
    let sets_of = move |size| candidates.clone().into_iter().combinations(size).peekable();
    let (mut size, mut untried) = (0, sets_of(0));
    Some(Box::new(move |problem| {
        if size != problem.lower_bound() {
            size = problem.lower_bound();
            untried = sets_of(size);
        }
        while size <= MAX_LEADERS
            && !problem.is_turn_over()
            && let Some(leaders) = untried.next()
        {
            if problem.search.holds_with(&leaders) {
                problem.offer(leaders);
            } else if untried.peek().is_none() {
                problem.raise_lower_bound(size + 1);
            }
        }
        size <= MAX_LEADERS
    }))
}
