//! Turns each robot's odometry into a pose in one common frame.

use std::collections::BTreeMap;
use std::time::Duration;

use nalgebra::{Isometry3, Point3, Quaternion, UnitQuaternion, Vector3};

use super::Received;

/// What a robot says about where it is.
#[derive(Clone, Debug)]
pub struct Odometry {
    /// The frame that the other two are given in.
    pub frame: String,
    /// In metres.
    pub position: Point3<f64>,
    /// Not necessarily of unit length. Sources that know no orientation often send zeros.
    pub orientation: Quaternion<f64>,
}

/// Where a robot is in the common frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// In metres.
    pub position: Point3<f64>,
    /// `None` where the odometry has no usable one. Links need none; commands do.
    pub orientation: Option<UnitQuaternion<f64>>,
}

/// The robots whose odometry is fresh.
#[derive(Clone, Debug, Default)]
pub struct Poses {
    /// The name of the common frame.
    pub frame: String,
    /// By robot id.
    pub robots: BTreeMap<String, Pose>,
}

/// A robot's position cannot be compared with the others'.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{robot} reports in frame {frame:?}, not {common:?}, and has no origin: set origins.{robot}"
)]
pub struct FrameError {
    /// The first such robot.
    pub robot: String,
    /// The frame of its odometry.
    pub frame: String,
    /// The frame that the others are in.
    pub common: String,
}

/// Reads `[x, y, z, yaw]`: where a robot's odometry frame lies in the common one.
pub fn origin(numbers: &[f64]) -> Result<Isometry3<f64>, String> {
    match *numbers {
        [x, y, z, yaw] if numbers.iter().all(|number| number.is_finite()) => {
            Ok(Isometry3::new(Vector3::new(x, y, z), Vector3::z() * yaw))
        }
        _ => Err("needs four finite numbers: x, y, z and yaw".into()),
    }
}

/// Keeps the latest odometry of each robot.
#[derive(Clone, Debug)]
pub struct Tracker {
    frame: String,
    origins: BTreeMap<String, Isometry3<f64>>,
    timeout: Duration,
    latest: BTreeMap<String, Received<Odometry>>,
}

impl Tracker {
    /// `origins` are given in `frame`. With none, any one frame that all robots share will do.
    pub fn new(frame: &str, origins: BTreeMap<String, Isometry3<f64>>, timeout: Duration) -> Self {
        Self {
            frame: frame.into(),
            origins,
            timeout,
            latest: BTreeMap::new(),
        }
    }

    /// How long odometry stays fresh.
    pub fn timeout(&self) -> Duration {
        self.timeout
    }

    /// Whether robots that all report in `frame` may yet each mean their own. By REP 105 a
    /// robot's `odom` starts wherever the robot did.
    pub fn may_be_per_robot(&self, frame: &str) -> bool {
        frame != self.frame && frame.trim_start_matches('/') == "odom"
    }

    /// Takes one message. A position that is not finite does not count as hearing the robot.
    pub fn hear(&mut self, robot: &str, value: Odometry, at: Duration) -> Result<(), &'static str> {
        if !value.position.coords.norm_squared().is_finite() {
            return Err("its position is not finite");
        }
        self.latest.insert(robot.into(), Received { value, at });
        Ok(())
    }

    /// Forgets every position, as after a reset of the world.
    pub fn reset(&mut self) {
        self.latest.clear();
    }

    /// The robots that are heard at `now`, in one frame.
    pub fn poses(&self, now: Duration) -> Result<Poses, FrameError> {
        let fresh: Vec<(&String, &Odometry)> = (self.latest.iter())
            .filter_map(|(robot, latest)| Some((robot, latest.fresh(now, self.timeout)?)))
            .collect();
        let any_in_frame = fresh.iter().any(|(_, heard)| heard.frame == self.frame);
        let common = match fresh.first() {
            Some((_, first)) if self.origins.is_empty() && !any_in_frame => &first.frame,
            _ => &self.frame,
        };
        let robots = fresh
            .iter()
            .map(|&(robot, odometry)| Ok((robot.clone(), self.place(robot, odometry, common)?)))
            .collect::<Result<_, _>>()?;
        Ok(Poses {
            frame: common.clone(),
            robots,
        })
    }

    fn place(&self, robot: &str, odometry: &Odometry, common: &str) -> Result<Pose, FrameError> {
        let origin = match self.origins.get(robot) {
            Some(origin) => *origin,
            None if odometry.frame == common => Isometry3::identity(),
            None => {
                return Err(FrameError {
                    robot: robot.into(),
                    frame: odometry.frame.clone(),
                    common: common.into(),
                });
            }
        };
        let orientation = (odometry.orientation.norm_squared().is_normal())
            .then(|| origin.rotation * UnitQuaternion::new_normalize(odometry.orientation));
        Ok(Pose {
            position: origin * odometry.position,
            orientation,
        })
    }
}
