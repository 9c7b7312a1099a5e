//! Turns the fleet's positions into the reports that its robots would send.

use std::collections::BTreeSet;
use std::time::Duration;

use nalgebra::{DMatrix, Vector3};

use super::{FrameError, Poses, Radio, RangeLinks, Tracker};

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
    /// Its id.
    pub robot: String,
    /// The weight, row-major. Empty for the identity.
    pub matrix: Vec<f64>,
}

/// One robot's couplings.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The listener.
    pub robot: String,
    /// Whom it hears.
    pub neighbors: Vec<Neighbor>,
}

/// Why the positions give no graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EstimateError {
    /// They are not in one frame.
    #[error(transparent)]
    Frames(#[from] FrameError),
    /// Two of them are the same, as when each robot's odometry starts at its own zero.
    #[error("{0} and {1} coincide: if each one's odometry starts at zero, set their origins")]
    Coincide(String, String),
}

/// What to tell the selector, all in one message.
#[derive(Clone, Debug, Default)]
pub struct Estimate {
    /// Where the reported robots are.
    pub poses: Poses,
    /// One for each of them.
    pub reports: Vec<Report>,
    /// Robots that the last estimate reported and this one does not.
    pub leaving: Vec<String>,
    /// Why nobody is reported. Everyone then leaves, so no guarantee rests on the old graph.
    pub error: Option<EstimateError>,
}

/// Follows the links of a moving fleet.
#[derive(Clone, Debug)]
pub struct LinkEstimator {
    /// May change between estimates.
    pub radio: Radio,
    weights: Weights,
    min_separation: f64,
    links: RangeLinks,
    reported: BTreeSet<String>,
    /// When the wait for the whole fleet ends. `None` until the first robot is heard.
    gather_until: Option<Duration>,
    /// When an estimate was last asked for, unless that one was put off.
    asked_at: Option<Duration>,
}

impl LinkEstimator {
    /// Robots that are no more than `min_separation` apart coincide.
    pub fn new(radio: Radio, weights: Weights, min_separation: f64) -> Self {
        Self {
            radio,
            weights,
            min_separation,
            links: RangeLinks::default(),
            reported: BTreeSet::new(),
            gather_until: None,
            asked_at: None,
        }
    }

    /// Forgets the links and waits for the fleet again, as after a reset of the world.
    pub fn reset(&mut self) {
        self.links = RangeLinks::default();
        self.gather_until = None;
    }

    /// Estimates the links, or returns `None` where it is too early to tell who is there.
    ///
    /// The first estimate waits for `expected` robots, for at most the tracker's timeout, so that
    /// the order in which they are first heard causes no handover.
    pub fn estimate(
        &mut self,
        tracker: &Tracker,
        expected: usize,
        now: Duration,
    ) -> Option<Estimate> {
        let asked_before = self.asked_at.replace(now);
        let was_away =
            asked_before.is_some_and(|at| now.saturating_sub(at) > tracker.timeout() / 2);
        let mut estimate = match tracker.poses(now) {
            Ok(poses) if self.is_gathering(&poses, expected, now, tracker.timeout()) => {
                return None;
            }
            // After a stall or a leap of the clock, odometry may only be waiting to be read.
            Ok(poses) if was_away && poses.robots.len() < self.reported.len() => {
                self.asked_at = None;
                return None;
            }
            Ok(poses) => self.report(poses),
            Err(error) => Err(error.into()),
        }
        .unwrap_or_else(|error| Estimate {
            error: Some(error),
            ..Estimate::default()
        });
        let reported = estimate.poses.robots.keys().cloned().collect();
        estimate.leaving = self.reported.difference(&reported).cloned().collect();
        self.reported = reported;
        Some(estimate)
    }

    fn is_gathering(
        &mut self,
        poses: &Poses,
        expected: usize,
        now: Duration,
        wait: Duration,
    ) -> bool {
        match poses.robots.len() {
            0 => {}
            heard if heard >= expected => self.gather_until = Some(Duration::ZERO),
            _ => self.gather_until = self.gather_until.or(Some(now + wait)),
        }
        self.gather_until.is_none_or(|until| now < until)
    }

    fn report(&mut self, poses: Poses) -> Result<Estimate, EstimateError> {
        self.check_separation(&poses)?;
        self.links.update(&self.radio, &poses);
        let reports = poses.robots.iter().map(|(robot, pose)| {
            let neighbors = self.links.heard_by(robot).map(|speaker| Neighbor {
                robot: speaker.into(),
                matrix: (self.weights).matrix(&(poses.robots[speaker].position - pose.position)),
            });
            Report {
                robot: robot.clone(),
                neighbors: neighbors.collect(),
            }
        });
        Ok(Estimate {
            reports: reports.collect(),
            poses,
            ..Estimate::default()
        })
    }

    fn check_separation(&self, poses: &Poses) -> Result<(), EstimateError> {
        let robots: Vec<_> = poses.robots.iter().collect();
        for (index, (first, here)) in robots.iter().enumerate() {
            for (second, there) in &robots[index + 1..] {
                let displacement = there.position - here.position;
                let visible = self.weights.visible(&displacement);
                let squared: f64 = visible.iter().map(|length| length * length).sum();
                if squared <= self.min_separation.powi(2) {
                    return Err(EstimateError::Coincide(
                        first.to_string(),
                        second.to_string(),
                    ));
                }
            }
        }
        Ok(())
    }
}
