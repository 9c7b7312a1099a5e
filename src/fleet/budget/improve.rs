//! Searches in the background for a plan that is worth switching to.

use std::time::Duration;

use super::FollowPlan;
use crate::fleet::Settings;
use crate::fleet::job::{JobResult, Task};
use crate::fleet::roster::Roster;
use crate::fleet::time::{Clock, RateLimit};
use crate::network::{Network, RobotIndex};
use crate::selection::budget;

const RATE: RateLimit = RateLimit::new(Duration::from_millis(200), 3);
/// How many searches are tried for one plan on one topology. They always use the same seeds, so a
/// selector that takes over repeats its predecessor's searches, and keeps the plan.
const SEARCHES: u64 = 3;

/// A better plan, for the topology that the search started on.
#[derive(Debug)]
pub(crate) struct Improvement {
    /// The links that it uses.
    network: Network,
    pub leaders: Vec<RobotIndex>,
    within_budget: bool,
}

impl Improvement {
    /// The links of `available` that it does not use. `None` if robots have joined or left since.
    pub fn ignored_on(&self, available: &Network) -> Option<Vec<(RobotIndex, RobotIndex)>> {
        let is_unused = |&(speaker, listener): &(RobotIndex, RobotIndex)| {
            let mut used = self.network.links_into(listener);
            used.all(|link| link.from != speaker)
        };
        let links = available.links().map(|link| (link.from, link.to));
        let [ours, theirs] = [&self.network, available]
            .map(|network| network.indices().map(|robot| network.id(robot)));
        ours.eq(theirs).then(|| links.filter(is_unused).collect())
    }
}

/// All its times are steady times.
#[derive(Debug, Default)]
pub(crate) struct Improver {
    found: Option<Improvement>,
    searches: u64,
    /// A search has been tried since the plan went over budget.
    has_tried: bool,
    /// Until then, a plan that is still over budget is not adopted.
    over_budget_refused_until: Duration,
    ready_at: Duration,
}

impl Improver {
    /// Allows new searches, because the plan or the topology is new.
    pub(super) fn reset(&mut self, within_budget: bool) {
        self.searches = 0;
        self.has_tried &= !within_budget;
    }

    pub(super) fn has_improvement(&self) -> bool {
        self.found.is_some()
    }

    pub(super) fn take_improvement(&mut self) -> Option<Improvement> {
        self.found.take()
    }

    /// The first search after a plan has gone over budget is exempt from the rate limit.
    pub(super) fn next_task(
        &mut self,
        plan: &FollowPlan,
        max_leaders: usize,
        roster: &mut Roster,
        clock: &Clock,
    ) -> Option<Task> {
        let is_urgent = !plan.within_budget && !self.has_tried;
        let is_due = self.searches < SEARCHES && (is_urgent || clock.steady() >= self.ready_at);
        if !is_due || self.has_improvement() {
            return None;
        }
        let (available, seed) = (roster.available_links(), self.searches);
        let ids = plan.leaders.iter();
        let leaders = Vec::from_iter(ids.filter_map(|id| available.network.index_of(id)));
        self.has_tried = !plan.within_budget;
        self.searches += 1;
        Some(Box::new(move |cancel| {
            let found = budget::improve(&available.request(max_leaders, &leaders), seed, cancel);
            JobResult::Improved(found.map(|plan| Improvement {
                network: plan.network(&available.network),
                leaders: plan.leaders,
                within_budget: plan.within_budget,
            }))
        }))
    }

    /// Where the budget cannot be met, every topology change brings a slightly better plan, and
    /// adopting each would change roles all the time. So one is adopted per `demote_after`.
    pub fn finish(
        &mut self,
        found: Option<Improvement>,
        took: Duration,
        settings: &Settings,
        clock: &Clock,
    ) {
        self.ready_at = RATE.next_start(took, clock);
        if found.as_ref().is_some_and(|found| !found.within_budget) {
            if clock.steady() < self.over_budget_refused_until {
                self.searches = 0;
                return;
            }
            self.over_budget_refused_until = clock.steady() + settings.demote_after;
        }
        self.found = found;
    }
}
