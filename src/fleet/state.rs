//! The fleet: what goes in, and what comes out. docs/architecture.md has the diagram.

use std::time::Duration;

use super::health::{NodeInfo, Row, View};
use super::roster::{Receipt, Report, Roster, Warning};
use super::solver::Solver;
use super::standby::{SelectorStatus, Standby};
use super::time::Clock;
use super::{Assignment, Controllability, FollowPlan, Job, JobKind, Now, Outcome, Settings};
use crate::analysis::Guarantee;
use crate::network::{Model, Network};

const PLAN_EXPIRES_AFTER: Duration = Duration::from_secs(1);

/// Everything that the selector remembers.
#[derive(Debug, Default)]
pub struct Fleet {
    clock: Clock,
    roster: Roster,
    standby: Standby,
    solver: Solver,
}

/// The fleet at one instant, as a network that can be saved and studied.
#[derive(Debug)]
pub struct Snapshot {
    /// The model, the roles and the links in use.
    pub network: Network,
    /// The present leaders that are in `network`.
    pub leaders: Vec<String>,
    /// What the leaders are asked to meet.
    pub guarantee: Guarantee,
    /// The robots whose links are unknown. If there are any, `network` is not the real system.
    pub unheard: Vec<String>,
}

impl Fleet {
    /// A fleet that has heard nobody.
    pub fn new(model: Model, settings: Settings) -> Self {
        Self {
            roster: Roster::new(model, settings.clone()),
            solver: Solver::new(settings),
            ..Self::default()
        }
    }

    /// Makes this one of perhaps several selectors. It then starts on standby.
    #[must_use]
    pub fn known_as(self, run_id: &str, node: &str) -> Self {
        let standby = Standby::new(run_id.to_owned(), node.to_owned());
        Self { standby, ..self }
    }

    /// Applies new settings. A new algorithm, guarantee or reduction selects from scratch.
    pub fn configure(&mut self, settings: Settings) {
        self.roster.configure(settings.clone());
        self.solver.configure(settings, &self.clock);
    }

    /// Sets the time that every other method goes by, and drops the robots that have gone silent.
    pub fn advance(&mut self, now: Now) -> Option<Warning> {
        self.clock.advance(now);
        self.standby.advance(&self.clock);
        let dropped = self.roster.advance(&self.clock);
        self.pass_on_changes();
        dropped
    }

    /// Applies the reports of one message together. A bad one is refused alone.
    pub fn receive(&mut self, reports: impl IntoIterator<Item = Report>) -> Vec<Warning> {
        let refused = self.roster.receive(reports, &self.clock);
        self.pass_on_changes();
        refused
    }

