//! The two kinds of time that the fleet is told.

use std::time::Duration;

use super::Now;

/// A moment on the robots' clock, with its backward jumps taken out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment(Duration);

/// Follows the readings, and knows what a timer is worth after a reset.
#[derive(Debug, Default)]
pub(crate) struct Clock {
    steady: Duration,
    reading: Option<Duration>,
    now: Moment,
    last_reset: Moment,
}

impl Clock {
    pub fn advance(&mut self, now: Now) {
        self.steady = self.steady.max(now.steady);
        if let (Some(before), Some(after)) = (self.reading, now.robots) {
            match after.checked_sub(before) {
                Some(step) => self.now.0 = self.now.0.saturating_add(step),
                None => self.last_reset = self.now,
            }
        }
        self.reading = now.robots;
    }

    pub fn steady(&self) -> Duration {
        self.steady
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn has_started(&self) -> bool {
        self.reading.is_some()
    }

    /// The time from `start` to `end`. A reset restarts every timer.
    pub fn between(&self, start: Moment, end: Moment) -> Duration {
        end.0.saturating_sub(start.max(self.last_reset).0)
    }

    pub fn since(&self, start: Moment) -> Duration {
        self.between(start, self.now)
    }
}

/// Keeps one kind of background job to a rate, and to a share of one core.
#[derive(Debug)]
pub(crate) struct Pace {
    interval: Duration,
    rest_per_work: u32,
    started: Duration,
    ready_at: Duration,
}

impl Pace {
    pub const fn new(interval: Duration, rest_per_work: u32) -> Self {
        Self {
            interval,
            rest_per_work,
            started: Duration::ZERO,
            ready_at: Duration::ZERO,
        }
    }

    pub fn is_ready(&self, clock: &Clock) -> bool {
        clock.steady >= self.ready_at
    }

    pub fn start(&mut self, clock: &Clock) {
        self.started = clock.steady;
    }

    /// Returns how long the job took.
    pub fn finish(&mut self, clock: &Clock) -> Duration {
        let work = clock.steady - self.started;
        let rested = clock.steady + work * self.rest_per_work;
        self.ready_at = rested.max(self.started + self.interval);
        work
    }
}
