//! The robots' poses, as `range_topology` and `formation_controller` both take them.

mod messages;
mod settings;
mod topics;

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::Result;
use nalgebra::Vector3;
use r2r::geometry_msgs::msg::TransformStamped;

use super::robots::{MAX_ROBOTS, Pattern, VIEW_FRAME, listing};
use super::runtime::{Clock, ClockState, Level, Node};
use crate::formation::{Fault, Odometry, Poses, Tracker, Transform};
use crate::text::list;
use messages::{FixReader, frame_name, quaternion};
pub use settings::OdometrySettings;
use topics::Subscriptions;

const SEARCH_PERIOD: Duration = Duration::from_millis(250);
const MAX_LISTED_TOPICS: usize = 3;

/// Feeds poses and transforms to a [`Tracker`], with their times of arrival.
pub struct OdometryFeed {
    pub tracker: Tracker,
    pub clock: Clock,
    /// Where the poses come from, in words.
    pub source: String,
    pose_frame: Option<Pattern>,
    node: String,
    /// Every robot that was named or found.
    robots: BTreeSet<String>,
    finds_robots: bool,
    fixes: FixReader,
    /// The topics that are named like a pose topic but have another type.
    unreadable: Vec<String>,
}

impl OdometryFeed {
    /// Subscribes to the poses and to TF, and goes on looking for more of both.
    pub fn new<S: AsMut<Self> + 'static>(
        node: &mut Node<S>,
        settings: OdometrySettings,
    ) -> Result<Self> {
        let mut subscriptions = Subscriptions::new(node.subscriber(), &settings)?;
        let source = match &settings.pose_frame {
            Some(frame) => format!("TF, as frame {}", frame.0),
            None => settings.pose_topic.resolved(&node.graph())?.0,
        };
        node.every(SEARCH_PERIOD, move |state| {
            // If the graph cannot be listed, the next search tries again.
            if let Ok(unreadable) = subscriptions.search() {
                state.as_mut().unreadable = unreadable;
            }
        });
        let mut feed = Self {
            tracker: Tracker::new(settings.tracker),
            clock: node.clock(),
            source,
            pose_frame: settings.pose_frame,
            node: node.full_name().into(),
            robots: BTreeSet::new(),
            finds_robots: settings.robots.is_empty(),
            fixes: settings.fixes,
            unreadable: Vec::new(),
        };
        settings.robots.iter().for_each(|robot| feed.add(robot));
        Ok(feed)
    }

    /// What is wrong with the poses, if anything, except for robots that are silent.
    pub fn complaint(&self, poses: &Poses) -> Option<(Level, String)> {
        if let Some(faults) = poses.describe_faults(&self.node) {
            return Some((Level::Error, faults));
        }
        let topics = list(&self.unreadable, MAX_LISTED_TOPICS);
        let expected = "Odometry, PoseStamped, PoseWithCovarianceStamped or NavSatFix";
        let message = format!("Cannot read {topics}: a pose topic must be {expected}");
        (!self.unreadable.is_empty()).then_some((Level::Warn, message))
    }

    /// Names the robots that are known and not heard, or says that nobody is heard.
    pub fn silence(&self, poses: &Poses) -> Option<String> {
        if poses.robots.is_empty() {
            return Some(format!("No odometry on {}", self.source));
        }
        let is_silent = |robot: &&String| !poses.robots.contains_key(*robot);
        let silent: Vec<_> = self.robots.iter().filter(is_silent).collect();
        (!silent.is_empty())
            .then(|| format!("No odometry from {} on {}", listing(silent), self.source))
    }

    /// `None` while `/clock` is missing. The message is then dropped, since it would never grow old.
    fn arrival_time(&self) -> Option<Duration> {
        (self.clock.state() != ClockState::Missing).then(|| self.clock.now())
    }

    fn add(&mut self, robot: &str) {
        if self.robots.contains(robot) || self.robots.len() >= MAX_ROBOTS {
            return;
        }
        self.robots.insert(robot.into());
        if let Some(frame) = &self.pose_frame {
            (self.tracker).track_frame(robot, &frame.fill(robot), self.clock.now());
        }
    }

    fn hear(&mut self, robot: &str, message: Result<Odometry, Fault>) {
        if let Some(now) = self.arrival_time() {
            self.add(robot);
            self.tracker.hear(robot, message, now);
        }
    }

    fn hear_transform(&mut self, owner: Option<&str>, message: TransformStamped, is_static: bool) {
        let heard_at = match self.arrival_time() {
            _ if is_static => None,
            None => return,
            time => time,
        };
        let child = frame_name(message.child_frame_id);
        if let Some(frame) = &self.pose_frame
            && self.finds_robots
            && child != VIEW_FRAME
            && let Some(robot) = owner
                .filter(|owner| frame.fill(owner) == child)
                .or(frame.robot(&child))
        {
            self.add(robot);
        }
        let (stamp, shift) = (message.header.stamp, message.transform.translation);
        let transform = Transform {
            parent: frame_name(message.header.frame_id),
            child,
            translation: Vector3::new(shift.x, shift.y, shift.z),
            rotation: quaternion(&message.transform.rotation),
            stamp: i64::from(stamp.sec) * 1_000_000_000 + i64::from(stamp.nanosec),
            heard_at,
        };
        self.tracker.transforms.insert(owner, transform);
    }
}
