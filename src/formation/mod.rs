//! A reference formation around the selector: positions in one frame, links inferred from them, a
//! control law and a kinematic simulator. Like `fleet`, it has no ROS, no clock and no I/O.
//!
//! Robots are known by id. Times are durations on a clock that never goes back.

mod control;
mod estimator;
mod geodetic;
mod glitches;
mod law;
mod links;
mod plan;
mod poses;
mod shape;
mod simulator;
mod tracker;
mod transforms;

pub use control::{Assignment, Command, Controller, Mission, Stop};
pub use estimator::{Estimate, LinkEstimator, Neighbor, Report, Weights};
pub use geodetic::{Datum, Geodetic};
pub use law::{ControlLaw, Drive, Twist};
pub use links::{Radio, RangeLinks};
pub use plan::Plan;
pub use poses::{Fault, Pose, Poses, robots_by_cause};
pub use shape::{grid, places};
pub use simulator::{Body, Simulator};
pub use tracker::{Odometry, Tracker, TrackerSettings, origin};
pub use transforms::{Transform, Transforms};

use std::time::Duration;

/// A value and the time of its arrival. Senders' clocks may be set wrongly, so ages count from there.
#[derive(Clone, Debug)]
struct Received<T> {
    value: T,
    at: Duration,
}

impl<T> Received<T> {
    fn fresh(&self, now: Duration, timeout: Duration) -> Option<&T> {
        (now.saturating_sub(self.at) <= timeout).then_some(&self.value)
    }
}
