//! Work that the fleet hands out, to be run anywhere and brought back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::assign::{AssignTask, Assigned};
use super::budget::{ImproveTask, Improvement};
use super::handover::{ProposeTask, Proposed, ReviewTask, Reviewed};
use super::inspect::{InspectTask, Inspection};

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

/// A flag that the scheduler sets to make a running job stop early.
#[derive(Debug, Clone, Default)]
pub(super) struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Debug)]
pub(super) enum Task {
    Assign(Box<AssignTask>),
    Review(ReviewTask),
    Propose(ProposeTask),
    Improve(Box<ImproveTask>),
    Inspect(InspectTask),
}

#[derive(Debug)]
pub(super) enum Product {
    Assigned(Box<Assigned>),
    Reviewed(Reviewed),
    Proposed(Proposed),
    Improved(Option<Improvement>),
    Inspected(Inspection),
}

/// A computation that owns all that it needs.
#[derive(Debug)]
#[must_use = "no other job of its kind starts until its outcome is brought back"]
pub struct Job {
    kind: JobKind,
    task: Task,
    cancellation: Cancellation,
}

/// What to bring back to [`Fleet::finish`](super::Fleet::finish).
#[derive(Debug)]
#[must_use = "no other job of its kind starts until this is brought back"]
pub struct Outcome {
    pub(super) kind: JobKind,
    pub(super) product: Product,
}

impl Job {
    pub(super) fn new(kind: JobKind, task: Task, cancellation: Cancellation) -> Self {
        Self {
            kind,
            task,
            cancellation,
        }
    }

    /// Whether it is so small that handing it to another thread would only delay it.
    pub fn is_quick(&self) -> bool {
        matches!(&self.task, Task::Assign(task) if task.is_quick())
    }

    /// Does the work, which may take seconds.
    pub fn run(self) -> Outcome {
        let observer = &*self.cancellation.0;
        let product = match self.task {
            Task::Assign(task) => Product::Assigned(Box::new(task.run(observer))),
            Task::Review(task) => Product::Reviewed(task.run(observer)),
            Task::Propose(task) => Product::Proposed(task.run(observer)),
            Task::Improve(task) => Product::Improved(task.run(observer)),
            Task::Inspect(task) => Product::Inspected(task.run()),
        };
        Outcome {
            kind: self.kind,
            product,
        }
    }
}
