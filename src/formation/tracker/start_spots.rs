//! Notices frames that share only their name.
//!
//! A MAVROS drone calls its own take-off point `map`. A fleet of them seems to start in one spot,
//! which real robots cannot do. That is the only sign, and it is gone once they move.

use std::collections::BTreeMap;
use std::time::Duration;

use nalgebra::Vector2;

use crate::formation::Poses;

/// Metres. Robots that all start in a square of this side, seen from above, start in one spot.
const SPOT_SIZE: f64 = 0.4;

#[derive(Clone, Debug, Default)]
pub(super) struct StartSpots {
    frame: String,
    /// Where each robot was first seen in `frame`.
    starts: BTreeMap<String, Vector2<f64>>,
    in_one_spot_since: Option<Duration>,
    /// A frame in which the fleet started in one spot. Robots that join later do not change that.
    confirmed: Option<String>,
}

impl StartSpots {
    /// Whether the fleet started in one spot. For `grace` after that first seems so, a robot that
    /// is heard elsewhere still shows otherwise, since the first few may just be close neighbours.
    pub fn is_one_spot(&mut self, poses: &Poses, now: Duration, grace: Duration) -> bool {
        if self.confirmed.as_ref() == Some(&poses.frame) {
            return true;
        }
        if poses.robots.is_empty() {
            return false;
        }
        if self.frame != poses.frame {
            self.frame.clone_from(&poses.frame);
            self.starts.clear();
        }
        for (robot, pose) in &poses.robots {
            (self.starts.entry(robot.clone())).or_insert(pose.position.coords.xy());
        }
        let starts = || self.starts.values().copied();
        let corners = (starts().reduce(|a, b| a.inf(&b))).zip(starts().reduce(|a, b| a.sup(&b)));
        let is_small = corners.is_some_and(|(least, most)| (most - least).max() < SPOT_SIZE);
        let since = self.in_one_spot_since.unwrap_or(now);
        self.in_one_spot_since = (is_small && self.starts.len() > 1).then_some(since);
        if self.in_one_spot_since.is_some() && now >= since + grace {
            self.confirmed = Some(self.frame.clone());
        }
        self.in_one_spot_since.is_some()
    }
}
