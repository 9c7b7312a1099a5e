//! The wavefront search for zero forcing, which wins on small, well-connected networks.
//!
//! A move takes one robot and leads just enough others for it to force. Any set that forces can be
//! built by such moves, and only the forced set matters afterwards, not how it came about (Brimkov,
//! Fast and Hicks, arXiv:1704.02065).
//!
//! This version goes depth first and allows one leader more in each pass, so every pass that fails
//! raises the lower bound. A table of bounded size remembers the dead ends, and disjoint forts rule
//! out most moves before they are made.

mod dead_ends;
mod fort_pool;

use std::mem::take;

use super::problem::{Engine, Problem};
use crate::network::RobotIndex;
use crate::selection::zero_forcing::{ForcingGraph, Marking};
use dead_ends::DeadEnds;
use fort_pool::{FortPool, FortSet};

/// The search recurses once for each move, so this bounds its stack. It never solves larger sets.
const MAX_LEADERS: usize = 1_000;

/// Work in weighing one move against the forts, and in making it, beyond the marking itself.
const WEIGHING_WORK: u64 = 4;
const MOVE_WORK: u64 = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Forced,
    DeadEnd,
    TurnOver,
}

pub(super) struct Wavefront {
    graph: ForcingGraph,
    marking: Marking,
    dead_ends: DeadEnds,
    forts: FortPool,
    /// The leaders of the moves made so far.
    leaders: Vec<usize>,
}

impl Wavefront {
    /// None unless the problem is plain zero forcing. No move leads a robot that hears nobody, so
    /// those must be fixed as leaders beforehand.
    pub fn new(problem: &mut Problem, memory: usize) -> Option<Self> {
        if problem.best().len() > MAX_LEADERS {
            return None;
        }
        let graph = ForcingGraph::new(&mut problem.search)?;
        let hears_someone = |&robot: &RobotIndex| problem.network().links_into(robot).len() > 0;
        if !graph.unforced.iter().all(hears_someone) {
            return None;
        }
        let marking = Marking::new(&graph);
        Some(Self {
            dead_ends: DeadEnds::new(marking.words().len(), memory),
            forts: FortPool::new(&graph),
            leaders: Vec::new(),
            marking,
            graph,
        })
    }

    /// Tries to force everyone with at most `spare` more leaders. No marked robot is in `unmet`.
    fn complete(&mut self, problem: &mut Problem, spare: usize, unmet: FortSet) -> Outcome {
        problem.charge(self.graph.speakers.len() as u64 + self.marking.take_work());
        if problem.is_turn_over() {
            return Outcome::TurnOver;
        }
        for speaker in 0..self.graph.speakers.len() {
            let price = self.marking.price(speaker);
            if price == 0 || price > spare {
                continue;
            }
            problem.charge(WEIGHING_WORK);
            let unmet = self.forts.left_after_move(unmet, speaker);
            if !self.forts.need_more_than(unmet, spare - price) {
                let outcome = self.try_move(problem, speaker, spare - price, unmet);
                if outcome != Outcome::DeadEnd {
                    return outcome;
                }
            }
        }
        self.dead_ends.insert(self.marking.words(), spare);
        Outcome::DeadEnd
    }

    /// Leaves the marking as it was, and the leaders too unless they force everyone.
    fn try_move(
        &mut self,
        problem: &mut Problem,
        speaker: usize,
        spare: usize,
        unmet: FortSet,
    ) -> Outcome {
        problem.charge(MOVE_WORK);
        let (marked, leaders) = (self.marking.trail().len(), self.leaders.len());
        let outcome = if !self.make_move(problem, speaker) {
            Outcome::DeadEnd
        } else if self.marking.trail().len() == self.graph.unforced.len() {
            Outcome::Forced
        } else if spare == 0 || self.dead_ends.contains(self.marking.words(), spare) {
            Outcome::DeadEnd
        } else {
            self.complete(problem, spare, unmet)
        };
        self.marking.rollback(marked);
        if outcome != Outcome::Forced {
            self.leaders.truncate(leaders);
        }
        outcome
    }

    /// False if the roles forbid the move.
    fn make_move(&mut self, problem: &Problem, speaker: usize) -> bool {
        let Some(leaders) = self
            .graph
            .leaders_of_move(problem.network(), &self.marking, speaker)
        else {
            return false;
        };
        self.leaders.extend(leaders);
        self.marking
            .force_from(self.graph.speakers[speaker].members());
        true
    }
}

impl Engine for Wavefront {
    fn run(&mut self, problem: &mut Problem) {
        self.forts.gather(problem, &self.graph);
        while !problem.is_turn_over() {
            let size = problem.lower_bound();
            match self.complete(problem, size, self.forts.all()) {
                Outcome::Forced => problem.offer(self.graph.robots(&take(&mut self.leaders))),
                Outcome::DeadEnd => problem.raise_lower_bound(size + 1),
                Outcome::TurnOver => {}
            }
        }
    }
}
