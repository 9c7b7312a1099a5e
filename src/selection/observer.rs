//! Watching a long selection, and stopping it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// Is told how a selection is going, and can stop it. Both methods are called often.
pub trait Observer: Sync {
    /// Receives the latest figures.
    fn progress(&self, _progress: Progress) {}

    /// Once this is true the selection returns what it has, marked as interrupted.
    fn should_stop(&self) -> bool {
        false
    }
}

/// Watches nothing and never stops.
impl Observer for () {}

/// Stops once it is set.
impl Observer for AtomicBool {
    fn should_stop(&self) -> bool {
        self.load(Ordering::Relaxed)
    }
}

/// Where a selection stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The step under way.
    pub stage: Stage,
    /// The size of the present set. From [`Stage::Reduce`] on, that set meets the guarantee.
    pub leaders: usize,
    /// No smaller set meets it.
    pub lower_bound: usize,
}

/// The steps that can take long. `Display` says what each is doing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[non_exhaustive]
pub enum Stage {
    /// Adding leaders until no two robots share a cell.
    #[strum(to_string = "breaking symmetry")]
    Symmetry,
    /// Adding leaders until the guarantee holds.
    #[strum(to_string = "repairing")]
    Repair,
    /// Dropping and exchanging leaders.
    #[strum(to_string = "reducing")]
    Reduce,
    /// The exact search.
    #[strum(to_string = "searching for the minimum")]
    Minimum,
    /// Choosing the links to ignore, for a leader budget.
    #[strum(to_string = "choosing links to ignore")]
    Budget,
}

/// Wraps the caller's [`Observer`], and also stops at a deadline once one is set.
pub(super) struct TimeLimit<'a> {
    caller: &'a dyn Observer,
    deadline: OnceLock<Instant>,
    is_cancelled: AtomicBool,
}

impl<'a> TimeLimit<'a> {
    pub fn new(caller: &'a dyn Observer) -> Self {
        Self {
            caller,
            deadline: OnceLock::new(),
            is_cancelled: AtomicBool::new(false),
        }
    }

    pub fn stop_at(&self, deadline: Option<Instant>) {
        if let Some(deadline) = deadline {
            self.deadline.get_or_init(|| deadline);
        }
    }

    /// Whether the caller has ever asked to stop. Running out of time does not count.
    pub fn is_cancelled(&self) -> bool {
        let is_cancelled = self.is_cancelled.load(Ordering::Relaxed) || self.caller.should_stop();
        self.is_cancelled.store(is_cancelled, Ordering::Relaxed);
        is_cancelled
    }
}

impl Observer for TimeLimit<'_> {
    fn progress(&self, progress: Progress) {
        self.caller.progress(progress);
    }

    fn should_stop(&self) -> bool {
        let is_past = |&deadline: &Instant| Instant::now() >= deadline;
        self.is_cancelled() || self.deadline.get().is_some_and(is_past)
    }
}
