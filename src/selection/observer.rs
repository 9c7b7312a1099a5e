//! Watching a long selection, and stopping it.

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
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[non_exhaustive]
pub enum Stage {
    /// Phase II.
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
