//! Tries every set of very few leaders.
//!
//! On a ring or a torus a leader or two nearly suffice. Forts are then half the network, and each
//! costs more to find than all the sets that it rules out cost to try.

use super::problem::{Engine, Problem};
use crate::network::RobotIndex;

const MAX_LEADERS: usize = 3;

pub(super) struct Enumeration {
    candidates: Vec<RobotIndex>,
    /// The next set, as ascending positions among the candidates. All sets before it fail.
    next: Vec<usize>,
}

impl Enumeration {
    /// None for zero forcing, where the wavefront does better.
    pub fn new(problem: &Problem) -> Option<Self> {
        let network = problem.network();
        let candidates = network
            .indices()
            .filter(|&robot| problem.is_candidate(robot));
        (!problem.search.is_zero_forcing()).then(|| Self {
            candidates: candidates.collect(),
            next: Vec::new(),
        })
    }

    /// Moves to the next set of the same size. False if there is none.
    fn advance(&mut self) -> bool {
        let slack = self.candidates.len() - self.next.len();
        let Some(moved) = (0..self.next.len()).rfind(|&at| self.next[at] < at + slack) else {
            return false;
        };
        let start = self.next[moved] + 1;
        for (place, value) in self.next[moved..].iter_mut().zip(start..) {
            *place = value;
        }
        true
    }
}

impl Engine for Enumeration {
    fn run(&mut self, problem: &mut Problem) {
        let size = problem.lower_bound();
        if self.next.len() != size {
            self.next = (0..size).collect();
        }
        while !self.is_exhausted() && !problem.is_turn_over() {
            let leaders = Vec::from_iter(self.next.iter().map(|&place| self.candidates[place]));
            if problem.search.holds_with(&leaders) {
                problem.offer(leaders);
            } else if !self.advance() {
                problem.raise_lower_bound(size + 1);
            }
        }
    }

    fn is_exhausted(&self) -> bool {
        self.next.len() > MAX_LEADERS
    }
}
