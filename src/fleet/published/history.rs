//! The solutions of the last few seconds, for the background jobs to catch up on.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use crate::fleet::solution::Solution;
use crate::fleet::time::{Clock, Moment};

/// Past either limit the oldest solutions are forgotten, and no job sees them.
const MAX_SOLUTIONS: usize = 256;
const MAX_SIZE: usize = 500_000;

#[derive(Debug, Default)]
pub(crate) struct History {
    solutions: VecDeque<Arc<Solution>>,
    /// The sum of their topologies' sizes.
    size: usize,
    newest: u64,
}

impl History {
    /// Gives `solution` its serial number, and makes it the present one.
    pub(super) fn push(&mut self, mut solution: Solution) -> Arc<Solution> {
        self.newest += 1;
        solution.serial = self.newest;
        self.size += solution.topology.size();
        let solution = Arc::new(solution);
        self.solutions.push_back(Arc::clone(&solution));
        while self.solutions.len()
            > if self.size > MAX_SIZE {
                2
            } else {
                MAX_SOLUTIONS
            }
        {
            self.forget_oldest();
        }
        solution
    }

    /// Forgets the solutions up to `serial` that were replaced more than `window` ago.
    pub(super) fn trim(&mut self, serial: u64, window: Duration, clock: &Clock) {
        while let Some(successor) = self.solutions.get(1)
            && clock.since(successor.taken_at) >= window
            && self.solutions[0].serial <= serial
        {
            self.forget_oldest();
        }
        self.solutions.shrink_to(2 * self.solutions.len());
    }

    pub(super) fn clear(&mut self) {
        self.solutions.clear();
        self.size = 0;
    }

    pub fn present(&self) -> Option<&Arc<Solution>> {
        self.solutions.back()
    }

    /// The last serial number that was given out.
    pub fn newest(&self) -> u64 {
        self.newest
    }

    /// The solutions that came after the one numbered `serial`, oldest first.
    pub fn after(&self, serial: u64) -> impl Iterator<Item = &Arc<Solution>> {
        let start = self.solutions.partition_point(|old| old.serial <= serial);
        self.solutions.range(start..)
    }

    /// When the solution numbered `serial` was replaced, or now if it was not. What a job found
    /// out about that solution is known to hold until then.
    pub fn valid_until(&self, serial: u64, clock: &Clock) -> Moment {
        let successor = self.after(serial).next();
        successor.map_or(clock.now(), |next| next.taken_at)
    }

    /// The earlier solutions if links have been flapping, since their topologies may come back.
    /// Otherwise none.
    pub fn likely_to_return(&self) -> impl Iterator<Item = &Arc<Solution>> {
        let changes = |solution: &Solution| solution.topology.changes;
        let ends = self.solutions.front().zip(self.solutions.back());
        let flaps = ends.is_some_and(|(first, last)| changes(last).flapped_since(changes(first)));
        let count = if flaps { self.solutions.len() - 1 } else { 0 };
        self.solutions.range(..count)
    }

    fn forget_oldest(&mut self) {
        if let Some(solution) = self.solutions.pop_front() {
            self.size -= solution.topology.size();
        }
    }
}
