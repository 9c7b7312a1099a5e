//! Finds the redundant leaders, and times how long each has been so.

use std::sync::Arc;
use std::time::Duration;

use crate::analysis::NotComputed;
use crate::fleet::answer::Answer;
use crate::fleet::published::{History, Serial};
use crate::fleet::time::{Clock, Moment, Pace};
use crate::network::RobotIndex;
use crate::selection::{self, Observer};

/// A leader that no topology has needed since some moment.
#[derive(Debug, Clone)]
struct Redundant {
    id: String,
    since: Moment,
}

#[derive(Debug)]
pub(crate) struct Reviewer {
    /// The longest wait first. The guarantee holds without all of them at once.
    redundant: Vec<Redundant>,
    seen: Serial,
    pace: Pace,
}

/// Goes through every answer since the last review: a sample could miss a flapping link.
#[derive(Debug)]
pub(crate) struct ReviewTask {
    answers: Vec<Arc<Answer>>,
    redundant: Vec<Redundant>,
    through: Serial,
}

#[derive(Debug)]
pub(crate) struct Reviewed {
    redundant: Vec<Redundant>,
    through: Serial,
    minimal: bool,
}

impl Default for Reviewer {
    fn default() -> Self {
        Self {
            redundant: Vec::new(),
            seen: Serial::default(),
            pace: Pace::new(Duration::from_millis(50), 4),
        }
    }
}

impl Reviewer {
    pub fn start_over(&mut self) {
        self.redundant.clear();
    }

    pub fn seen(&self) -> Serial {
        self.seen
    }

    pub fn redundant(&self) -> impl ExactSizeIterator<Item = &str> {
        self.redundant.iter().map(|leader| leader.id.as_str())
    }

    pub fn next_task(&mut self, history: &History, clock: &Clock) -> Option<ReviewTask> {
        if self.seen == history.newest() || !self.pace.is_ready(clock) {
            return None;
        }
        self.pace.start(clock);
        Some(ReviewTask {
            answers: history.after(self.seen).cloned().collect(),
            redundant: self.redundant.clone(),
            through: history.newest(),
        })
    }

    pub fn finish(&mut self, reviewed: Reviewed, clock: &Clock) {
        self.pace.finish(clock);
        self.redundant = reviewed.redundant;
        self.seen = reviewed.through;
    }

    /// Removes and returns the leaders that have been redundant for `wait`.
    pub fn take_due(&mut self, history: &History, clock: &Clock, wait: Duration) -> Vec<String> {
        let until = history.covered_until(self.seen, clock);
        let is_due = |leader: &mut Redundant| leader.since.until(until) >= wait;
        let due = self.redundant.extract_if(.., is_due);
        due.map(|leader| leader.id).collect()
    }
}

impl Reviewed {
    /// The last answer of the review, if none of its leaders can be dropped.
    pub fn minimal(&self) -> Option<Serial> {
        self.minimal.then_some(self.through)
    }
}

impl ReviewTask {
    pub fn run(mut self, observer: &dyn Observer) -> Reviewed {
        let mut minimal = false;
        for (position, answer) in self.answers.iter().enumerate() {
            let is_last = position + 1 == self.answers.len();
            let found = find_redundant(answer, &self.redundant, is_last, observer);
            minimal = answer.selection.satisfied && found.as_ref().is_ok_and(Vec::is_empty);
            self.redundant = with_timers(answer, &found.unwrap_or_default(), &self.redundant);
        }
        Reviewed {
            redundant: self.redundant,
            through: self.through,
            minimal,
        }
    }
}

/// Leaders that can all be dropped at once. Those already `waiting` are tried first: of two leaders
/// that can stand in for each other, the one whose timer is running stays the one to go.
fn find_redundant(
    answer: &Answer,
    waiting: &[Redundant],
    try_everyone: bool,
    observer: &dyn Observer,
) -> Result<Vec<RobotIndex>, NotComputed> {
    if answer.selection.minimal {
        return Ok(Vec::new());
    }
    let (network, guarantee) = (answer.network(), answer.selection.guarantee);
    let waiting = waiting
        .iter()
        .filter_map(|leader| network.index_of(&leader.id));
    let mut order: Vec<RobotIndex> = waiting.filter(|&robot| answer.leads(robot)).collect();
    if !try_everyone {
        return selection::spare(network, guarantee, &answer.leaders, &order, observer);
    }
    let mut others = answer.leaders.clone();
    others.retain(|robot| !order.contains(robot));
    order.extend(selection::in_demotion_order(network, others));
    selection::needless(network, guarantee, &order, observer)
}

/// Keeps the running timer of each of `robots`, or starts one.
fn with_timers(answer: &Answer, robots: &[RobotIndex], earlier: &[Redundant]) -> Vec<Redundant> {
    let timed = answer.topology.ids(robots).into_iter().map(|id| {
        let running = earlier.iter().find(|leader| leader.id == id);
        let since = running.map_or(answer.since, |leader| leader.since);
        Redundant { id, since }
    });
    timed.collect()
}
