//! Finds the redundant leaders, and times how long each has been so.

use std::sync::Arc;
use std::time::Duration;

use crate::analysis::NotComputed;
use crate::fleet::job::{JobResult, Task};
use crate::fleet::published::History;
use crate::fleet::solution::Solution;
use crate::fleet::time::{Clock, Moment, RateLimit};
use crate::network::RobotIndex;
use crate::selection::{self, Observer};

const RATE: RateLimit = RateLimit::new(Duration::from_millis(50), 4);

/// A leader that no topology has needed since some moment.
#[derive(Debug, Clone)]
struct Redundant {
    id: String,
    since: Moment,
}

/// The result of a review.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reviewed {
    /// The longest wait first. The guarantee holds without all of them at once.
    redundant: Vec<Redundant>,
    /// Of the last solution that was reviewed.
    serial: u64,
    is_minimal: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Reviewer {
    latest: Reviewed,
    ready_at: Duration,
}

impl Reviewer {
    pub fn reset(&mut self) {
        self.latest.redundant.clear();
    }

    /// The serial number of the newest solution that has been reviewed.
    pub fn reviewed(&self) -> u64 {
        self.latest.serial
    }

    /// The ids of the leaders that are waiting to be demoted.
    pub fn redundant(&self) -> impl ExactSizeIterator<Item = &str> {
        self.latest.redundant.iter().map(|leader| &*leader.id)
    }

    /// Reviews every solution since the last review. Looking only at the newest would miss a
    /// flapping link, and demote a leader that is needed whenever that link is down.
    pub fn next_task(&self, history: &History, clock: &Clock) -> Option<Task> {
        let newest = history.present()?.serial;
        if newest == self.reviewed() || clock.steady() < self.ready_at {
            return None;
        }
        let solutions: Vec<Arc<Solution>> = history.after(self.reviewed()).cloned().collect();
        let mut reviewed = self.latest.clone();
        Some(Box::new(move |cancel| {
            for solution in solutions {
                reviewed.update(&solution, solution.serial == newest, cancel);
            }
            JobResult::Reviewed(reviewed)
        }))
    }

    pub fn finish(&mut self, reviewed: Reviewed, took: Duration, clock: &Clock) {
        (self.latest, self.ready_at) = (reviewed, RATE.next_start(took, clock));
    }

    /// Removes and returns the leaders that have been redundant for `wait`.
    pub fn take_due(&mut self, history: &History, wait: Duration, clock: &Clock) -> Vec<String> {
        let until = history.valid_until(self.reviewed(), clock);
        let is_due = |leader: &mut Redundant| leader.since.until(until) >= wait;
        let due = self.latest.redundant.extract_if(.., is_due);
        due.map(|leader| leader.id).collect()
    }
}

impl Reviewed {
    /// The serial number of the last solution reviewed, if none of its leaders can be dropped.
    pub fn minimal(&self) -> Option<u64> {
        self.is_minimal.then_some(self.serial)
    }

    /// Keeps the timers of the leaders that are still redundant in `solution`. Only the newest
    /// solution starts new timers.
    fn update(&mut self, solution: &Solution, is_newest: bool, cancel: &dyn Observer) {
        let found = self.find_redundant(solution, is_newest, cancel);
        self.is_minimal = solution.selection.satisfied && found.as_ref().is_ok_and(Vec::is_empty);
        self.serial = solution.serial;
        let with_timer = |id: String| {
            let running = self.redundant.iter().find(|leader| leader.id == id);
            let since = running.map_or(solution.taken_at, |leader| leader.since);
            Redundant { id, since }
        };
        let ids = solution.topology.ids(&found.unwrap_or_default());
        self.redundant = ids.into_iter().map(with_timer).collect();
    }

    /// Leaders that can all be dropped at once. Those with a running timer are tried first. When
    /// either of two leaders could go, the choice then stays the same, and its timer can run out.
    fn find_redundant(
        &self,
        solution: &Solution,
        try_everyone: bool,
        cancel: &dyn Observer,
    ) -> Result<Vec<RobotIndex>, NotComputed> {
        if solution.selection.minimal {
            return Ok(Vec::new());
        }
        let (network, guarantee) = (solution.network(), solution.selection.guarantee);
        let timed = self.redundant.iter();
        let timed = timed.filter_map(|leader| network.index_of(&leader.id));
        let mut order: Vec<RobotIndex> = timed.filter(|&robot| solution.leads(robot)).collect();
        if !try_everyone {
            return selection::spare(network, guarantee, &solution.leaders, &order, cancel);
        }
        let mut others = solution.leaders.clone();
        others.retain(|robot| !order.contains(robot));
        order.extend(selection::in_demotion_order(network, others));
        selection::needless(network, guarantee, &order, cancel)
    }
}
