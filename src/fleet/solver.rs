//! What an active selector does: which job runs next, and where its result goes.

use std::time::Duration;

use super::assign::{AssignTask, Assigned};
use super::budget::Planner;
use super::handover::{Due, Proposer, Reviewer};
use super::inspect::Inspector;
use super::job::{JobResult, Task};
use super::kept_proof::KeptProof;
use super::published::Published;
use super::roster::Roster;
use super::scheduler::Scheduler;
use super::solution::Solution;
use super::time::Clock;
use super::{Assignment, Controllability, FollowPlan, Job, JobKind, Outcome, Settings};

#[derive(Debug, Default)]
pub(super) struct Solver {
    settings: Settings,
    /// This selector's run id, while it is active.
    run_id: Option<String>,
    scheduler: Scheduler,
    published: Published,
    reviewer: Reviewer,
    proposer: Proposer,
    planner: Planner,
    inspector: Inspector,
    /// The proof of the present solution, for the next solve to start from.
    proof: Option<KeptProof>,
}

/// The solver's parts, for reading only.
pub(super) struct Parts<'a> {
    pub settings: &'a Settings,
    pub scheduler: &'a Scheduler,
    pub published: &'a Published,
    pub reviewer: &'a Reviewer,
    pub proposer: &'a Proposer,
    pub planner: &'a Planner,
    pub inspector: &'a Inspector,
}

