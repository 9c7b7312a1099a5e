//! Handlers that run at a time.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Node, lock};

pub(super) struct Timer<S> {
    schedule: Schedule,
    handler: Box<dyn FnMut(&mut S)>,
}

enum Schedule {
    Steady { period: Duration, due: Duration },
    Simulated { period: Duration, due: Duration },
    Once(Arc<Mutex<Option<Duration>>>),
}

/// One deadline in real time, which calls its handler once.
pub struct Alarm(Arc<Mutex<Option<Duration>>>);

impl Alarm {
    /// Replaces the deadline, a `steady` time of [`Clock::reading`](super::Clock::reading).
    /// `None` cancels it.
    pub fn set(&self, deadline: Option<Duration>) {
        *lock(&self.0) = deadline;
    }
}

impl<S: 'static> Node<S> {
    /// Calls `handler` at once and then every `period` of real time, whatever `/clock` does.
    pub fn every(&mut self, period: Duration, handler: impl FnMut(&mut S) + 'static) {
        let due = Duration::ZERO;
        self.add_timer(Schedule::Steady { period, due }, handler);
    }

    /// Calls `handler` as soon as there is a time, then every `period` of the robots' time.
    /// A reset of the simulator calls it at once.
    pub fn every_on_clock(&mut self, period: Duration, handler: impl FnMut(&mut S) + 'static) {
        if !self.clock.is_simulated() {
            return self.every(period, handler);
        }
        let due = Duration::ZERO;
        self.add_timer(Schedule::Simulated { period, due }, handler);
    }

    /// Creates an alarm that calls `handler`. It is not yet set.
    pub fn wall_alarm(&mut self, handler: impl FnMut(&mut S) + 'static) -> Alarm {
        let deadline = Arc::default();
        self.add_timer(Schedule::Once(Arc::clone(&deadline)), handler);
        Alarm(deadline)
    }

    fn add_timer(&mut self, schedule: Schedule, handler: impl FnMut(&mut S) + 'static) {
        let handler = Box::new(handler);
        self.timers.push(Timer { schedule, handler });
    }

    /// Returns the real time until the next timer. Simulated timers need no wake-up of their own,
    /// since their time moves only when a `/clock` message wakes the node.
    pub(super) fn run_due_timers(&mut self, state: &mut S) -> Duration {
        let mut now = self.clock.reading();
        for Timer { schedule, handler } in &mut self.timers {
            let is_due = match schedule {
                Schedule::Steady { due, .. } => *due <= now.steady,
                Schedule::Simulated { period, due } => now
                    .robots
                    .is_some_and(|time| is_due_or_reset(*due, time, *period)),
                Schedule::Once(deadline) => {
                    lock(deadline).take_if(|it| *it <= now.steady).is_some()
                }
            };
            if !is_due {
                continue;
            }
            handler(state);
            now = self.clock.reading();
            match schedule {
                Schedule::Steady { period, due } => *due = next_turn(*due, now.steady, *period),
                Schedule::Simulated { period, due } => {
                    *due = next_turn(*due, now.robots.unwrap_or_default(), *period);
                }
                Schedule::Once(_) => {}
            }
        }
        let deadlines = self
            .timers
            .iter()
            .filter_map(|timer| match &timer.schedule {
                Schedule::Steady { due, .. } => Some(*due),
                Schedule::Simulated { .. } => None,
                Schedule::Once(deadline) => *lock(deadline),
            });
        deadlines
            .min()
            .map_or(Duration::MAX, |due| due.saturating_sub(now.steady))
    }
}

/// A step back of less than a period is jitter, as from two publishers of `/clock`, and not a reset.
fn is_due_or_reset(due: Duration, now: Duration, period: Duration) -> bool {
    due <= now || due - now > period.saturating_mul(2)
}

/// One period after `due`, so that the rate does not drift. After a missed turn or a reset, one
/// period after `now`.
fn next_turn(due: Duration, now: Duration, period: Duration) -> Duration {
    let on_time = (due..due.saturating_add(period)).contains(&now);
    if on_time { due } else { now }.saturating_add(period)
}

#[cfg(test)]
mod tests {
    use super::*;

    const PERIOD: Duration = Duration::from_millis(100);

    #[test]
    fn a_timer_keeps_its_rate_skips_missed_turns_and_follows_a_reset() {
        let due = Duration::from_millis(500);
        let next = |now| next_turn(due, Duration::from_millis(now), PERIOD).as_millis();
        assert_eq!([530, 950, 20].map(next), [600, 1050, 120]);
    }

    #[test]
    fn a_reset_fires_a_timer_and_jitter_does_not() {
        let due = Duration::from_millis(500);
        let fires = |now| is_due_or_reset(due, Duration::from_millis(now), PERIOD);
        assert_eq!([20, 395, 499, 500].map(fires), [true, false, false, true]);
    }
}
