//! The reference formation's logic, with no ROS and no clock.

mod control;
mod estimator;
mod frames;
mod geodetic;
mod glitches;
mod simulator;
mod tf;

use std::collections::BTreeMap;
use std::time::Duration;

use leader_selection::formation::{Odometry, Tracker, TrackerSettings};
use nalgebra::{Point3, Quaternion};

fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

fn odometry(frame: &str, position: [f64; 3]) -> Odometry {
    Odometry {
        frame: frame.into(),
        body_frame: "base_link".into(),
        is_global: false,
        position: Point3::from(position),
        orientation: Quaternion::identity(),
    }
}

/// The defaults, except that a pose lasts a second.
fn settings() -> TrackerSettings {
    TrackerSettings {
        frame: "world".into(),
        is_frame_given: false,
        origins: BTreeMap::new(),
        timeout: seconds(1.0),
        forget_after: seconds(10.0),
    }
}

/// A tracker whose user has named the common frame.
fn tracker_in(frame: &str) -> Tracker {
    Tracker::new(TrackerSettings {
        frame: frame.into(),
        is_frame_given: true,
        ..settings()
    })
}

/// Hears r1, r2, ... at these places on the ground.
fn place(tracker: &mut Tracker, places: &[[f64; 2]], time: f64) {
    for (index, &[x, y]) in places.iter().enumerate() {
        let (robot, heard) = (format!("r{}", index + 1), odometry("world", [x, y, 0.0]));
        tracker.hear(&robot, Ok(heard), seconds(time));
    }
}
