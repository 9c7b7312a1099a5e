//! Keeps a live fleet within its leader budget, by telling robots whom to follow.
//!
//! A plan only asks. What is claimed always rests on the links that the robots' receipts say are
//! in use, and the roster keeps track of those.

mod improve;
mod offer;
mod plan;

use std::time::Duration;

pub(super) use improve::{ImproveTask, Improvement};
pub(super) use offer::Offer;
pub use plan::FollowPlan;
pub(super) use plan::{PlanTask, Planned};

use super::Settings;
use super::roster::Roster;
use super::time::Clock;
use super::topology::Topology;
use crate::network::RobotIndex;
use improve::Improver;

/// A new plan's leaders are often not enough for the old links. Rather than promote others for
/// one round trip, the old assignment stays, marked stale. After this long they are promoted.
const MAX_HOLD: Duration = Duration::from_millis(500);

/// For the diagnostics.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Figures {
    pub revision: u64,
    /// No plan has fewer leaders.
    pub lower_bound: usize,
}

#[derive(Debug, Default)]
pub(super) struct Planner {
    /// The last plan that went out.
    plan: Option<FollowPlan>,
    is_in_force: bool,
    ignores_links: bool,
    has_news: bool,
    figures: Figures,
    /// The steady time since which an assignment has been held back for receipts.
    holding_since: Option<Duration>,
    improver: Improver,
}

impl Planner {
    /// The plan to repeat, while there is a budget.
    pub fn plan(&self) -> Option<&FollowPlan> {
        self.plan.as_ref().filter(|_| self.is_in_force)
    }

    /// The plan, if it has changed since this was last called. That includes the empty plan that
    /// lifts a budget.
    pub fn take_plan(&mut self) -> Option<FollowPlan> {
        std::mem::take(&mut self.has_news).then(|| self.plan.clone())?
    }

    pub fn ignores_links(&self) -> bool {
        self.ignores_links
    }

    pub fn figures(&self) -> Figures {
        self.figures
    }

    pub fn holding_since(&self) -> Option<Duration> {
        self.holding_since
    }

    /// Whether a solve is needed although the topology is the same: an improvement is ready, or an
    /// assignment can be held back no longer.
    pub fn is_due(&self, roster: &Roster, clock: &Clock) -> bool {
        let hold_is_over =
            |since| !roster.is_awaiting_receipts() || clock.steady() - since >= MAX_HOLD;
        self.improver.has_improvement() || self.holding_since.is_some_and(hold_is_over)
    }

    /// The planning that the next solve starts with, if there is a budget or one to lift.
    /// `present` are the leaders to start from where no plan has any.
    pub fn next_task(
        &mut self,
        topology: &Topology,
        present: Option<&[RobotIndex]>,
        roster: &mut Roster,
        settings: &Settings,
    ) -> Option<PlanTask> {
        let improvement = self
            .improver
            .take_improvement()
            .filter(|_| !roster.has_doubts());
        if settings.budget().is_none() && !self.is_in_force {
            return None;
        }
        let planned = self.plan().map(|plan| topology.indices(&plan.leaders));
        let planned = planned.filter(|leaders| !leaders.is_empty());
        Some(PlanTask {
            offer: roster.offer(),
            max_leaders: settings.budget(),
            is_first: planned.is_none(),
            leaders: planned.unwrap_or_else(|| present.unwrap_or_default().to_vec()),
            improvement,
        })
    }

    /// Puts a plan in force, and returns it if it gives the robots anything new to do.
    pub fn adopt(&mut self, planned: Planned, run_id: &str) -> Option<&FollowPlan> {
        let mut plan = planned.plan;
        let previous = self.plan();
        let is_new =
            previous.is_none_or(|old| old.robots != plan.robots || old.leaders != plan.leaders);
        let is_same_task =
            !is_new && previous.is_some_and(|old| old.topology_revision == plan.topology_revision);
        let claims = |plan: &FollowPlan| (plan.satisfied, plan.within_budget);
        self.has_news |= is_new || previous.is_some_and(|old| claims(old) != claims(&plan));
        if !is_same_task {
            self.improver.start_over(plan.within_budget);
        }
        self.figures.revision += u64::from(is_new);
        self.figures.lower_bound = planned.lower_bound;
        (plan.run_id, plan.revision) = (run_id.to_owned(), self.figures.revision);
        (self.is_in_force, self.ignores_links) = (!planned.lifts_budget, planned.ignores_links);
        Some(&*self.plan.insert(plan)).filter(|_| is_new)
    }

    /// Whether to hold back an answer that `needs_extra_leaders` until the receipts are in.
    /// They may have come during the solve, and the answer then `is_outdated`.
    pub fn holds_back(
        &mut self,
        needs_extra_leaders: bool,
        is_outdated: bool,
        roster: &Roster,
        clock: &Clock,
    ) -> bool {
        let since = self.holding_since.unwrap_or(clock.steady());
        let holds = needs_extra_leaders
            && (is_outdated || roster.is_awaiting_receipts())
            && clock.steady() - since < MAX_HOLD;
        self.holding_since = holds.then_some(since);
        holds
    }

    /// A background search for a better plan, if one is due.
    pub fn improve(
        &mut self,
        roster: &mut Roster,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<ImproveTask> {
        let plan = self
            .plan
            .as_ref()
            .filter(|_| self.is_in_force && !roster.has_doubts())?;
        self.improver
            .next_task(plan, roster, settings.budget()?, clock)
    }

    pub fn finish_improvement(
        &mut self,
        found: Option<Improvement>,
        settings: &Settings,
        clock: &Clock,
    ) {
        self.improver.finish(found, settings, clock);
    }

    /// Searches again although the topology is the same, because the budget has changed.
    pub fn reconsider(&mut self) {
        self.improver = Improver::default();
    }

    /// Forgets the plan, because another selector speaks from now on.
    pub fn withdraw(&mut self) {
        *self = Self {
            figures: self.figures,
            ..Self::default()
        };
    }
}
