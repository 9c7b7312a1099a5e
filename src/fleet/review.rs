//! Finds the needless leaders, and times how long each has been so.

use std::sync::Arc;
use std::time::Duration;

use super::history::{History, Serial};
use super::time::{Clock, Moment, Pace};
use super::topology::Answer;
use crate::analysis::NotComputed;
use crate::network::RobotIndex;
use crate::selection::{self, Observer};

/// A leader that no topology has needed since some moment.
#[derive(Debug, Clone)]
struct Needless {
    id: String,
    since: Moment,
}

#[derive(Debug)]
pub(super) struct Reviewer {
    /// Longest needless first. They can all go together.
    needless: Vec<Needless>,
    seen: Serial,
    pace: Pace,
}

/// Goes through every answer since the last review: a sample could miss a flapping link.
#[derive(Debug)]
pub(super) struct ReviewTask {
    answers: Vec<Arc<Answer>>,
    needless: Vec<Needless>,
    through: Serial,
}

#[derive(Debug)]
pub(super) struct Reviewed {
    needless: Vec<Needless>,
    through: Serial,
    /// No leader of the last answer can be dropped.
    minimal: bool,
}

impl Default for Reviewer {
    fn default() -> Self {
        Self {
            needless: Vec::new(),
            seen: Serial::default(),
            pace: Pace::new(Duration::from_millis(50), 4),
        }
    }
}

impl Reviewer {
    pub fn start_over(&mut self) {
        self.needless.clear();
    }

    pub fn seen(&self) -> Serial {
        self.seen
    }

    pub fn needless(&self) -> impl ExactSizeIterator<Item = &str> {
        self.needless.iter().map(|leader| leader.id.as_str())
    }

    pub fn next_task(&mut self, history: &History, clock: &Clock) -> Option<ReviewTask> {
        if self.seen == history.newest() || !self.pace.is_ready(clock) {
            return None;
        }
        self.pace.start(clock);
        Some(ReviewTask {
            answers: history.after(self.seen).cloned().collect(),
            needless: self.needless.clone(),
            through: history.newest(),
        })
    }

    /// Returns whether the present answer was found to be minimal.
    pub fn finish(&mut self, reviewed: Reviewed, history: &History, clock: &Clock) -> bool {
        self.pace.finish(clock);
        self.needless = reviewed.needless;
        self.seen = reviewed.through;
        reviewed.minimal && self.seen == history.newest()
    }

    /// Removes and returns the leaders that have been needless for `wait`.
    pub fn take_due(&mut self, history: &History, clock: &Clock, wait: Duration) -> Vec<String> {
        let until = history.covered_until(self.seen, clock);
        let is_due = |leader: &mut Needless| clock.between(leader.since, until) >= wait;
        let due = self.needless.extract_if(.., is_due);
        due.map(|leader| leader.id).collect()
    }
}

impl ReviewTask {
    pub fn run(mut self, observer: &dyn Observer) -> Reviewed {
        let mut minimal = false;
        for (position, answer) in self.answers.iter().enumerate() {
            let is_last = position + 1 == self.answers.len();
            let found = find_needless(answer, &self.needless, is_last, observer);
            minimal = answer.selection.satisfied && found.as_ref().is_ok_and(Vec::is_empty);
            self.needless = with_timers(answer, &found.unwrap_or_default(), &self.needless);
        }
        Reviewed {
            needless: self.needless,
            through: self.through,
            minimal,
        }
    }
}

/// Tries those already waiting first, so that a newly needless leader never takes their turn.
fn find_needless(
    answer: &Answer,
    waiting: &[Needless],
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

fn with_timers(answer: &Answer, robots: &[RobotIndex], earlier: &[Needless]) -> Vec<Needless> {
    let timed = answer.topology.ids(robots).into_iter().map(|id| {
        let running = earlier.iter().find(|leader| leader.id == id);
        let since = running.map_or(answer.since, |leader| leader.since);
        Needless { id, since }
    });
    timed.collect()
}
