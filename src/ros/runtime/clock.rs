//! Real time, or simulated time from `/clock`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant, SystemTime};

use anyhow::Result;
use r2r::QosProfile;
use r2r::builtin_interfaces::msg::Time;
use r2r::rosgraph_msgs::msg::Clock as ClockMessage;
use r2r::std_msgs::msg::Header;

use super::{Level, Node, Status};
use crate::fleet::{ListeningClock, Now};

/// Simulated time that stands still for this long is shown as paused.
const PAUSED_AFTER: Duration = Duration::from_secs(1);

/// The node's time. Its clones all read the same.
#[derive(Clone)]
pub struct Clock {
    start: Instant,
    pub(super) is_simulated: bool,
    /// The last time on `/clock`, and when it last changed. `None` until `/clock` is heard.
    simulated: Rc<Cell<Option<(Duration, Instant)>>>,
    listening: Rc<RefCell<ListeningClock>>,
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
            simulated: Rc::default(),
            listening: Rc::default(),
        }
    }

    /// The time for timeouts: how long the node has been able to hear the robots. It never goes
    /// back, stands still in a paused simulator, and leaves out clock jumps and stalls of this process.
    pub fn now(&self) -> Duration {
        self.listening.borrow_mut().advance(self.reading())
    }

    /// Real time since the node started, and the robots' time with any jumps that it makes.
    pub fn reading(&self) -> Now {
        let steady = self.start.elapsed();
        if !self.is_simulated {
            return Now::at(steady);
        }
        let robots = self.simulated.get().map(|(time, _)| time);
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

    pub fn state(&self) -> ClockState {
        match self.simulated.get() {
            None if self.is_simulated => ClockState::Missing,
            None => ClockState::Wall,
            Some((_, changed_at)) if changed_at.elapsed() < PAUSED_AFTER => ClockState::Running,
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

    fn set(&self, stamp: &Time) {
        let time = Duration::new(stamp.sec.try_into().unwrap_or(0), stamp.nanosec);
        if self.reading().robots != Some(time) {
            self.simulated.set(Some((time, Instant::now())));
            // `ListeningClock` ignores large steps as jumps, so it must be shown each small step.
            self.now();
        }
    }
}

impl<S: 'static> Node<S> {
    /// Takes the time from `/clock` from now on.
    pub(super) fn use_simulated_time(&mut self) -> Result<()> {
        self.clock.is_simulated = true;
        let clock = self.clock();
        let qos = QosProfile::default().keep_last(1).best_effort();
        self.subscribe("/clock", qos, move |_, it: ClockMessage| {
            clock.set(&it.clock)
        })
    }
}
