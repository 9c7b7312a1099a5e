//! The fleet: what goes in, and what comes out. docs/architecture.md has the diagram.

use std::time::Duration;

use super::health::{Row, Surroundings, View};
use super::roster::{Receipt, Report, Roster, Warning};
use super::solver::Solver;
use super::standby::{SelectorStatus, Standby};
use super::time::Clock;
use super::{
    Assignment, Controllability, FollowPlan, Job, JobKind, Now, Outcome, Settings, Snapshot,
};
use crate::network::Model;

const PLAN_EXPIRES_AFTER: Duration = Duration::from_secs(1);

/// Everything that the selector remembers.
#[derive(Debug, Default)]
pub struct Fleet {
    settings: Settings,
    clock: Clock,
    roster: Roster,
    standby: Standby,
    solver: Solver,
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

    /// Makes this one of perhaps several selectors. It then listens for others before it speaks.
    #[must_use]
    pub fn known_as(self, run_id: &str, node: &str) -> Self {
        let standby = Standby::new(run_id.to_owned(), node.to_owned());
        Self { standby, ..self }
    }

    /// Applies new settings. A new algorithm, guarantee or reduction selects from scratch.
    pub fn configure(&mut self, settings: Settings) {
        self.solver
            .configure(&self.settings, &settings, &self.clock);
        self.settings = settings;
    }

    /// Sets the time that every other method goes by, and drops the robots that have gone silent.
    pub fn advance(&mut self, now: Now) -> Option<Warning> {
        self.clock.advance(now);
        self.standby.advance(&self.clock);
        let dropped = self.roster.advance(&self.clock, &self.settings);
        self.pass_on_changes();
        dropped
    }

    /// Applies the reports of one message together. A bad one is refused alone.
    pub fn receive(&mut self, reports: impl IntoIterator<Item = Report>) -> Vec<Warning> {
        let refused = self.roster.receive(reports, &self.clock);
        self.pass_on_changes();
        refused
    }

    /// Applies a robot's word on which links it uses.
    pub fn receive_receipt(&mut self, receipt: Receipt) -> Option<Warning> {
        let was_awaiting = self.roster.is_awaiting_receipts();
        let refused = self
            .roster
            .receive_receipt(receipt, &self.clock, &self.settings);
        self.pass_on_changes();
        if was_awaiting && !self.roster.is_awaiting_receipts() {
            // The last receipt completes the change, so there is nothing left to settle.
            self.solver.hurry();
        }
        refused
    }

    /// Takes in the status of a selector of the same fleet.
    pub fn receive_status(&mut self, status: SelectorStatus) {
        self.standby.hear(status, &self.clock);
        self.pass_on_changes();
    }

    /// The steady time at which the waiting changes are to be solved.
    ///
    /// Only this deadline needs precision. For the others, ask for jobs many times a second.
    pub fn solve_at(&self) -> Option<Duration> {
        self.solver.solve_at(&self.roster, &self.settings)
    }

    /// The job of this kind that should run now, unless one is still running.
    pub fn next_job(&mut self, kind: JobKind) -> Option<Job> {
        self.solver
            .next_job(kind, &mut self.roster, &self.settings, &self.clock)
    }

    /// Takes back a job. Call [`Self::advance`] first, so that the job's duration is known.
    pub fn finish(&mut self, outcome: Outcome) {
        self.solver
            .finish(outcome, &mut self.roster, &self.settings, &self.clock);
        self.pass_on_changes();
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

    /// The present assignment, once there is one. A selector on standby has none.
    pub fn assignment(&self) -> Option<Assignment> {
        self.solver
            .published()
            .assignment(self.stale_for().is_some())
    }

    /// The assignment, if it has changed since this was last called.
    pub fn take_assignment(&mut self) -> Option<Assignment> {
        self.solver
            .take_assignment(self.stale_for(), &self.settings)
    }

    /// The plan in force, while there is a budget.
    pub fn follow_plan(&self) -> Option<FollowPlan> {
        let plan = self.solver.planner().plan()?;
        Some(self.expire(plan.clone()))
    }

    /// The plan, if it has changed since this was last called. An empty one lifts a budget.
    pub fn take_follow_plan(&mut self) -> Option<FollowPlan> {
        let plan = self.solver.take_follow_plan()?;
        Some(self.expire(plan))
    }

    /// The latest analysis, if there is a new one since this was last called. It may be of an
    /// earlier assignment than the present one.
    pub fn take_controllability(&mut self) -> Option<Controllability> {
        self.solver.take_controllability()
    }

    /// Whether this selector speaks for the fleet.
    pub fn is_active(&self) -> bool {
        self.standby.is_active()
    }

    /// What to tell the other selectors, ten times a second.
    pub fn status(&self) -> SelectorStatus {
        self.standby
            .status(self.solver.published().leaders(), &self.clock)
    }

    /// The links in use as they are now, with the present leaders.
    pub fn snapshot(&mut self) -> Snapshot {
        let leaders = match self.is_active() {
            true => self.solver.published().leaders(),
            false => self.standby.inherited().to_vec(),
        };
        Snapshot::new(
            self.roster.build(0),
            &leaders,
            self.settings.options.guarantee,
        )
    }

    /// The rows of the diagnostics.
    pub fn health(&self, surroundings: &Surroundings) -> Vec<Row> {
        let view = View {
            surroundings,
            settings: &self.settings,
            clock: &self.clock,
            roster: &self.roster,
            standby: &self.standby,
            solver: &self.solver,
            assignment: self.assignment(),
            stale_for: self.stale_for(),
        };
        view.rows()
    }

    /// Every input ends here. The solver learns of changes, and of a takeover in either direction.
    fn pass_on_changes(&mut self) {
        if self.roster.commit(&self.clock, &self.settings) {
            self.solver.note_change(&self.clock);
        }
        self.standby.update(&self.roster, &self.clock);
        if self.standby.is_active() && !self.solver.is_running() {
            if self.settings.budget().is_some() && !self.standby.inherited().is_empty() {
                self.roster.inherit_plan(&self.clock);
            }
            self.solver
                .start(self.standby.run_id(), self.standby.inherited(), &self.clock);
        } else if !self.standby.is_active() && self.solver.is_running() {
            self.standby.bequeath(self.solver.stop(&mut self.roster));
        }
    }

    /// A plan has no `stale` field, so it stops claiming anything once it is a second behind.
    fn expire(&self, mut plan: FollowPlan) -> FollowPlan {
        let causes = [
            self.solver.scheduler().behind_since(),
            self.roster.stalled_since(),
        ];
        let mut ages = causes
            .into_iter()
            .flatten()
            .map(|since| self.clock.steady() - since);
        plan.satisfied &= ages.all(|age| age < PLAN_EXPIRES_AFTER);
        plan
    }

    /// For how long the present assignment may have been about the past.
    fn stale_for(&self) -> Option<Duration> {
        let causes = [
            self.solver.behind_since(),
            self.roster.stalled_since(),
            self.roster.receipts().awaiting_since(),
        ];
        Some(self.clock.steady() - causes.into_iter().flatten().min()?)
    }
}
