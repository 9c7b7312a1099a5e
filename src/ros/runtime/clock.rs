//! Real time, or simulated time from `/clock`.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};

use anyhow::Result;
use r2r::QosProfile;
use r2r::builtin_interfaces::msg::Time;
use r2r::rosgraph_msgs::msg::Clock as ClockMessage;
use r2r::std_msgs::msg::Header;

use super::{Level, Node, Status, lock};
use crate::fleet::{ListeningClock, Now};

/// Simulated time that stands still for this long is shown as paused.
const PAUSED_AFTER: Duration = Duration::from_secs(1);

/// The node's time. Its clones all read the same.
#[derive(Clone)]
pub struct Clock {
    start: Instant,
    is_simulated: bool,
    /// `None` until `/clock` is heard.
    simulated: Arc<Mutex<Option<Simulated>>>,
    listening: Arc<Mutex<ListeningClock>>,
}

#[derive(Clone, Copy)]
struct Simulated {
    time: Duration,
    changed_at: Instant,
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
        Self {
            start: Instant::now(),
            is_simulated: false,
            simulated: Arc::default(),
            listening: Arc::default(),
        }
    }

    /// The time for timeouts: how long the node has been able to hear the robots. It never goes
    /// back, stands still in a paused simulator, and leaves out clock jumps and stalls of this process.
    pub fn now(&self) -> Duration {
        lock(&self.listening).advance(self.reading())
    }

    /// Real time since the node started, and the robots' time with any jumps that it makes.
    pub fn reading(&self) -> Now {
        let steady = self.start.elapsed();
        if !self.is_simulated {
            return Now::at(steady);
        }
        let robots = lock(&self.simulated).map(|it| it.time);
        Now { steady, robots }
    }

    /// The time for message headers. Simulated time is zero while `/clock` is missing.
    pub fn stamp(&self) -> Time {
        let time = if self.is_simulated {
            self.reading().robots
        } else {
            SystemTime::UNIX_EPOCH.elapsed().ok()
        };
        r2r::Clock::to_builtin_time(&time.unwrap_or_default())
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
        match *lock(&self.simulated) {
            None if self.is_simulated => ClockState::Missing,
            None => ClockState::Wall,
            Some(it) if it.changed_at.elapsed() < PAUSED_AFTER => ClockState::Running,
            Some(_) => ClockState::Paused,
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

    pub(super) fn is_simulated(&self) -> bool {
        self.is_simulated
    }

    fn set(&self, stamp: &Time) {
        let time = Duration::new(stamp.sec.try_into().unwrap_or(0), stamp.nanosec);
        if self.reading().robots != Some(time) {
            let changed_at = Instant::now();
            *lock(&self.simulated) = Some(Simulated { time, changed_at });
            // The listening clock must see each step, or it would take several for one jump.
            self.now();
        }
    }
}

impl<S: 'static> Node<S> {
    /// Follows `/clock` if `use_sim_time` is set.
    pub(super) fn choose_clock(&mut self) -> Result<()> {
        if !self.uses_sim_time()? {
            return Ok(());
        }
        self.clock.is_simulated = true;
        let (clock, qos) = (
            self.clock(),
            QosProfile::default().keep_last(1).best_effort(),
        );
        self.subscribe("/clock", qos, move |_, message: ClockMessage| {
            clock.set(&message.clock)
        })
    }
}
