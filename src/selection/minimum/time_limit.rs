//! The time limit, as an observer for the searches of the parts.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::selection::Observer;

/// Stops for good at the deadline, or with the caller's observer. Progress is not passed on, since
/// it would be that of one part.
pub(super) struct TimeLimit<'a> {
    deadline: Option<Instant>,
    observer: &'a dyn Observer,
    interrupted: AtomicBool,
}

impl<'a> TimeLimit<'a> {
    pub fn new(deadline: Option<Instant>, observer: &'a dyn Observer) -> Self {
        Self {
            deadline,
            observer,
            interrupted: AtomicBool::new(false),
        }
    }

    /// The caller's observer asked to stop.
    pub fn was_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }
}

impl Observer for TimeLimit<'_> {
    fn should_stop(&self) -> bool {
        if self.observer.should_stop() {
            self.interrupted.store(true, Ordering::Relaxed);
        }
        self.was_interrupted() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
