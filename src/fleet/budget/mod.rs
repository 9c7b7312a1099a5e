//! Keeps a live fleet within its leader budget. A plan gives each robot a list of the neighbours
//! that its controller is to use.
//!
//! A robot may not obey, so no claim about the fleet rests on a plan. Claims rest on the links
//! that the robots' receipts say are in use, and the roster keeps track of those.

mod available;
mod improve;
mod plan;

use std::time::Duration;

pub(super) use available::AvailableLinks;
pub(super) use improve::Improvement;
pub use plan::FollowPlan;
pub(super) use plan::{PlanTask, Planned};

use super::job::Task;
use super::roster::Roster;
use super::time::Clock;
use super::topology::Topology;
use crate::network::RobotIndex;
use improve::Improver;

/// Until the robots have switched to a new plan, its leaders often cannot steer them. Promoting
/// more for one round trip would be wasted, so the old assignment stays this long, marked stale.
const MAX_HOLD: Duration = Duration::from_millis(500);

#[derive(Debug, Default)]
pub(super) struct Planner {
    /// The last plan that went out. It may be the empty one that lifts a budget.
    plan: Option<FollowPlan>,
    is_in_force: bool,
    ignores_links: bool,
    has_news: bool,
    revision: u64,
    lower_bound: usize,
    /// The steady time since which an assignment has been held back for receipts.
    holding_since: Option<Duration>,
    improver: Improver,
}

impl Planner {
    /// The plan to repeat, while there is a budget.
    pub fn plan(&self) -> Option<&FollowPlan> {
        self.plan.as_ref().filter(|_| self.is_in_force)
    }

    /// The plan, if it has changed since this was last called.
    pub fn take_plan(&mut self) -> Option<FollowPlan> {
        std::mem::take(&mut self.has_news).then(|| self.plan.clone())?
    }

    pub fn ignores_links(&self) -> bool {
        self.ignores_links
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// No plan has fewer leaders.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    pub fn holding_since(&self) -> Option<Duration> {
        self.holding_since
    }

    pub fn improver(&mut self) -> &mut Improver {
        &mut self.improver
    }

    /// Whether a solve is needed although the topology is the same: an improvement is ready, or an
    /// assignment can be held back no longer.
    pub fn is_due(&self, roster: &Roster, clock: &Clock) -> bool {
        let hold_is_over =
            |since| !roster.has_unconfirmed_lists() || clock.steady() - since >= MAX_HOLD;
        self.improver.has_improvement() || self.holding_since.is_some_and(hold_is_over)
    }

    /// The planning that the next solve starts with, if there is a budget or one to lift. It
    /// starts from the leaders of the plan in force, or else from the `present` ones.
    pub fn next_task(
        &mut self,
        topology: &Topology,
        present: Option<&[RobotIndex]>,
        roster: &mut Roster,
        max_leaders: Option<usize>,
    ) -> Option<PlanTask> {
        let improvement = self.improver.take_improvement();
        if max_leaders.is_none() && !self.is_in_force {
            return None;
        }
        let planned = self.plan().map(|plan| topology.indices(&plan.leaders));
        let planned = planned.filter(|leaders| !leaders.is_empty());
        Some(PlanTask {
            available: roster.available_links(),
            max_leaders,
            is_first: planned.is_none(),
            leaders: planned.unwrap_or_else(|| present.unwrap_or_default().to_vec()),
            improvement: improvement.filter(|_| !roster.has_unknown_links()),
        })
    }

    /// Puts a plan in force, and returns it if it gives the robots anything new to do.
    pub fn adopt(&mut self, planned: Planned, run_id: &str) -> Option<&FollowPlan> {
        let mut plan = planned.plan;
        let old = self.plan();
        let is_new = old.is_none_or(|old| old.robots != plan.robots || old.leaders != plan.leaders);
        let has_new_topology =
            old.is_none_or(|old| old.topology_revision != plan.topology_revision);
        let claims = |plan: &FollowPlan| (plan.satisfied, plan.within_budget);
        self.has_news |= is_new || old.is_some_and(|old| claims(old) != claims(&plan));
        if is_new || has_new_topology {
            self.improver.reset(plan.within_budget);
        }
        self.revision += u64::from(is_new);
        self.lower_bound = planned.lower_bound;
        (plan.run_id, plan.revision) = (run_id.to_owned(), self.revision);
        (self.is_in_force, self.ignores_links) = (!planned.lifts_budget, planned.ignores_links);
        Some(&*self.plan.insert(plan)).filter(|_| is_new)
    }

    /// Whether to hold an assignment back: yes while that `is_worthwhile`, for up to [`MAX_HOLD`].
    pub fn holds_back(&mut self, is_worthwhile: bool, clock: &Clock) -> bool {
        let since = self.holding_since.unwrap_or(clock.steady());
        let holds = is_worthwhile && clock.steady() - since < MAX_HOLD;
        self.holding_since = holds.then_some(since);
        holds
    }

    /// A background search for a better plan, if one is due.
    pub fn next_search(
        &mut self,
        budget: usize,
        roster: &mut Roster,
        clock: &Clock,
    ) -> Option<Task> {
        let may_search = self.is_in_force && !roster.has_unknown_links();
        let plan = self.plan.as_ref().filter(|_| may_search)?;
        self.improver.next_task(plan, budget, roster, clock)
    }

    /// Allows new searches although the topology is the same, because the budget has changed.
    pub fn search_again(&mut self) {
        self.improver = Improver::default();
    }

    /// Forgets the plan, because this selector goes on standby.
    pub fn withdraw(&mut self) {
        *self = Self {
            revision: self.revision,
            ..Self::default()
        };
    }
}
