//! Turns the fleet's positions into the reports that its robots would send.

use std::collections::BTreeSet;
use std::time::Duration;

use nalgebra::{DMatrix, Vector3};

use super::glitches::GlitchFilter;
use super::links::RangeLinks;
use super::{Fault, Poses, Radio, Tracker};

/// The weight that each link gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// The identity, in whatever dimension the selector has.
    Identity,
    /// I - g gᵀ for the bearing g seen from above: 2 x 2.
    PlanarBearing,
    /// I - g gᵀ for the bearing g in space: 3 x 3.
    SpatialBearing,
}

impl Weights {
    /// The part of a displacement that the weight depends on.
    fn visible(self, displacement: &Vector3<f64>) -> &[f64] {
        let dimension = if self == Self::PlanarBearing { 2 } else { 3 };
        &displacement.as_slice()[..dimension]
    }

    fn matrix(self, displacement: &Vector3<f64>) -> Vec<f64> {
        if self == Self::Identity {
            return Vec::new();
        }
        let visible = self.visible(displacement);
        let size = visible.len();
        let bearing = DMatrix::from_column_slice(size, 1, visible).normalize();
        let projection = DMatrix::identity(size, size) - &bearing * bearing.transpose();
        // It is symmetric, so nalgebra's column-major order is row-major too.
        projection.as_slice().to_vec()
    }
}

/// A robot that another one hears.
#[derive(Clone, Debug, PartialEq)]
pub struct Neighbor {
    pub robot: String,
    /// The weight, row-major. Empty for the identity.
    pub matrix: Vec<f64>,
}

/// A robot, and the neighbours that it hears.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub robot: String,
    pub neighbors: Vec<Neighbor>,
}

/// What to tell the selector, all in one message.
#[derive(Clone, Debug, Default)]
pub struct Estimate {
    /// Where the robots are. One with a fault keeps its last good pose, so that its links and the
    /// leaders stay as they are. The guarantee must not be claimed while there is a fault.
    pub poses: Poses,
    /// One for each robot that has a pose or a fault. None while no robot has a pose.
    pub reports: Vec<Report>,
    /// Robots that the last estimate reported and this one does not.
    pub leaving: Vec<String>,
}

/// Works out the links of a moving fleet.
#[derive(Clone, Debug)]
pub struct LinkEstimator {
    /// May change between estimates.
    pub radio: Radio,
    weights: Weights,
    min_separation: f64,
    glitch_time: Duration,
    glitches: GlitchFilter,
    links: RangeLinks,
    reported: BTreeSet<String>,
    /// When the wait for the whole fleet ends. `None` until the first robot is heard.
    wait_until: Option<Duration>,
}

impl LinkEstimator {
    /// Robots that are no more than `min_separation` apart coincide. A bad position that lasts
    /// less than `glitch_time` is ignored.
    pub fn new(radio: Radio, weights: Weights, min_separation: f64, glitch_time: Duration) -> Self {
        Self {
            radio,
            weights,
            min_separation,
            glitch_time,
            glitches: GlitchFilter::default(),
            links: RangeLinks::default(),
            reported: BTreeSet::new(),
            wait_until: None,
        }
    }

    /// Estimates the links, or returns `None` where it is too early to tell who is there.
    ///
    /// The first estimate waits for `expected` robots, for at most the tracker's timeout, so that
    /// the selector does not choose leaders for part of the fleet and change them a moment later.
    pub fn estimate(
        &mut self,
        tracker: &mut Tracker,
        expected: usize,
        now: Duration,
    ) -> Option<Estimate> {
        let mut poses = tracker.poses(now);
        self.reject_coinciding(&mut poses);
        // A robot that jumped, as in a reset of the simulator, keeps no link through hysteresis.
        for robot in self.glitches.apply(&mut poses, self.glitch_time, now) {
            self.links.forget(&robot);
        }
        match poses.robots.len() {
            0 if poses.faults.is_empty() => {}
            heard if heard >= expected => self.wait_until = Some(Duration::ZERO),
            _ => self.wait_until = self.wait_until.or(Some(now + tracker.timeout())),
        }
        if now < self.wait_until? {
            return None;
        }
        self.links.update(&self.radio, &poses);
        let mut reported: BTreeSet<String> = poses.robots.keys().cloned().collect();
        if !reported.is_empty() {
            reported.extend(poses.faults.keys().cloned());
        }
        let reports = reported.iter().map(|it| self.report(it, &poses)).collect();
        let leaving = self.reported.difference(&reported).cloned().collect();
        self.reported = reported;
        Some(Estimate {
            poses,
            reports,
            leaving,
        })
    }

    fn report(&self, robot: &str, poses: &Poses) -> Report {
        let position = |robot: &str| poses.robots[robot].position;
        let neighbors = self.links.heard_by(robot).map(|speaker| Neighbor {
            robot: speaker.into(),
            matrix: self.weights.matrix(&(position(speaker) - position(robot))),
        });
        Report {
            robot: robot.into(),
            neighbors: neighbors.collect(),
        }
    }

    /// Two robots cannot be in one place, and there is no telling which of them is wrong.
    fn reject_coinciding(&self, poses: &mut Poses) {
        let robots: Vec<_> = poses.robots.iter().collect();
        for (index, &(first, here)) in robots.iter().enumerate() {
            for &(second, there) in &robots[index + 1..] {
                let displacement = there.position - here.position;
                let visible = self.weights.visible(&displacement);
                let squared: f64 = visible.iter().map(|length| length * length).sum();
                if squared <= self.min_separation.powi(2) {
                    for (robot, other) in [(first, second), (second, first)] {
                        let fault = || Fault::Coincides(other.clone());
                        poses.faults.entry(robot.clone()).or_insert_with(fault);
                    }
                }
            }
        }
        poses.robots.retain(|id, _| !poses.faults.contains_key(id));
    }
}
