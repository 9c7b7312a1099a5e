//! Continues the local search of `minimal`, for networks too large to solve exactly.

use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashSet;

use super::problem::{Engine, Problem};
use crate::analysis::nearest;
use crate::network::RobotIndex;
use crate::selection::exchange::shrink;

/// A step exchanges the leaders among this many robots, with this much work for each leader.
const NEIGHBOURHOOD: usize = 100;
const WORK_PER_LEADER: u64 = 200_000;

/// Looks for a smaller set, and proves nothing.
pub(super) struct Exchange(pub Pcg64Mcg);

impl Engine for Exchange {
    fn run(&mut self, problem: &mut Problem) {
        while !problem.is_turn_over()
            && let Some(&centre) = problem.best().choose(&mut self.0)
        {
            let near = FxHashSet::from_iter(nearest(problem.network(), &[centre], NEIGHBOURHOOD));
            let (group, others): (Vec<RobotIndex>, Vec<_>) =
                (problem.best().iter()).partition(|leader| near.contains(leader));
            let group = problem.search.with(&others, |search| {
                shrink(
                    search,
                    &group,
                    WORK_PER_LEADER * group.len() as u64,
                    &mut self.0,
                )
            });
            problem.offer([others, group].concat());
        }
    }
}