    /// Applies a robot's receipt, which says which of its links it uses.
    pub fn receive_receipt(&mut self, receipt: Receipt) -> Option<Warning> {
        let was_unconfirmed = self.roster.has_unconfirmed_lists();
        let refused = self.roster.receive_receipt(receipt, &self.clock);
        self.pass_on_changes();
        if was_unconfirmed && !self.roster.has_unconfirmed_lists() {
            // `settle_time` is for the rest of a change to arrive, and this was the last receipt.
            self.solver.skip_settling();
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
    /// Set a timer for it. Every other deadline is met by asking for jobs many times a second.
    pub fn solve_at(&self) -> Option<Duration> {
        self.solver.solve_at(&self.roster)
    }

    /// The job of this kind that should run now, unless one is still running.
    pub fn next_job(&mut self, kind: JobKind) -> Option<Job> {
        self.solver.next_job(kind, &mut self.roster, &self.clock)
    }

    /// Takes back a job. Call [`Self::advance`] first, so that the job's duration is known.
    pub fn finish(&mut self, outcome: Outcome) {
        self.solver.finish(outcome, &mut self.roster, &self.clock);
        self.pass_on_changes();
    }

    /// Runs every job that is due here and now, as if solves took no time.
    pub fn run_jobs(&mut self) {
        let kinds = JobKind::ALL;
        while let Some(job) = kinds.iter().find_map(|&kind| self.next_job(kind)) {
            self.finish(job.run());
        }
    }

    /// The present assignment, once there is one. A selector on standby has none.
    pub fn assignment(&self) -> Option<Assignment> {
        let is_stale = self.stale_for().is_some();
        self.solver.parts().published.assignment(is_stale)
    }

    /// The assignment, if it has changed since this was last called.
    pub fn take_assignment(&mut self) -> Option<Assignment> {
        self.solver.take_assignment(self.stale_for())
    }

    /// The plan in force, while there is a budget.
    pub fn follow_plan(&self) -> Option<FollowPlan> {
        Some(self.expire(self.solver.parts().planner.plan()?.clone()))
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

    /// Whether this selector assigns the roles, or else is on standby.
    pub fn is_active(&self) -> bool {
        self.standby.is_active()
    }

    /// What to tell the other selectors, ten times a second.
    pub fn status(&self) -> SelectorStatus {
        let leaders = self.solver.parts().published.leaders();
        self.standby.status(leaders, &self.clock)
    }

    /// The links in use as they are now, with the present leaders.
    pub fn snapshot(&mut self) -> Snapshot {
        let (topology, solver) = (self.roster.build(0), self.solver.parts());
        let leaders = match self.is_active() {
            true => solver.published.leaders(),
            false => self.standby.inherited().to_vec(),
        };
        Snapshot {
            leaders: topology.ids(&topology.indices(&leaders)),
            guarantee: solver.settings.options.guarantee,
            unheard: topology.unheard_ids(),
            network: topology.network,
        }
    }

    /// The rows of the diagnostics.
    pub fn health(&self, node_info: &NodeInfo) -> Vec<Row> {
        let view = View {
            node_info,
            clock: &self.clock,
            roster: &self.roster,
            standby: &self.standby,
            solver: self.solver.parts(),
            assignment: self.assignment(),
            stale_for: self.stale_for(),
        };
        view.rows()
    }

    /// Runs after every input. Tells the solver of topology changes, and starts or stops it when
    /// this selector becomes active or goes on standby.
    fn pass_on_changes(&mut self) {
        if self.roster.commit(&self.clock) {
            self.solver.note_change(&self.clock);
        }
        self.standby.update(&self.roster, &self.clock);
        if self.standby.is_active() && !self.solver.is_running() {
            let (run_id, inherited) = (self.standby.run_id(), self.standby.inherited());
            if !inherited.is_empty() {
                self.roster.inherit_plan(&self.clock);
            }
            self.solver.start(run_id, inherited, &self.clock);
        } else if !self.standby.is_active() && self.solver.is_running() {
            self.roster.stop_expecting_receipts();
            self.standby.remember_leaders(self.solver.stop());
        }
    }

    /// A plan has no `stale` field. So `satisfied` is cleared instead, once the plan has been
    /// behind the real topology for a second.
    fn expire(&self, mut plan: FollowPlan) -> FollowPlan {
        plan.satisfied &= self.behind_for().is_none_or(|age| age < PLAN_EXPIRES_AFTER);
        plan
    }

    /// The age of the oldest change that is not solved yet, or that a stall may have hidden.
    fn behind_for(&self) -> Option<Duration> {
        let unsolved = self.age(self.solver.parts().scheduler.behind_since());
        unsolved.max(self.age(self.roster.stalled_since()))
    }

    /// For how long the present assignment may have described a topology that is past.
    fn stale_for(&self) -> Option<Duration> {
        let held_back = self.age(self.solver.parts().planner.holding_since());
        let unconfirmed = self.age(self.roster.receipts().unconfirmed_since());
        self.behind_for().max(held_back).max(unconfirmed)
    }

    fn age(&self, since: Option<Duration>) -> Option<Duration> {
        Some(self.clock.steady() - since?)
    }
}
