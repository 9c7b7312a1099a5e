//! Handlers that run at a time.

use std::time::Duration;

use tokio::sync::watch;

use super::{Clock, Node};

/// One deadline on the node's clock. It rings once, and early if the clock jumps back.
pub struct Alarm {
    deadline: watch::Sender<Option<Deadline>>,
    clock: Clock,
}

#[derive(Clone, Copy, PartialEq)]
struct Deadline {
    time: Duration,
    /// The clock's count of resets when this was set.
    resets: u64,
}

impl Alarm {
    /// The time on the alarm's clock.
    pub fn now(&self) -> Duration {
        self.clock.now()
    }

    /// Replaces the deadline, which is on the scale of [`now`](Self::now). `None` cancels it.
    pub fn set(&self, time: Option<Duration>) {
        let resets = self.clock.resets();
        let new = time.map(|time| Deadline { time, resets });
        // A timeout moves later with every message. That can wait until the old one comes.
        self.deadline.send_if_modified(|deadline| {
            let old = std::mem::replace(deadline, new);
            new.is_some_and(|new| old.is_none_or(|old| new.time < old.time))
        });
    }
}

impl<S: Send + 'static> Node<S> {
    /// Calls `handler` at once and then every `period` of wall time, whatever `/clock` does.
    pub fn every(&mut self, period: Duration, handler: impl FnMut(&mut S) + Send + 'static) {
        self.repeat(Clock::wall(), period, handler);
    }

    /// Calls `handler` as soon as there is a time, then every `period` on the node's clock,
    /// and when that jumps back.
    pub fn every_on_clock(
        &mut self,
        period: Duration,
        handler: impl FnMut(&mut S) + Send + 'static,
    ) {
        self.repeat(self.clock(), period, handler);
    }

    fn repeat(
        &mut self,
        clock: Clock,
        period: Duration,
        mut handler: impl FnMut(&mut S) + Send + 'static,
    ) {
        let state = self.state.clone();
        tokio::spawn(async move {
            let (mut due, mut resets) = (Duration::ZERO, 0);
            loop {
                clock.reach(due, resets).await;
                resets = clock.resets();
                due = next_turn(due, clock.now(), period);
                state.handle(&mut handler);
                // However short the period, signals and other timers get their turn.
                tokio::task::yield_now().await;
            }
        });
    }

    /// Creates an alarm that calls `handler`. It is not yet set.
    pub fn alarm(&mut self, handler: impl FnMut(&mut S) + Send + 'static) -> Alarm {
        self.alarm_on(self.clock(), handler)
    }

    /// Like [`alarm`](Self::alarm), in wall time whatever `/clock` does.
    pub fn wall_alarm(&mut self, handler: impl FnMut(&mut S) + Send + 'static) -> Alarm {
        self.alarm_on(Clock::wall(), handler)
    }

    fn alarm_on(
        &mut self,
        own_clock: Clock,
        mut handler: impl FnMut(&mut S) + Send + 'static,
    ) -> Alarm {
        let (deadline, mut changes) = watch::channel(None::<Deadline>);
        let (state, clock, current) = (self.state.clone(), own_clock.clone(), deadline.clone());
        tokio::spawn(async move {
            loop {
                let Some(awaited) = *changes.borrow_and_update() else {
                    let _ = changes.changed().await;
                    continue;
                };
                tokio::select! {
                    () = clock.reach(awaited.time, awaited.resets) => {}
                    _ = changes.changed() => continue,
                }
                state.handle(|state| {
                    let is_due =
                        |it: Deadline| it.time <= clock.now() || it.resets < clock.resets();
                    if current.borrow().is_some_and(is_due) {
                        current.send_replace(None);
                        handler(state);
                    }
                });
                tokio::task::yield_now().await;
            }
        });
        Alarm {
            deadline,
            clock: own_clock,
        }
    }
}

/// Keeps the rate without drift, but neither makes up for missed turns nor sits out a reset.
fn next_turn(due: Duration, now: Duration, period: Duration) -> Duration {
    let on_time = (due..due.saturating_add(period)).contains(&now);
    if on_time { due } else { now }.saturating_add(period)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timer_keeps_its_rate_skips_missed_turns_and_follows_a_reset() {
        let next = |due, now| {
            let [due, now, period] = [due, now, 100].map(Duration::from_millis);
            next_turn(due, now, period).as_millis()
        };
        assert_eq!(next(500, 530), 600);
        assert_eq!(next(500, 950), 1050);
        assert_eq!(next(500, 20), 120);
    }
}
