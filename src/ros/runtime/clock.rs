//! Wall time, or simulated time from `/clock`.

use std::time::{Duration, Instant, SystemTime};

use anyhow::Result;
use r2r::QosProfile;
use r2r::builtin_interfaces::msg::Time;
use r2r::rosgraph_msgs::msg::Clock as ClockMessage;
use r2r::std_msgs::msg::Header;
use tokio::sync::watch;

use super::{Level, Node, Status};

/// Simulated time that stands still for this long is shown as paused.
const PAUSED_AFTER: Duration = Duration::from_secs(1);

/// The node's time.
#[derive(Clone)]
pub struct Clock(Source);

#[derive(Clone)]
enum Source {
    Wall { start: Instant },
    Simulated(watch::Receiver<Option<Tick>>),
}

#[derive(Clone, Copy)]
struct Tick {
    time: Duration,
    reached_at: Instant,
    resets: u64,
}

/// Where the time comes from, and whether it moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockState {
    /// `use_sim_time` is off.
    Wall,
    /// `use_sim_time` is on, and `/clock` has never been heard.
    Missing,
    /// Simulated time moves.
    Running,
    /// Simulated time stands still, or `/clock` has gone silent.
    Paused,
}

impl Clock {
    pub(super) fn wall() -> Self {
        Self(Source::Wall {
            start: Instant::now(),
        })
    }

    /// The time for timeouts. Wall time counts from the node's start and never jumps.
    /// Simulated time can jump either way, and is zero while `/clock` is missing.
    pub fn now(&self) -> Duration {
        match &self.0 {
            Source::Wall { start } => start.elapsed(),
            Source::Simulated(ticks) => ticks.borrow().map_or(Duration::ZERO, |tick| tick.time),
        }
    }

    /// The time for message headers.
    pub fn stamp(&self) -> Time {
        match self.0 {
            Source::Wall { .. } => system_stamp(),
            Source::Simulated(_) => r2r::Clock::to_builtin_time(&self.now()),
        }
    }

    /// A header stamped now, with no frame.
    pub fn header(&self) -> Header {
        Header {
            stamp: self.stamp(),
            frame_id: String::new(),
        }
    }

    /// Where the time comes from, and whether it moves.
    pub fn state(&self) -> ClockState {
        match &self.0 {
            Source::Wall { .. } => ClockState::Wall,
            Source::Simulated(ticks) => match *ticks.borrow() {
                None => ClockState::Missing,
                Some(tick) if tick.reached_at.elapsed() < PAUSED_AFTER => ClockState::Running,
                Some(_) => ClockState::Paused,
            },
        }
    }

    /// The state as a row of diagnostics.
    pub fn status(&self) -> Status {
        let (level, message) = match self.state() {
            ClockState::Wall => (Level::Ok, "Wall time"),
            ClockState::Missing => (Level::Warn, "use_sim_time is set, but /clock is missing"),
            ClockState::Running => (Level::Ok, "Simulated time"),
            ClockState::Paused => (Level::Ok, "Simulated time, paused"),
        };
        Status::new("clock", level, message)
    }

    /// How often the time has jumped back.
    pub(super) fn resets(&self) -> u64 {
        match &self.0 {
            Source::Wall { .. } => 0,
            Source::Simulated(ticks) => ticks.borrow().map_or(0, |tick| tick.resets),
        }
    }

    /// Waits for `deadline`, or for the count of resets to pass `resets`.
    pub(super) async fn reach(&self, deadline: Duration, resets: u64) {
        let reached = match &self.0 {
            Source::Wall { start } => {
                tokio::time::sleep(deadline.saturating_sub(start.elapsed())).await;
                true
            }
            Source::Simulated(ticks) => {
                let is_due = |tick: Tick| tick.time >= deadline || tick.resets > resets;
                let mut ticks = ticks.clone();
                ticks
                    .wait_for(|tick| tick.is_some_and(is_due))
                    .await
                    .is_ok()
            }
        };
        if !reached {
            std::future::pending().await
        }
    }
}

impl<S: Send + 'static> Node<S> {
    /// r2r's own time source cannot tell a missing `/clock` from time zero, nor show a jump.
    pub(super) fn choose_clock(&mut self) -> Result<()> {
        if !self.uses_sim_time()? {
            return Ok(());
        }
        let (sender, ticks) = watch::channel(None);
        let qos = QosProfile::default().keep_last(1).best_effort();
        let messages = self.ros.subscribe::<ClockMessage>("/clock", qos)?;
        self.drain(messages, move |message| {
            sender.send_if_modified(|last| advance(last, &message.clock));
        });
        self.clock = Clock(Source::Simulated(ticks));
        Ok(())
    }
}

/// Returns whether the time moved.
fn advance(last: &mut Option<Tick>, stamp: &Time) -> bool {
    let time = Duration::new(stamp.sec.try_into().unwrap_or(0), stamp.nanosec);
    if last.is_some_and(|last| last.time == time) {
        return false;
    }
    *last = Some(Tick {
        time,
        reached_at: Instant::now(),
        resets: last.map_or(0, |last| last.resets + u64::from(time < last.time)),
    });
    true
}

pub(super) fn system_stamp() -> Time {
    r2r::Clock::to_builtin_time(&SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
}
