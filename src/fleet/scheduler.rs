//! Knows which jobs are running, and which topology changes have not been solved yet.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::job::{Job, JobKind, Task};
use super::time::Clock;

#[derive(Debug)]
struct Running {
    started: Duration,
    cancel: Arc<AtomicBool>,
}

/// All its times are steady times.
#[derive(Debug, Default)]
pub(super) struct Scheduler {
    running: [Option<Running>; JobKind::ALL.len()],
    /// The arrival of the oldest change that is in no solve yet.
    waiting_since: Option<Duration>,
    /// The arrival of the oldest change that is in the running solve.
    solving_since: Option<Duration>,
    skips_settling: bool,
    from_scratch: bool,
}

impl Scheduler {
    pub fn note_change(&mut self, clock: &Clock) {
        self.waiting_since.get_or_insert(clock.steady());
    }

    /// Lets the waiting changes be solved now, instead of after `settle_time`.
    pub fn skip_settling(&mut self) {
        self.skips_settling = self.has_change();
    }

    /// Cancels every job, and allows no background job until the next assignment is made.
    pub fn select_from_scratch(&mut self, clock: &Clock) {
        self.from_scratch = true;
        self.note_change(clock);
        self.cancel(&JobKind::ALL);
    }

    /// Asks the running jobs of these kinds to stop, and will drop their results.
    pub fn cancel(&self, kinds: &[JobKind]) {
        for job in kinds.iter().flat_map(|&kind| &self.running[kind as usize]) {
            job.cancel.store(true, Ordering::Relaxed);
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

    /// When the waiting changes are to be solved. `None` while a solve is running.
    pub fn solve_at(&self, settle_time: Duration) -> Option<Duration> {
        let wait = settle_time * u32::from(!self.skips_settling);
        (!self.is_running(JobKind::Assign)).then_some(self.waiting_since? + wait)
    }

    /// The arrival of the oldest change whose solve has not finished.
    pub fn behind_since(&self) -> Option<Duration> {
        self.solving_since.or(self.waiting_since)
    }

    /// How long the running solve has taken so far, if a change caused it.
    pub fn solving_for(&self, clock: &Clock) -> Option<Duration> {
        let solve = self.running[JobKind::Assign as usize].as_ref()?;
        self.solving_since.map(|_| clock.steady() - solve.started)
    }

    pub fn start(&mut self, kind: JobKind, task: Task, is_quick: bool, clock: &Clock) -> Job {
        if kind == JobKind::Assign {
            self.solving_since = self.waiting_since.take();
            self.skips_settling = false;
        }
        let cancel = Arc::default();
        self.running[kind as usize] = Some(Running {
            started: clock.steady(),
            cancel: Arc::clone(&cancel),
        });
        Job {
            kind,
            task,
            is_quick,
            cancel,
        }
    }

    /// Returns how long the job took, or `None` if it was cancelled. The changes that were in a
    /// cancelled solve go back to waiting.
    pub fn finish(&mut self, kind: JobKind, clock: &Clock) -> Option<Duration> {
        let job = self.running[kind as usize].take()?;
        let is_cancelled = job.cancel.load(Ordering::Relaxed);
        if kind == JobKind::Assign {
            let unsolved = self.solving_since.take().filter(|_| is_cancelled);
            self.waiting_since = unsolved.or(self.waiting_since);
            self.from_scratch &= is_cancelled;
        }
        (!is_cancelled).then(|| clock.steady() - job.started)
    }
}
