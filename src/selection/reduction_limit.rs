//! Applies the time limit to the whole reduction, where even a minimal set takes seconds.

use std::sync::OnceLock;
use std::time::Instant;

use super::{Observer, Options, Progress, Reduce};
use crate::analysis::Guarantee;
use crate::network::Network;

/// Under `nominal`, a minimal set takes less than a second up to about this many states.
const QUICK_STATES: usize = 300;

/// The caller's observer, which also stops at the deadline once [`Self::start`] is called.
pub(super) struct ReductionLimit<'a> {
    observer: &'a dyn Observer,
    deadline: OnceLock<Instant>,
}

impl<'a> ReductionLimit<'a> {
    pub fn new(observer: &'a dyn Observer) -> Self {
        let deadline = OnceLock::new();
        Self { observer, deadline }
    }

    /// Call once there is a set, so that the time limit never leaves the caller without one.
    pub fn start(&self, network: &Network, options: &Options, deadline: Option<Instant>) {
        let is_slow =
            options.guarantee == Guarantee::Nominal && network.state_count() > QUICK_STATES;
        if let Some(deadline) = deadline.filter(|_| is_slow && options.reduce == Reduce::Minimum) {
            self.deadline.get_or_init(|| deadline);
        }
    }

    /// Whether a stop came from the deadline alone, which does not count as an interruption.
    pub fn is_only_cause(&self) -> bool {
        self.deadline.get().is_some() && !self.observer.should_stop()
    }
}

impl Observer for ReductionLimit<'_> {
    fn progress(&self, progress: Progress) {
        self.observer.progress(progress);
    }

    fn should_stop(&self) -> bool {
        self.observer.should_stop()
            || self
                .deadline
                .get()
                .is_some_and(|&end| Instant::now() >= end)
    }
}
