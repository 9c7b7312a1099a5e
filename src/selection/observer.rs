//! Watching a long selection, and stopping it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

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
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Phase II.
    Symmetry,
    /// Adding leaders until the guarantee holds.
    Repair,
    /// Dropping and exchanging leaders.
    Reduce,
    /// The exact search.
    Minimum,
    /// Choosing the links to ignore, for a leader budget.
    Budget,
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Symmetry => "breaking symmetry",
            Self::Repair => "repairing",
            Self::Reduce => "reducing",
            Self::Minimum => "searching for the minimum",
            Self::Budget => "choosing links to ignore",
        })
    }
}
