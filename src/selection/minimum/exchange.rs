//! Goes on with the local search of `minimal`, for networks too large to solve exactly.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::problem::{Engine, Problem};
use crate::selection::exchange::reduce_to_minimal;

/// Looks for a smaller set, and proves nothing.
pub(super) struct Exchange {
    random: Pcg64Mcg,
}

impl Exchange {
    pub fn new() -> Self {
        Self {
            random: Pcg64Mcg::seed_from_u64(0),
        }
    }
}

impl Engine for Exchange {
    fn run(&mut self, problem: &mut Problem) {
        while !problem.is_turn_over() {
            // Another starting point groups the leaders differently, and so makes other moves.
            let mut leaders = problem.best().to_vec();
            let start = self.random.random_range(0..leaders.len());
            leaders.rotate_left(start);
            let exchanged = reduce_to_minimal(&mut problem.search, &leaders);
            problem.offer(exchanged);
        }
    }
}
