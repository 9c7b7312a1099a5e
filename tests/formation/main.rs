//! The reference formation's logic, with no ROS and no clock.

mod control;
mod estimator;
mod frames;
mod simulator;

use std::collections::BTreeMap;
use std::time::Duration;

use leader_selection::formation::{Odometry, Tracker};
use nalgebra::{Point3, Quaternion};

fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

fn odometry(frame: &str, position: [f64; 3]) -> Odometry {
    Odometry {
        frame: frame.into(),
        position: Point3::from(position),
        orientation: Quaternion::identity(),
    }
}

/// Odometry lasts a second.
fn tracker() -> Tracker {
    Tracker::new("world", BTreeMap::new(), seconds(1.0))
}

/// Hears r1, r2, ... at these places on the ground.
fn place(tracker: &mut Tracker, places: &[[f64; 2]], time: f64) {
    for (index, &[x, y]) in places.iter().enumerate() {
        let (robot, heard) = (format!("r{}", index + 1), odometry("world", [x, y, 0.0]));
        tracker.hear(&robot, heard, seconds(time)).unwrap();
    }
}
