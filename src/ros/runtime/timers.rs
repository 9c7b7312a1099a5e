//! Handlers that run at a time.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use super::Node;
use crate::fleet::Now;

/// The deadline of a timer that is not set, and the period of one that does not repeat.
const NEVER: Duration = Duration::MAX;

type Handler<S> = Box<dyn FnMut(&mut S)>;

pub(super) struct Timer<S> {
    due: Rc<Cell<Duration>>,
    period: Duration,
    is_simulated: bool,
    handler: Handler<S>,
}

/// One deadline in real time, which calls its handler once.
pub struct Alarm(Rc<Cell<Duration>>);

impl Alarm {
    /// Replaces the deadline, a `steady` time of [`Clock::reading`](super::Clock::reading).
    /// `None` cancels it.
    pub fn set(&self, deadline: Option<Duration>) {
        self.0.set(deadline.unwrap_or(NEVER));
    }
}

impl<S: 'static> Node<S> {
    /// Calls `handler` at once and then every `period` of real time, whatever `/clock` does.
    pub fn every(&mut self, period: Duration, handler: impl FnMut(&mut S) + 'static) {
        self.add_timer(Duration::ZERO, period, Box::new(handler));
    }

    /// Like [`every`](Self::every), but in simulated time under `use_sim_time`. The first call then
    /// waits for `/clock`, and a reset of the simulator causes a call at once.
    pub fn every_on_clock(&mut self, period: Duration, handler: impl FnMut(&mut S) + 'static) {
        let is_simulated = self.clock.is_simulated;
        self.add_timer(Duration::ZERO, period, Box::new(handler))
            .is_simulated = is_simulated;
    }

    /// Creates an alarm that calls `handler`. It is not yet set.
    pub fn wall_alarm(&mut self, handler: impl FnMut(&mut S) + 'static) -> Alarm {
        let timer = self.add_timer(NEVER, NEVER, Box::new(handler));
        Alarm(Rc::clone(&timer.due))
    }

    fn add_timer(&mut self, due: Duration, period: Duration, handler: Handler<S>) -> &mut Timer<S> {
        let index = self.timers.len();
        self.timers.push(Timer {
            due: Rc::new(Cell::new(due)),
            period,
            is_simulated: false,
            handler,
        });
        &mut self.timers[index]
    }

    /// Returns the real time until the next timer. Simulated timers need no wake-up of their own,
    /// since their time moves only when a `/clock` message wakes the node.
    pub(super) fn run_due_timers(&mut self, state: &mut S) -> Duration {
        let mut now = self.clock.reading();
        for timer in &mut self.timers {
            let time = |now: Now| match timer.is_simulated {
                true => now.robots,
                false => Some(now.steady),
            };
            let (due, period) = (timer.due.get(), timer.period);
            if time(now).is_some_and(|time| is_due_or_reset(due, time, period)) {
                // An alarm is cleared first, because its handler may set it again.
                timer.due.set(NEVER);
                (timer.handler)(state);
                now = self.clock.reading();
                if period != NEVER {
                    let time = time(now).unwrap_or_default();
                    timer.due.set(next_turn(due, time, period));
                }
            }
        }
        let real = self.timers.iter().filter(|timer| !timer.is_simulated);
        let next = real.map(|timer| timer.due.get()).min();
        next.unwrap_or(NEVER).saturating_sub(now.steady)
    }
}

/// A timer is at most one period from its turn, so a wait of over two means that the clock was
/// reset. A smaller step back is jitter, as from two publishers of `/clock`.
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
    fn a_timer_keeps_its_rate_skips_missed_turns_and_restarts_after_a_reset() {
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
