//! Knows which jobs are running, and which changes still await a solve.

use std::time::Duration;

use super::Settings;
use super::job::{Cancellation, Job, JobKind, Outcome, Product, Task};
use super::time::Clock;

#[derive(Debug)]
struct Running {
    started: Duration,
    cancellation: Cancellation,
}

/// All its times are steady times.
#[derive(Debug, Default)]
pub(super) struct Scheduler {
    running: [Option<Running>; JobKind::ALL.len()],
    /// When the oldest change arrived that no solve has taken up.
    waiting_since: Option<Duration>,
    /// When the oldest change arrived that the running solve answers.
    answering_since: Option<Duration>,
    is_hurried: bool,
    from_scratch: bool,
}

impl Scheduler {
    pub fn note_change(&mut self, clock: &Clock) {
        self.waiting_since.get_or_insert(clock.steady());
    }

    /// Has the waiting changes solved without waiting for `settle_time`.
    pub fn hurry(&mut self) {
        self.is_hurried = self.has_change();
    }

    /// Cancels every job, and allows no background job until the next assignment is made.
    pub fn select_from_scratch(&mut self, clock: &Clock) {
        self.from_scratch = true;
        self.note_change(clock);
        self.cancel_all();
    }

    pub fn cancel_all(&self) {
        JobKind::ALL.into_iter().for_each(|kind| self.cancel(kind));
    }

    /// Asks the running job of this kind to stop, and will drop its result.
    pub fn cancel(&self, kind: JobKind) {
        if let Some(running) = &self.running[kind as usize] {
            running.cancellation.cancel();
        }
    }

    pub fn wants_from_scratch(&self) -> bool {
        self.from_scratch
    }

    pub fn has_change(&self) -> bool {
        self.waiting_since.is_some()
    }

    pub fn is_running(&self, kind: JobKind) -> bool {
        self.running[kind as usize].is_some()
    }

    pub fn may_start(&self, kind: JobKind) -> bool {
        !self.is_running(kind) && (kind == JobKind::Assign || !self.from_scratch)
    }

    /// When the waiting changes will have settled. `None` while a solve is running.
    pub fn solve_at(&self, settings: &Settings) -> Option<Duration> {
        let wait = if self.is_hurried {
            Duration::ZERO
        } else {
            settings.settle_time
        };
        let settled_at = self.waiting_since? + wait;
        (!self.is_running(JobKind::Assign)).then_some(settled_at)
    }

    pub fn is_settling(&self, clock: &Clock, settings: &Settings) -> bool {
        self.solve_at(settings)
            .is_some_and(|at| at > clock.steady())
    }

    /// When the oldest unanswered change arrived.
    pub fn behind_since(&self) -> Option<Duration> {
        self.answering_since.or(self.waiting_since)
    }

    /// How long the solve that answers a change has been running.
    pub fn solving_for(&self, clock: &Clock) -> Option<Duration> {
        let solve = self.running[JobKind::Assign as usize].as_ref()?;
        self.answering_since.map(|_| clock.steady() - solve.started)
    }

    pub fn start(&mut self, kind: JobKind, task: Task, clock: &Clock) -> Job {
        if kind == JobKind::Assign {
            self.answering_since = self.waiting_since.take();
            self.is_hurried = false;
        }
        let cancellation = Cancellation::default();
        self.running[kind as usize] = Some(Running {
            started: clock.steady(),
            cancellation: cancellation.clone(),
        });
        Job::new(kind, task, cancellation)
    }

    /// The job's result and how long it took, unless it was cancelled. The changes that a
    /// cancelled solve had taken up then wait again.
    pub fn finish(&mut self, outcome: Outcome, clock: &Clock) -> Option<(Product, Duration)> {
        let running = self.running[outcome.kind as usize].take()?;
        let is_cancelled = running.cancellation.is_cancelled();
        if outcome.kind == JobKind::Assign {
            let unanswered = self.answering_since.take().filter(|_| is_cancelled);
            self.waiting_since = unanswered.or(self.waiting_since);
            self.from_scratch &= is_cancelled;
        }
        (!is_cancelled).then(|| (outcome.product, clock.steady() - running.started))
    }
}
