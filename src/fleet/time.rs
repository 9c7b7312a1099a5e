//! The fleet's two clocks: real (steady) time for scheduling jobs, and the robots' time, which a
//! simulator may pause, for timeouts.

use std::time::Duration;

use super::{ListeningClock, Now};

/// A reading of the [`ListeningClock`], by which every timeout is measured.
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

    /// Real time, which never goes back.
    pub fn steady(&self) -> Duration {
        self.last.map_or(Duration::ZERO, |last| last.steady)
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    /// The real time between the last two readings. A long gap is a stall: this process was
    /// suspended or starved, and heard nothing.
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
pub(crate) struct RateLimit {
    interval: Duration,
    rest_factor: u32,
}

impl RateLimit {
    /// Jobs start at least `interval` apart. After each comes a rest `rest_factor` times as long.
    pub const fn new(interval: Duration, rest_factor: u32) -> Self {
        Self {
            interval,
            rest_factor,
        }
    }

    /// The steady time at which the next job may start, after one that has just ended.
    pub fn next_start(&self, took: Duration, clock: &Clock) -> Duration {
        clock.steady() + (took * self.rest_factor).max(self.interval.saturating_sub(took))
    }
}
