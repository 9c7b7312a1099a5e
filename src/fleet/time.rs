//! The two kinds of time that the fleet goes by.

use std::time::Duration;

use super::{ListeningClock, Now};

/// A reading of the [`ListeningClock`], which runs every timeout.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Moment(Duration);

impl Moment {
    pub fn until(self, later: Self) -> Duration {
        later.0.saturating_sub(self.0)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Clock {
    listening: ListeningClock,
    last: Option<Now>,
    now: Moment,
    gap: Duration,
}

impl Clock {
    pub fn advance(&mut self, now: Now) {
        let before = self.last.map_or(now.steady, |last| last.steady);
        let steady = now.steady.max(before);
        self.gap = steady - before;
        self.now = Moment(self.listening.advance(now));
        self.last = Some(Now { steady, ..now });
    }

    /// Real time, which paces the work.
    pub fn steady(&self) -> Duration {
        self.last.map_or(Duration::ZERO, |last| last.steady)
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    /// The real time between the last two readings. A long gap means that the process stalled.
    pub fn gap(&self) -> Duration {
        self.gap
    }

    pub fn has_started(&self) -> bool {
        self.last.is_some_and(|last| last.robots.is_some())
    }

    pub fn since(&self, start: Moment) -> Duration {
        start.until(self.now)
    }

    /// Whether `timeout` has passed since `start`. A timeout of zero never does.
    pub fn has_expired(&self, start: Moment, timeout: Duration) -> bool {
        !timeout.is_zero() && self.since(start) >= timeout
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
        clock.steady() >= self.ready_at
    }

    pub fn start(&mut self, clock: &Clock) {
        self.started = clock.steady();
    }

    /// Returns how long the job took.
    pub fn finish(&mut self, clock: &Clock) -> Duration {
        let work = clock.steady() - self.started;
        let rested = clock.steady() + work * self.rest_per_work;
        self.ready_at = rested.max(self.started + self.interval);
        work
    }
}
