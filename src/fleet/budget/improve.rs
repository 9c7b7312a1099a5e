//! Searches in the background for a plan that is worth switching to.

use std::time::Duration;

use super::{FollowPlan, Offer};
use crate::fleet::Settings;
use crate::fleet::roster::Roster;
use crate::fleet::time::{Clock, Pace};
use crate::network::{Network, RobotIndex};
use crate::selection::{Observer, budget};

/// The searches for one plan on one topology. Their seeds are always the same, so a selector that
/// takes over finds nothing that its predecessor did not.
const SEARCHES: u64 = 3;

#[derive(Debug)]
pub(crate) struct Improvement {
    /// The links that it uses.
    network: Network,
    pub leaders: Vec<RobotIndex>,
    within_budget: bool,
}

impl Improvement {
    /// The links of `offered` that it does not use. `None` if robots have joined or left since.
    pub fn ignored_on(&self, offered: &Network) -> Option<Vec<(RobotIndex, RobotIndex)>> {
        let is_unused = |&(speaker, listener): &(RobotIndex, RobotIndex)| {
            self.network
                .links_into(listener)
                .all(|link| link.from != speaker)
        };
        let links = offered.links().map(|link| (link.from, link.to));
        let has_same_ids = offered.robot_count() == self.network.robot_count()
            && offered
                .indices()
                .all(|robot| offered.id(robot) == self.network.id(robot));
        has_same_ids.then(|| links.filter(is_unused).collect())
    }
}

#[derive(Debug)]
pub(crate) struct ImproveTask {
    offer: Offer,
    max_leaders: usize,
    leaders: Vec<RobotIndex>,
    seed: u64,
}

impl ImproveTask {
    pub fn run(self, observer: &dyn Observer) -> Option<Improvement> {
        let request = self.offer.request(self.max_leaders, &self.leaders);
        let plan = budget::improve(&request, self.seed, observer)?;
        Some(Improvement {
            network: plan.network(&self.offer.network),
            leaders: plan.leaders,
            within_budget: plan.within_budget,
        })
    }
}

#[derive(Debug)]
pub(super) struct Improver {
    found: Option<Improvement>,
    searches: u64,
    /// A search has been tried since the plan went over budget.
    has_tried: bool,
    /// The steady time before which no further plan is adopted that is still over budget.
    steady_until: Duration,
    pace: Pace,
}

impl Default for Improver {
    fn default() -> Self {
        Self {
            found: None,
            searches: 0,
            has_tried: false,
            steady_until: Duration::ZERO,
            pace: Pace::new(Duration::from_millis(200), 3),
        }
    }
}

impl Improver {
    /// Allows new searches, because the plan or the topology is new.
    pub fn start_over(&mut self, within_budget: bool) {
        self.searches = 0;
        self.has_tried &= !within_budget;
    }

    pub fn has_improvement(&self) -> bool {
        self.found.is_some()
    }

    pub fn take_improvement(&mut self) -> Option<Improvement> {
        self.found.take()
    }

    /// The first search after a plan has gone over budget does not wait for the pace.
    pub fn next_task(
        &mut self,
        plan: &FollowPlan,
        roster: &mut Roster,
        max_leaders: usize,
        clock: &Clock,
    ) -> Option<ImproveTask> {
        let is_urgent = !plan.within_budget && !self.has_tried;
        let is_due = self.searches < SEARCHES && (is_urgent || self.pace.is_ready(clock));
        if !is_due || self.has_improvement() {
            return None;
        }
        self.pace.start(clock);
        self.has_tried = !plan.within_budget;
        self.searches += 1;
        let offer = roster.offer();
        let leaders = plan
            .leaders
            .iter()
            .filter_map(|id| offer.network.index_of(id));
        Some(ImproveTask {
            leaders: leaders.collect(),
            offer,
            max_leaders,
            seed: self.searches - 1,
        })
    }

    /// Where the budget cannot be met, every change would bring a slightly better plan and its
    /// handovers. So such plans are adopted only once in `demote_after`.
    pub fn finish(&mut self, found: Option<Improvement>, settings: &Settings, clock: &Clock) {
        self.pace.finish(clock);
        if found.as_ref().is_some_and(|found| !found.within_budget) {
            if clock.steady() < self.steady_until {
                self.searches = 0;
                return;
            }
            self.steady_until = clock.steady() + settings.demote_after;
        }
        self.found = found;
    }
}
