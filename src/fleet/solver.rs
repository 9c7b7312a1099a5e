//! The work of an active selector: which job runs next, and where its result goes.

use std::time::Duration;

use super::answer::Answer;
use super::assign::{AssignTask, Assigned};
use super::budget::Planner;
use super::handover::{Due, Handovers};
use super::inspect::Inspector;
use super::job::{Product, Task};
use super::kept_proof::KeptProof;
use super::published::Published;
use super::roster::Roster;
use super::scheduler::Scheduler;
use super::time::Clock;
use super::{Assignment, Controllability, FollowPlan, Job, JobKind, Outcome, Settings};

#[derive(Debug, Default)]
pub(super) struct Solver {
    /// This selector's run id, while it is active.
    run_id: Option<String>,
    scheduler: Scheduler,
    published: Published,
    handovers: Handovers,
    planner: Planner,
    inspector: Inspector,
    /// The proof of the present answer, for the next solve to start from.
    proof: Option<KeptProof>,
}

impl Solver {
    /// Takes over the fleet, and keeps the `inherited` leaders if there are any.
    pub fn start(&mut self, run_id: &str, inherited: &[String], clock: &Clock) {
        self.run_id = Some(run_id.to_owned());
        self.published.inherit(inherited);
        self.scheduler.note_change(clock);
        self.scheduler.hurry();
    }

    /// Drops every result, because another selector speaks from now on. Returns the last leaders.
    pub fn stop(&mut self, roster: &mut Roster) -> Vec<String> {
        self.run_id = None;
        self.scheduler.cancel_all();
        self.planner.withdraw();
        roster.stop_expecting_receipts();
        (self.handovers, self.inspector, self.proof) = Default::default();
        self.published.withdraw()
    }

    pub fn is_running(&self) -> bool {
        self.run_id.is_some()
    }

    pub fn configure(&mut self, old: &Settings, new: &Settings, clock: &Clock) {
        if new.changes_the_question(old) {
            self.scheduler.select_from_scratch(clock);
            self.inspector.start_over();
            self.handovers.start_over(self.published.history());
        } else if new != old {
            self.handovers.reconsider();
        }
        if new.budget() != old.budget() {
            self.scheduler.cancel(JobKind::Assign);
            self.scheduler.cancel(JobKind::Propose);
            self.scheduler.note_change(clock);
            self.handovers.start_over(self.published.history());
            self.planner.reconsider();
        }
    }

    pub fn note_change(&mut self, clock: &Clock) {
        self.scheduler.note_change(clock);
    }

    /// Has the waiting changes solved without waiting for `settle_time`.
    pub fn hurry(&mut self) {
        self.scheduler.hurry();
    }

    pub fn solve_at(&self, roster: &Roster, settings: &Settings) -> Option<Duration> {
        let solve_at = self.scheduler.solve_at(settings);
        solve_at.filter(|_| self.is_running() && !roster.is_gathering())
    }

    pub fn next_job(
        &mut self,
        kind: JobKind,
        roster: &mut Roster,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<Job> {
        if !self.is_running() || !self.scheduler.may_start(kind) {
            return None;
        }
        // While the plan ignores links, nobody is demoted: a spare leader lets it restore some.
        let reviews = settings.demotes() && !self.planner.ignores_links();
        if kind != JobKind::Assign {
            let reviewed = reviews.then(|| self.handovers.reviewed());
            self.published.trim(reviewed, settings.demote_after, clock);
        }
        let history = self.published.history();
        let task = match kind {
            JobKind::Assign => Task::Assign(self.next_assign_task(roster, settings, clock)?.into()),
            JobKind::Review if reviews => Task::Review(self.handovers.review(history, clock)?),
            JobKind::Review => return None,
            JobKind::Propose if settings.budget().is_some() => {
                Task::Improve(self.planner.improve(roster, settings, clock)?.into())
            }
            JobKind::Propose => Task::Propose(self.handovers.propose(history, settings, clock)?),
            JobKind::Inspect => Task::Inspect(self.inspector.next_task(history, roster, clock)?),
        };
        Some(self.scheduler.start(kind, task, clock))
    }

    pub fn finish(
        &mut self,
        outcome: Outcome,
        roster: &mut Roster,
        settings: &Settings,
        clock: &Clock,
    ) {
        let Some((product, took)) = self.scheduler.finish(outcome, clock) else {
            return;
        };
        match product {
            Product::Assigned(assigned) => self.publish(*assigned, took, roster, clock),
            Product::Reviewed(reviewed) => {
                self.published.note_minimal(reviewed.minimal());
                self.handovers.finish_review(reviewed, clock);
            }
            Product::Proposed(proposed) => {
                self.published
                    .raise_lower_bound(&proposed.answer, proposed.lower_bound);
                self.handovers.finish_proposal(proposed, clock);
            }
            Product::Improved(found) => self.planner.finish_improvement(found, settings, clock),
            Product::Inspected(inspection) => self.inspector.finish(inspection, clock),
        }
    }

    /// The steady time of the oldest change that the present assignment does not answer.
    pub fn behind_since(&self) -> Option<Duration> {
        let causes = [self.scheduler.behind_since(), self.planner.holding_since()];
        causes.into_iter().flatten().min()
    }

    pub fn take_assignment(
        &mut self,
        stale_for: Option<Duration>,
        settings: &Settings,
    ) -> Option<Assignment> {
        self.published.take_assignment(stale_for, settings)
    }

    pub fn take_follow_plan(&mut self) -> Option<FollowPlan> {
        self.planner.take_plan()
    }

    pub fn take_controllability(&mut self) -> Option<Controllability> {
        self.inspector.take_new().map(Controllability::from)
    }

    pub fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }

    pub fn published(&self) -> &Published {
        &self.published
    }

    pub fn handovers(&self) -> &Handovers {
        &self.handovers
    }

    pub fn planner(&self) -> &Planner {
        &self.planner
    }

    pub fn inspector(&self) -> &Inspector {
        &self.inspector
    }

    /// A solve is due when a change has settled, or when a demotion or a switch of leaders is due.
    /// Those wait for a change that is still settling, and go out with it.
    fn next_assign_task(
        &mut self,
        roster: &mut Roster,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<AssignTask> {
        if roster.is_gathering() || self.scheduler.is_settling(clock, settings) {
            return None;
        }
        // Nobody loses a role while a robot's links are in doubt.
        let due = match roster.has_doubts() {
            true => Due::default(),
            false => {
                self.handovers
                    .take_due(self.published.history(), &self.scheduler, settings, clock)
            }
        };
        let has_change = self.scheduler.has_change();
        if !has_change && due.is_empty() && !self.planner.is_due(roster, clock) {
            return None;
        }
        let topology = roster.topology(settings.options.guarantee);
        let kept = self.published.leaders_to_keep(&topology, roster.leading());
        let has_new_question =
            self.scheduler.wants_from_scratch() && self.published.present().is_some();
        let from_scratch =
            has_new_question || (has_change && !settings.keep_leaders && !roster.has_doubts());
        let plan = self
            .planner
            .next_task(&topology, kept.as_deref(), roster, settings);
        let keeps_everyone = plan.is_none() && !from_scratch && due.is_empty();
        let proof = self
            .proof
            .take()
            .filter(|proof| keeps_everyone && proof.applies_to(&topology));
        Some(AssignTask {
            present: kept.filter(|_| !from_scratch || settings.budget().is_some()),
            options: settings.options,
            since: clock.now(),
            topology,
            due,
            plan,
            proof,
        })
    }

    fn publish(
        &mut self,
        assigned: Assigned,
        solve_time: Duration,
        roster: &mut Roster,
        clock: &Clock,
    ) {
        let Assigned {
            answer,
            planned,
            proof,
        } = assigned;
        let needs_extra_leaders = planned
            .as_ref()
            .is_some_and(|planned| answer.leaders.len() > planned.leaders.len());
        if let (Some(planned), Some(run_id)) = (planned, &self.run_id)
            && let Some(plan) = self.planner.adopt(planned, run_id)
        {
            roster.expect_receipts(plan, clock);
            self.published.repeat();
        }
        let is_outdated = self.scheduler.has_change();
        if self
            .planner
            .holds_back(needs_extra_leaders, is_outdated, roster, clock)
        {
            return;
        }
        let is_from_scratch = answer.is_from_scratch;
        let was_satisfied = self.published.present().is_some_and(Answer::is_satisfied);
        self.published.publish(Answer {
            solve_time,
            ..answer
        });
        self.proof = proof;
        let present = self.published.history().present();
        if let Some(answer) = present.filter(|answer| was_satisfied && !answer.is_satisfied()) {
            self.scheduler.cancel(JobKind::Inspect);
            self.inspector.retract(answer);
        }
        if is_from_scratch {
            self.scheduler.cancel(JobKind::Propose);
        }
        if is_from_scratch || self.planner.ignores_links() {
            self.handovers.start_over(self.published.history());
        }
    }
}