impl Solver {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            ..Self::default()
        }
    }

    pub fn parts(&self) -> Parts<'_> {
        Parts {
            settings: &self.settings,
            scheduler: &self.scheduler,
            published: &self.published,
            reviewer: &self.reviewer,
            proposer: &self.proposer,
            planner: &self.planner,
            inspector: &self.inspector,
        }
    }

    /// Starts assigning roles, and keeps the `inherited` leaders if there are any.
    pub fn start(&mut self, run_id: &str, inherited: &[String], clock: &Clock) {
        self.run_id = Some(run_id.to_owned());
        self.published.inherit(inherited);
        self.scheduler.note_change(clock);
        self.scheduler.skip_settling();
    }

    /// Drops every result, because this selector goes on standby. Returns the last leaders.
    pub fn stop(&mut self) -> Vec<String> {
        (self.run_id, self.proof) = (None, None);
        (self.reviewer, self.proposer, self.inspector) = Default::default();
        self.scheduler.cancel(&JobKind::ALL);
        self.planner.withdraw();
        self.published.withdraw()
    }

    pub fn is_running(&self) -> bool {
        self.run_id.is_some()
    }

    pub fn configure(&mut self, new: Settings, clock: &Clock) {
        if new.needs_new_selection(&self.settings) {
            self.scheduler.select_from_scratch(clock);
            self.inspector.inspect_again();
            self.drop_suggestions();
        } else if new != self.settings {
            self.proposer.propose_again();
        }
        if new.budget() != self.settings.budget() {
            self.scheduler.cancel(&[JobKind::Assign, JobKind::Propose]);
            self.scheduler.note_change(clock);
            self.drop_suggestions();
            self.planner.search_again();
        }
        self.settings = new;
    }

    pub fn note_change(&mut self, clock: &Clock) {
        self.scheduler.note_change(clock);
    }

    /// Lets the waiting changes be solved now, instead of after `settle_time`.
    pub fn skip_settling(&mut self) {
        self.scheduler.skip_settling();
    }

    pub fn solve_at(&self, roster: &Roster) -> Option<Duration> {
        let solve_at = self.scheduler.solve_at(self.settings.settle_time);
        solve_at.filter(|_| self.is_running() && !roster.is_starting_up())
    }

    pub fn next_job(&mut self, kind: JobKind, roster: &mut Roster, clock: &Clock) -> Option<Job> {
        if !self.is_running() || !self.scheduler.may_start(kind) {
            return None;
        }
        let (task, is_quick): (Task, bool) = if kind == JobKind::Assign {
            let task = self.next_assign_task(roster, clock)?;
            let is_quick = task.is_quick();
            (Box::new(|cancel| task.run(cancel)), is_quick)
        } else {
            (self.next_background_task(kind, roster, clock)?, false)
        };
        Some(self.scheduler.start(kind, task, is_quick, clock))
    }

    pub fn finish(&mut self, outcome: Outcome, roster: &mut Roster, clock: &Clock) {
        let Some(took) = self.scheduler.finish(outcome.kind, clock) else {
            return;
        };
        match outcome.result {
            JobResult::Assigned(assigned) => self.publish(*assigned, took, roster, clock),
            JobResult::Reviewed(reviewed) => {
                self.published.note_minimal(reviewed.minimal());
                self.reviewer.finish(reviewed, took, clock);
            }
            JobResult::Proposed(proposed) => {
                let (solution, lower_bound) = (&proposed.solution, proposed.lower_bound);
                self.published.raise_lower_bound(solution, lower_bound);
                self.proposer.finish(proposed, took, clock);
            }
            JobResult::Improved(found) => {
                let improver = self.planner.improver();
                improver.finish(found, took, &self.settings, clock);
            }
            JobResult::Inspected(inspection) => self.inspector.finish(inspection, took, clock),
        }
    }

    pub fn take_assignment(&mut self, stale_for: Option<Duration>) -> Option<Assignment> {
        self.published.take_assignment(stale_for, &self.settings)
    }

    pub fn take_follow_plan(&mut self) -> Option<FollowPlan> {
        self.planner.take_plan()
    }

    pub fn take_controllability(&mut self) -> Option<Controllability> {
        self.inspector.take_new().map(Controllability::from)
    }

    /// A solve is due when a change has settled, or when a demotion or a switch of leaders is due.
    /// If a change is still settling, those two wait for it, so that one assignment carries both.
    fn next_assign_task(&mut self, roster: &mut Roster, clock: &Clock) -> Option<AssignTask> {
        let is_settling = self.solve_at(roster).is_some_and(|at| at > clock.steady());
        if roster.is_starting_up() || is_settling {
            return None;
        }
        // A robot whose links are unknown may depend on any leader, so nobody loses a role then.
        let may_demote = !roster.has_unknown_links();
        let due = match may_demote {
            true => self.take_due(clock),
            false => Due::default(),
        };
        let (settings, has_change) = (&self.settings, self.scheduler.has_change());
        if !has_change && due.is_empty() && !self.planner.is_due(roster, clock) {
            return None;
        }
        let topology = roster.topology();
        let leading = roster.members().leading();
        let kept = self.published.leaders_to_keep(&topology, leading);
        let has_new_settings =
            self.scheduler.wants_from_scratch() && self.published.present().is_some();
        let from_scratch = has_new_settings || (has_change && !settings.keep_leaders && may_demote);
        let plan = self
            .planner
            .next_task(&topology, kept.as_deref(), roster, settings.budget());
        let keeps_everyone = plan.is_none() && !from_scratch && due.is_empty();
        let proof = self.proof.take();
        Some(AssignTask {
            present: kept.filter(|_| !from_scratch || settings.budget().is_some()),
            proof: proof.filter(|proof| keeps_everyone && proof.applies_to(&topology)),
            options: settings.options,
            taken_at: clock.now(),
            topology,
            due,
            plan,
        })
    }

    /// Removes and returns the suggestions that have waited for `demote_after`. Those of a running
    /// job stay, because that job has a copy of them and would suggest them a second time.
    fn take_due(&mut self, clock: &Clock) -> Due {
        let (history, wait) = (self.published.history(), self.settings.demote_after);
        let mut due = Due::default();
        if !self.scheduler.is_running(JobKind::Review) {
            due.demotions = self.reviewer.take_due(history, wait, clock);
        }
        if !self.scheduler.is_running(JobKind::Propose) {
            due.proposal = self.proposer.take_due(history, wait, clock);
        }
        due
    }

    fn next_background_task(
        &mut self,
        kind: JobKind,
        roster: &mut Roster,
        clock: &Clock,
    ) -> Option<Task> {
        let settings = &self.settings;
        // While a plan drops links, a spare leader is better used to restore some than demoted.
        let reviews = settings.demotes() && !self.planner.ignores_links();
        let reviewed = reviews.then(|| self.reviewer.reviewed());
        self.published.trim(reviewed, settings.demote_after, clock);
        let history = self.published.history();
        match (kind, settings.budget()) {
            (JobKind::Review, _) if reviews => self.reviewer.next_task(history, clock),
            (JobKind::Propose, Some(budget)) => self.planner.next_search(budget, roster, clock),
            (JobKind::Propose, None) => self.proposer.next_task(history, settings, clock),
            (JobKind::Inspect, _) => self.inspector.next_task(history.present()?, roster, clock),
            _ => None,
        }
    }

    fn publish(&mut self, assigned: Assigned, took: Duration, roster: &mut Roster, clock: &Clock) {
        let mut solution = assigned.solution;
        let mut needs_extra_leaders = false;
        if let (Some(planned), Some(run_id)) = (assigned.planned, &self.run_id) {
            needs_extra_leaders = solution.leaders.len() > planned.leaders.len();
            if let Some(plan) = self.planner.adopt(planned, run_id) {
                roster.expect_receipts(plan, clock);
                self.published.repeat();
            }
        }
        // Receipts on their way, or ones that came during the solve, may spare the extra leaders.
        let expects_receipts = roster.has_unconfirmed_lists() || self.scheduler.has_change();
        let is_worth_holding = needs_extra_leaders && expects_receipts;
        if self.planner.holds_back(is_worth_holding, clock) {
            return;
        }
        let was_satisfied = self.published.present().is_some_and(Solution::is_satisfied);
        solution.solve_time = took;
        let solution = self.published.publish(solution);
        self.proof = assigned.proof;
        if was_satisfied && !solution.is_satisfied() {
            self.scheduler.cancel(&[JobKind::Inspect]);
            self.inspector.retract(&solution);
        }
        if solution.is_from_scratch {
            self.scheduler.cancel(&[JobKind::Propose]);
        }
        if solution.is_from_scratch || self.planner.ignores_links() {
            self.drop_suggestions();
        }
    }

    fn drop_suggestions(&mut self) {
        self.reviewer.reset();
        self.proposer.reset(self.published.history());
    }
}
