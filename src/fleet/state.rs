//! The fleet: passes each report and each job between the parts that own the state.

use std::time::Duration;

use super::assign::AssignTask;
use super::handover::Handovers;
use super::health::{Row, Surroundings, View};
use super::inspect::Inspector;
use super::job::{Job, JobKind, Outcome, Product, Task};
use super::published::{Assignment, Controllability, Published};
use super::roster::{Report, Roster, Warning};
use super::scheduler::Scheduler;
use super::time::Clock;
use super::{Now, Settings};
use crate::network::Model;

/// Everything that the selector remembers. docs/architecture.md has the diagram.
#[derive(Debug, Default)]
pub struct Fleet {
    settings: Settings,
    clock: Clock,
    roster: Roster,
    scheduler: Scheduler,
    published: Published,
    handovers: Handovers,
    inspector: Inspector,
}

impl Fleet {
    /// A fleet that has heard nobody.
    pub fn new(model: Model, settings: Settings) -> Self {
        Self {
            roster: Roster::new(model),
            settings,
            ..Self::default()
        }
    }

    /// Applies new settings. A new algorithm, guarantee or reduction selects from scratch.
    pub fn configure(&mut self, settings: Settings) {
        if settings.changes_the_question(&self.settings) {
            self.scheduler.select_from_scratch();
            self.inspector.start_over();
            self.handovers.start_over(self.published.history());
            if self.published.present().is_some() || !self.roster.is_empty() {
                self.scheduler.note_change(&self.clock);
            }
        } else if settings != self.settings {
            self.handovers.reconsider();
        }
        self.settings = settings;
    }

    /// Sets the time that every other method goes by, and drops the robots that have gone silent.
    pub fn advance(&mut self, now: Now) -> Option<Warning> {
        self.clock.advance(now);
        let dropped = self.roster.advance(&self.clock, &self.settings);
        self.schedule_changes();
        dropped
    }

    /// Applies the reports of one message together. A bad one is refused alone.
    pub fn receive(&mut self, reports: impl IntoIterator<Item = Report>) -> Vec<Warning> {
        let refused = self.roster.receive(reports, &self.clock);
        self.schedule_changes();
        refused
    }

    /// The steady time at which the waiting changes are to be solved.
    ///
    /// Only this deadline needs precision. For the others, ask for jobs many times a second.
    pub fn solve_at(&self) -> Option<Duration> {
        let solve_at = self.scheduler.solve_at(&self.settings);
        solve_at.filter(|_| !self.roster.is_gathering())
    }

    /// The job of this kind that should run now, unless one is still running.
    pub fn next_job(&mut self, kind: JobKind) -> Option<Job> {
        if !self.scheduler.may_start(kind) {
            return None;
        }
        let (settings, clock) = (&self.settings, &self.clock);
        if kind != JobKind::Assign {
            let reviewed = self.handovers.reviewed(self.published.history(), settings);
            self.published.trim(reviewed, settings.demote_after, clock);
        }
        let history = self.published.history();
        let task = match kind {
            JobKind::Assign => Task::Assign(self.next_assign_task()?),
            JobKind::Review => Task::Review(self.handovers.review(history, settings, clock)?),
            JobKind::Propose => Task::Propose(self.handovers.propose(history, settings, clock)?),
            JobKind::Inspect => {
                Task::Inspect(self.inspector.next_task(history, &mut self.roster, clock)?)
            }
        };
        Some(self.scheduler.start(kind, task, &self.clock))
    }

    /// Takes back a job. Call [`Self::advance`] first, so that the job's duration is known.
    pub fn finish(&mut self, outcome: Outcome) {
        let Some((product, took)) = self.scheduler.finish(outcome, &self.clock) else {
            return;
        };
        match product {
            Product::Assigned(answer) => {
                let is_from_scratch = answer.is_from_scratch;
                self.published.publish(answer, took);
                if is_from_scratch {
                    self.handovers.start_over(self.published.history());
                }
            }
            Product::Reviewed(reviewed) => {
                self.published.note_minimal(reviewed.minimal());
                self.handovers.finish_review(reviewed, &self.clock);
            }
            Product::Proposed(proposed) => {
                self.published
                    .raise_lower_bound(&proposed.answer, proposed.lower_bound);
                self.handovers.finish_proposal(proposed, &self.clock);
            }
            Product::Inspected(inspection) => self.inspector.finish(inspection, &self.clock),
        }
    }

    /// Runs every job that is due here and now, as if solves took no time.
    pub fn run_jobs(&mut self) {
        while let Some(job) = JobKind::ALL
            .into_iter()
            .find_map(|kind| self.next_job(kind))
        {
            self.finish(job.run());
        }
    }

    /// The present assignment, once there is one.
    pub fn assignment(&self) -> Option<Assignment> {
        self.published.assignment(self.stale_for().is_some())
    }

    /// The assignment, if it has changed since this was last called.
    pub fn take_assignment(&mut self) -> Option<Assignment> {
        self.published
            .take_assignment(self.stale_for(), &self.settings)
    }

    /// The latest analysis, if there is a new one since this was last called. It may be of an
    /// earlier assignment than the present one.
    pub fn take_controllability(&mut self) -> Option<Controllability> {
        self.inspector.take_new().map(Controllability::from)
    }

    /// The rows of the diagnostics.
    pub fn health(&self, surroundings: &Surroundings) -> Vec<Row> {
        let view = View {
            surroundings,
            settings: &self.settings,
            clock: &self.clock,
            roster: &self.roster,
            answer: self.published.present(),
            assignment: self.assignment(),
            solving_for: self.scheduler.solving_for(&self.clock),
            handovers: &self.handovers,
            inspector: &self.inspector,
        };
        view.rows()
    }

    fn schedule_changes(&mut self) {
        if self.roster.commit(self.settings.options.guarantee) {
            self.scheduler.note_change(&self.clock);
        }
    }

    /// For how long the present assignment has been about the past.
    fn stale_for(&self) -> Option<Duration> {
        self.scheduler.behind_for(&self.clock)
    }

    /// A solve is due when a change has settled or a handover's time has come. A handover waits
    /// for a change that is settling, and goes out with it.
    fn next_assign_task(&mut self) -> Option<AssignTask> {
        let (settings, clock) = (&self.settings, &self.clock);
        if self.roster.still_gathers(clock, settings) || self.scheduler.is_settling(clock, settings)
        {
            return None;
        }
        let history = self.published.history();
        let due = self
            .handovers
            .take_due(history, &self.scheduler, settings, clock);
        if !self.scheduler.has_change() && due.is_empty() {
            return None;
        }
        let topology = self.roster.topology(settings.options.guarantee);
        let from_scratch = !settings.keep_leaders
            || (self.scheduler.wants_from_scratch() && history.present().is_some());
        let kept = self
            .published
            .leaders_to_keep(&topology, self.roster.leading());
        Some(AssignTask {
            options: settings.options,
            present: kept.filter(|_| !from_scratch),
            since: clock.now(),
            topology,
            due,
        })
    }
}
