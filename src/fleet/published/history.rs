//! The answers of the last moments, for the background jobs to catch up on.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use crate::fleet::answer::Answer;
use crate::fleet::time::{Clock, Moment};

/// Past either limit the oldest answers are forgotten, and no job sees them.
const MAX_ANSWERS: usize = 256;
const MAX_SIZE: usize = 500_000;

/// Numbers the answers of a run, from one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Serial(u64);

#[derive(Debug, Default)]
pub(crate) struct History {
    answers: VecDeque<(Serial, Arc<Answer>)>,
    size: usize,
    newest: Serial,
}

impl History {
    pub(super) fn push(&mut self, answer: Arc<Answer>) {
        self.newest.0 += 1;
        self.size += answer.topology.size();
        self.answers.push_back((self.newest, answer));
        while self.answers.len() > MAX_ANSWERS || (self.size > MAX_SIZE && self.answers.len() > 2) {
            self.forget_oldest();
        }
    }

    /// Forgets what was replaced more than `window` ago, once a review has `seen` it.
    pub(super) fn trim(&mut self, seen: Serial, window: Duration, clock: &Clock) {
        while let Some((_, successor)) = self.answers.get(1)
            && clock.since(successor.since) >= window
            && self.answers[0].0 <= seen
        {
            self.forget_oldest();
        }
        self.answers.shrink_to(2 * self.answers.len());
    }

    pub(super) fn clear(&mut self) {
        self.answers.clear();
        self.size = 0;
    }

    pub fn present(&self) -> Option<&Arc<Answer>> {
        self.answers.back().map(|(_, answer)| answer)
    }

    pub fn newest(&self) -> Serial {
        self.newest
    }

    /// The answers that came after `seen`, oldest first.
    pub fn after(&self, seen: Serial) -> impl Iterator<Item = &Arc<Answer>> {
        let start = self.answers.partition_point(|&(serial, _)| serial <= seen);
        self.answers.range(start..).map(|(_, answer)| answer)
    }

    /// When the answer `seen` was replaced, or now if it was not. What a job found out about that
    /// answer is known to hold until then.
    pub fn covered_until(&self, seen: Serial, clock: &Clock) -> Moment {
        self.after(seen)
            .next()
            .map_or(clock.now(), |next| next.since)
    }

    /// The earlier answers if links have been flapping, since their topologies may come back.
    /// Otherwise none.
    pub fn likely_to_return(&self) -> impl Iterator<Item = &Arc<Answer>> {
        let tally = |entry: &(Serial, Arc<Answer>)| entry.1.topology.tally;
        let ends = self.answers.front().zip(self.answers.back());
        let flaps = ends.is_some_and(|(first, last)| tally(last).flapped_since(tally(first)));
        let count = if flaps { self.answers.len() - 1 } else { 0 };
        self.answers.range(..count).map(|(_, answer)| answer)
    }

    fn forget_oldest(&mut self) {
        if let Some((_, answer)) = self.answers.pop_front() {
            self.size -= answer.topology.size();
        }
    }
}
