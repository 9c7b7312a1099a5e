//! Brings each robot's latest pose into one common frame.

mod common_frame;
mod start_spots;

use std::collections::BTreeMap;
use std::time::Duration;

use nalgebra::{Isometry3, Point3, Quaternion, Vector3};

use super::transforms::unit;
use super::{Fault, Pose, Poses, Received, Transforms};
use common_frame::Frames;
use start_spots::StartSpots;

/// What a robot says about where it is.
#[derive(Clone, Debug)]
pub struct Odometry {
    /// The fixed frame that the position and the orientation are given in.
    pub frame: String,
    /// The frame that moves with the robot.
    pub body_frame: String,
    /// In metres.
    pub position: Point3<f64>,
    /// Not necessarily of unit length. Sources that know no orientation often send zeros.
    pub orientation: Quaternion<f64>,
    /// The frame is known to be the same for all robots, as with satellite fixes.
    pub is_global: bool,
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

/// What the user says about the frames, and how long poses last.
#[derive(Clone, Debug)]
pub struct TrackerSettings {
    /// The frame of `origins`, and the common frame wherever the robots can be brought into it.
    pub frame: String,
    /// The user named `frame`, which is a promise that it is one frame for all robots.
    pub is_frame_given: bool,
    /// Where some robots' own frames lie. TF is not consulted for those robots.
    pub origins: BTreeMap<String, Isometry3<f64>>,
    /// How long a pose or a transform stays fresh.
    pub timeout: Duration,
    /// How long a robot on TF may be silent before it has gone. Until then it has a fault, because
    /// TF looks the same whether a robot has left or its localisation has failed.
    pub forget_after: Duration,
}

/// Keeps the latest pose of each robot.
#[derive(Clone, Debug)]
pub struct Tracker {
    /// Says where the robots' frames lie.
    pub transforms: Transforms,
    settings: TrackerSettings,
    latest: BTreeMap<String, Received<Result<Odometry, Fault>>>,
    /// The robots whose poses come from TF. Each stands at the origin of its body frame.
    on_tf: BTreeMap<String, Received<Odometry>>,
    common_frame: String,
    start_spots: StartSpots,
}

impl Tracker {
    pub fn new(settings: TrackerSettings) -> Self {
        Self {
            transforms: Transforms::default(),
            latest: BTreeMap::new(),
            on_tf: BTreeMap::new(),
            common_frame: settings.frame.clone(),
            start_spots: StartSpots::default(),
            settings,
        }
    }

    /// How long a pose stays fresh.
    pub fn timeout(&self) -> Duration {
        self.settings.timeout
    }

    /// Takes one message. One with no usable position still shows that the robot is there.
    pub fn hear(&mut self, robot: &str, message: Result<Odometry, Fault>, at: Duration) {
        let value = message.and_then(|odometry| {
            let is_finite = odometry.position.coords.norm_squared().is_finite();
            is_finite.then_some(odometry).ok_or(Fault::NotFinite)
        });
        self.latest.insert(robot.into(), Received { value, at });
    }

    /// From now on, takes the robot's pose from where TF puts `frame`.
    pub fn track_frame(&mut self, robot: &str, frame: &str, at: Duration) {
        let value = Odometry {
            frame: frame.into(),
            body_frame: frame.into(),
            position: Point3::origin(),
            orientation: Quaternion::identity(),
            is_global: false,
        };
        self.on_tf.insert(robot.into(), Received { value, at });
    }

    /// The robots that are there at `now`. Each has either a pose or a fault.
    pub fn poses(&mut self, now: Duration) -> Poses {
        let mut poses = Poses::default();
        let mut frames = Frames::new(&self.settings, &self.transforms, now);
        for (robot, latest) in &self.latest {
            match latest.fresh(now, self.settings.timeout) {
                Some(Ok(odometry)) => frames.add(robot, odometry, None),
                Some(Err(fault)) => poses.reject(robot.clone(), fault.clone()),
                None => {}
            }
        }
        for (robot, tracked) in &self.on_tf {
            frames.add(robot, &tracked.value, Some(tracked.at));
        }

        poses.frame = frames.choose_common(&self.common_frame);
        let mut are_all_global = true;
        for (it, placement) in frames.place_in(&poses.frame) {
            match placement {
                Ok(placement) => {
                    are_all_global &= it.odometry.is_global;
                    let pose = place(it.odometry, placement, &poses.frame);
                    poses.robots.insert(it.robot.into(), pose);
                }
                Err(fault) => poses.reject(it.robot.into(), fault),
            }
        }

        let is_shared = are_all_global || self.settings.promises_shared(&poses.frame);
        if !is_shared && (self.start_spots).is_one_spot(&poses, now, self.settings.timeout) {
            for robot in std::mem::take(&mut poses.robots).into_keys() {
                poses.reject(robot, Fault::OneSpot(poses.frame.clone()));
            }
        }
        self.common_frame.clone_from(&poses.frame);
        poses
    }
}

impl TrackerSettings {
    /// Whether the user has said that all robots mean the same by `frame`.
    fn promises_shared(&self, frame: &str) -> bool {
        self.is_frame_given && self.frame == frame
    }
}

/// `placement` says where the odometry's frame lies in the frame `common`.
fn place(odometry: &Odometry, placement: Isometry3<f64>, common: &str) -> Pose {
    // A robot on TF gives no fixed frame of its own.
    let (source_frame, source) = if odometry.frame == odometry.body_frame {
        (common, Isometry3::identity())
    } else {
        (odometry.frame.as_str(), placement)
    };
    Pose {
        position: placement * odometry.position,
        orientation: unit(odometry.orientation).map(|facing| placement.rotation * facing),
        body_frame: odometry.body_frame.clone(),
        source_frame: source_frame.into(),
        source_rotation: source.rotation,
    }
}
