//! A reference formation around the selector: links inferred from positions, a control law and a
//! kinematic simulator. Like `fleet`, it has no ROS, no clock and no I/O.
//!
//! Robots are known by id, and times are durations since the clock's zero.

mod control;
mod estimator;
mod law;
mod links;
mod plan;
mod shape;
mod simulator;
mod tracker;

pub use control::{Assignment, Command, Controller, Mission, Stop};
pub use estimator::{Estimate, EstimateError, LinkEstimator, Neighbor, Report, Weights};
pub use law::ControlLaw;
pub use links::{Radio, RangeLinks};
pub use plan::Plan;
pub use shape::{grid, places};
pub use simulator::{Body, Simulator, Twist};
pub use tracker::{FrameError, Odometry, Pose, Poses, Tracker, origin};

use std::time::Duration;

/// A value and the time of its arrival. Senders' stamps are never trusted.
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
