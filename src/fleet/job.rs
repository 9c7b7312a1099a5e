//! Computations that the fleet hands out, to be run anywhere and brought back.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::assign::Assigned;
use super::budget::Improvement;
use super::handover::{Proposed, Reviewed};
use super::inspect::Inspection;

/// At most one job of each kind runs at a time, and no kind waits for another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum JobKind {
    /// Makes the next assignment. This is the only job that the robots wait for.
    Assign,
    /// Looks for redundant leaders.
    Review,
    /// Selects from scratch, or under a budget searches for a better plan, to see whether a switch
    /// would pay.
    Propose,
    /// Computes cells, rank, margin and fragility.
    Inspect,
}

impl JobKind {
    /// Every kind, the urgent one first.
    pub const ALL: [Self; 4] = [Self::Assign, Self::Review, Self::Propose, Self::Inspect];
}

pub(super) enum JobResult {
    Assigned(Box<Assigned>),
    Reviewed(Reviewed),
    Proposed(Proposed),
    Improved(Option<Improvement>),
    Inspected(Inspection),
}

/// What a job computes. It should end early once the flag is set.
pub(super) type Task = Box<dyn FnOnce(&AtomicBool) -> JobResult + Send>;

/// A computation that owns all that it needs.
#[must_use = "no other job of its kind starts until its outcome is brought back"]
pub struct Job {
    pub(super) kind: JobKind,
    pub(super) task: Task,
    pub(super) is_quick: bool,
    pub(super) cancel: Arc<AtomicBool>,
}

/// What to bring back to [`Fleet::finish`](super::Fleet::finish).
#[must_use = "no other job of its kind starts until this is brought back"]
pub struct Outcome {
    pub(super) kind: JobKind,
    pub(super) result: JobResult,
}

impl Job {
    /// Whether it is so small that handing it to another thread would only delay it.
    pub fn is_quick(&self) -> bool {
        self.is_quick
    }

    /// Computes the result, which may take seconds.
    pub fn run(self) -> Outcome {
        Outcome {
            kind: self.kind,
            result: (self.task)(&self.cancel),
        }
    }
}
