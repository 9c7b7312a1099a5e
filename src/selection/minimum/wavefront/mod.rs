//! The wavefront search for zero forcing, which wins on small, well-connected networks.
//!
//! Each step *enables* one robot: it adds just enough leaders for that robot to force. Any set that
//! forces can be built by such steps, and only the marked set matters afterwards, not how it came
//! about (Brimkov, Fast and Hicks, arXiv:1704.02065).
//!
//! This version goes depth first and allows one leader more in each pass, so every pass that fails
//! raises the lower bound. A table of bounded size remembers the dead ends, and disjoint forts rule
//! out most steps before they are taken.

mod dead_ends;
mod fort_pool;

use fixedbitset::FixedBitSet;

use super::{Engine, Problem};
use crate::network::RobotIndex;
use crate::selection::zero_forcing::Marking;
use dead_ends::DeadEnds;
use fort_pool::{FortPool, FortSet};

/// The search recurses once for each step, so this bounds its stack. It does not start while
/// the best known set is larger.
const MAX_LEADERS: usize = 1_000;
/// The operations charged for testing one step against the [forts](super::forts).
const FORT_TEST_OPS: u64 = 4;
/// The operations charged for taking one step, on top of what [`Marking::take_ops`] counts.
const STEP_OPS: u64 = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Forced,
    DeadEnd,
    TurnOver,
}

pub(super) struct Wavefront {
    marking: Marking,
    /// The robots that have a listener to force.
    speakers: Vec<RobotIndex>,
    /// The marked set as `dead_ends` stores it, with a bit for each robot unmarked at the start.
    key: FixedBitSet,
    /// By robot: its bit in `key`.
    bits: Vec<usize>,
    dead_ends: DeadEnds,
    forts: FortPool,
    /// The leaders that the steps so far have added.
    leaders: Vec<RobotIndex>,
}

impl Wavefront {
    /// Returns `None` unless the problem is plain zero forcing, within [`MAX_LEADERS`]. Each robot
    /// that hears nobody must be a fixed leader already, because no step would make it one.
    pub fn start<'a>(problem: &mut Problem) -> Option<Engine<'a>> {
        if problem.best().len() > MAX_LEADERS {
            return None;
        }
        let (network, marking) = (problem.network(), Marking::new(&mut problem.search)?);
        let (mut bits, mut key) = (vec![0; network.robot_count()], FixedBitSet::new());
        for robot in network.indices().filter(|&it| !marking.is_marked(it)) {
            if network.links_into(robot).len() == 0 {
                return None;
            }
            bits[robot.get()] = key.len();
            key.grow(key.len() + 1);
        }
        let can_force = |&robot: &RobotIndex| !marking.listeners(robot).is_empty();
        let mut method = Self {
            speakers: network.indices().filter(can_force).collect(),
            dead_ends: DeadEnds::new(key.as_slice().len(), problem.limits.memory),
            forts: FortPool::new(),
            leaders: Vec::new(),
            marking,
            key,
            bits,
        };
        Some(Box::new(move |problem| method.take_turn(problem)))
    }

    fn take_turn(&mut self, problem: &mut Problem) -> bool {
        self.forts.gather(problem, &self.marking);
        while !problem.is_turn_over() {
            let size = problem.lower_bound();
            match self.complete(problem, size, self.forts.all()) {
                Outcome::Forced => problem.offer(std::mem::take(&mut self.leaders)),
                Outcome::DeadEnd => problem.raise_lower_bound(size + 1),
                Outcome::TurnOver => {}
            }
        }
        true
    }

    /// Tries to force everyone with at most `spare` more leaders. `unmet` has the forts with no
    /// marked robot, each of which still needs a leader.
    fn complete(&mut self, problem: &mut Problem, spare: usize, unmet: FortSet) -> Outcome {
        problem.charge(self.speakers.len() as u64 + self.marking.take_ops());
        if problem.is_turn_over() {
            return Outcome::TurnOver;
        }
        for place in 0..self.speakers.len() {
            let robot = self.speakers[place];
            let price = self.marking.price(robot);
            if price == 0 || price > spare {
                continue;
            }
            problem.charge(FORT_TEST_OPS);
            let unmet = self.forts.left_after_enabling(unmet, robot);
            if !self.forts.need_more_than(unmet, spare - price)
                && let outcome = self.step(problem, robot, spare - price, unmet)
                && outcome != Outcome::DeadEnd
            {
                return outcome;
            }
        }
        self.dead_ends.insert(self.key.as_slice(), spare);
        Outcome::DeadEnd
    }

    /// Enables `robot` and searches on. Leaves the marking as it was, and the leaders too unless
    /// they force everyone.
    fn step(
        &mut self,
        problem: &mut Problem,
        robot: RobotIndex,
        spare: usize,
        unmet: FortSet,
    ) -> Outcome {
        problem.charge(STEP_OPS);
        let (marked, leaders) = (self.marking.trail().len(), self.leaders.len());
        match self.marking.enablers(problem.network(), robot) {
            Some(enablers) => self.leaders.extend(enablers),
            None => return Outcome::DeadEnd,
        }
        self.marking.enable(robot);
        let mut outcome = Outcome::DeadEnd;
        if self.marking.trail().len() == self.key.len() {
            outcome = Outcome::Forced;
        } else if spare > 0 {
            self.toggle_key_from(marked);
            if !self.dead_ends.contains(self.key.as_slice(), spare) {
                outcome = self.complete(problem, spare, unmet);
            }
            self.toggle_key_from(marked);
        }
        self.marking.rollback(marked);
        if outcome != Outcome::Forced {
            self.leaders.truncate(leaders);
        }
        outcome
    }

    fn toggle_key_from(&mut self, start: usize) {
        for (robot, _) in &self.marking.trail()[start..] {
            self.key.toggle(self.bits[robot.get()]);
        }
    }
}
