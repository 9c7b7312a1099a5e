//! Work that the fleet hands out, to be run anywhere and brought back.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::assign::{AssignTask, Assigned};
use super::inspect::{InspectTask, Inspection};
use super::review::{ReviewTask, Reviewed};
use super::rival::{ProposeTask, Proposed};

/// A kind of job. Each has at most one job out, and none waits for another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// Makes the next assignment. The robots wait for this one alone.
    Assign,
    /// Looks for needless leaders.
    Review,
    /// Selects afresh, to see whether a switch would pay.
    Propose,
    /// Computes cells, rank, margin and fragility.
    Inspect,
}

impl Lane {
    /// Every lane, the urgent one first.
    pub const ALL: [Self; 4] = [Self::Assign, Self::Review, Self::Propose, Self::Inspect];
}

/// Set when the question has changed, so that jobs stop early and their results are dropped.
#[derive(Debug, Clone, Default)]
pub(super) struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Cancels the jobs that are out, and not those that follow.
    pub fn cancel_and_renew(&mut self) {
        std::mem::take(self).0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Debug)]
pub(super) enum Task {
    Assign(AssignTask),
    Review(ReviewTask),
    Propose(ProposeTask),
    Inspect(InspectTask),
}

#[derive(Debug)]
pub(super) enum Product {
    Assigned(Assigned),
    Reviewed(Reviewed),
    Proposed(Proposed),
    Inspected(Inspection),
}

/// A computation that owns all that it needs.
#[derive(Debug)]
#[must_use = "its lane stays busy until the outcome is brought back"]
pub struct Job {
    pub(super) lane: Lane,
    pub(super) task: Task,
    pub(super) cancellation: Cancellation,
}

/// What to bring back to [`Fleet::finish`](super::Fleet::finish).
#[derive(Debug)]
#[must_use = "its lane stays busy until this is brought back"]
pub struct Outcome {
    pub(super) lane: Lane,
    pub(super) product: Product,
    pub(super) cancellation: Cancellation,
}

impl Job {
    /// Whether it is so small that handing it to another thread would only delay it.
    pub fn is_quick(&self) -> bool {
        matches!(&self.task, Task::Assign(task) if task.is_quick())
    }

    /// Does the work, which may take seconds.
    pub fn run(self) -> Outcome {
        let observer = &*self.cancellation.0;
        let product = match self.task {
            Task::Assign(task) => Product::Assigned(task.run(observer)),
            Task::Review(task) => Product::Reviewed(task.run(observer)),
            Task::Propose(task) => Product::Proposed(task.run(observer)),
            Task::Inspect(task) => Product::Inspected(task.run()),
        };
        Outcome {
            lane: self.lane,
            product,
            cancellation: self.cancellation,
        }
    }
}
