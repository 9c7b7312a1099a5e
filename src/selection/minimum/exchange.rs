//! Continues the local search of `minimal`, for networks too large to solve exactly.

use rand::{SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashSet;

use super::Engine;
use crate::analysis::nearest;
use crate::selection::exchange::{OPS_PER_LEADER, shrink};

/// A step exchanges the leaders among this many robots.
const NEIGHBOURHOOD: usize = 100;

/// Looks for a smaller set around one random leader after another. It proves nothing.
pub(super) fn start<'a>() -> Engine<'a> {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    Box::new(move |problem| {
        while !problem.is_turn_over()
            && let Some(&centre) = problem.best().choose(&mut random)
        {
            let near = FxHashSet::from_iter(nearest(problem.network(), &[centre], NEIGHBOURHOOD));
            let (group, others): (Vec<_>, Vec<_>) =
                (problem.best().iter()).partition(|leader| near.contains(leader));
            let (search, ops) = (&mut problem.search, OPS_PER_LEADER * group.len() as u64);
            let group = search.with(&others, |search| shrink(search, &group, ops, &mut random));
            problem.offer([others, group].concat());
        }
        true
    })
}
