//! The smallest forts seen, as bit sets. Each of several disjoint forts needs its own leader.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::network::RobotIndex;
use crate::selection::minimum::{Problem, forts::small_fort};
use crate::selection::zero_forcing::Marking;

/// A bit for each fort of the pool, smallest fort first.
pub(super) type FortSet = u128;

const POOL_SIZE: usize = FortSet::BITS as usize;

/// Forts are drawn in this fraction of each turn, up to this many in all.
const TURN_DIVISOR: u64 = 4;
const MAX_DRAWS: usize = 8 * POOL_SIZE;

pub(super) struct FortPool {
    /// Each with its size in front, to keep them in order of that.
    forts: BTreeSet<(usize, Vec<RobotIndex>)>,
    /// By robot: the forts that get a marked robot when it is enabled.
    met_by_enabling: Vec<FortSet>,
    /// By fort: the forts that share a robot with it, itself included.
    overlapping: Vec<FortSet>,
    draws: usize,
    random: Pcg64Mcg,
}

impl FortPool {
    pub fn new() -> Self {
        Self {
            forts: BTreeSet::new(),
            met_by_enabling: Vec::new(),
            overlapping: Vec::new(),
            draws: 0,
            random: Pcg64Mcg::seed_from_u64(0),
        }
    }

    /// Spends part of the turn on finding smaller forts. Earlier [`FortSet`]s lose their meaning.
    pub fn gather(&mut self, problem: &mut Problem, marking: &Marking) {
        let end = problem.ops() + problem.ops_left_in_turn() / TURN_DIVISOR;
        while self.draws < MAX_DRAWS && problem.ops() < end && !problem.is_turn_over() {
            let fort = small_fort(problem, end - problem.ops(), &mut self.random);
            self.draws += 1;
            self.forts.insert((fort.len(), fort));
            if self.forts.len() > POOL_SIZE {
                self.forts.pop_last();
            }
        }

        let mut forts_of: Vec<FortSet> = vec![0; problem.network().robot_count()];
        for (place, (_, fort)) in self.forts.iter().enumerate() {
            for robot in fort {
                forts_of[robot.get()] |= 1 << place;
            }
        }
        let add_forts = |set: FortSet, robot: RobotIndex| set | forts_of[robot.get()];
        self.overlapping = (self.forts.iter())
            .map(|(_, fort)| fort.iter().copied().fold(0, add_forts))
            .collect();
        let met = |robot| marking.neighbourhood(robot).fold(0, add_forts);
        self.met_by_enabling = problem.network().indices().map(met).collect();
    }

    pub fn all(&self) -> FortSet {
        self.overlapping.iter().fold(0, |all, forts| all | forts)
    }

    pub fn left_after_enabling(&self, unmet: FortSet, robot: RobotIndex) -> FortSet {
        unmet & !self.met_by_enabling[robot.get()]
    }

    /// Whether a greedy choice finds more than `spare` disjoint forts among `unmet`.
    pub fn need_more_than(&self, mut unmet: FortSet, spare: usize) -> bool {
        for _ in 0..spare {
            if unmet == 0 {
                break;
            }
            unmet &= !self.overlapping[unmet.trailing_zeros() as usize];
        }
        unmet != 0
    }
}
