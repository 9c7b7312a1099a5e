//! The robots' poses, as `range_topology` and `formation_controller` both take them.

mod messages;
mod pose_topics;
mod settings;
mod tf;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use anyhow::Result;

use super::robots::{MAX_ROBOTS, listing};
use super::runtime::{Clock, ClockState, Level, Node};
use crate::formation::{Datum, Fault, Geodetic, Odometry, Poses, Tracker};
use crate::text::list;
use pose_topics::PoseTopics;
pub use settings::OdometrySettings;
use settings::{DatumRule, Source};
use tf::TfTopics;

const SEARCH_PERIOD: Duration = Duration::from_millis(250);
const MAX_LISTED_TOPICS: usize = 3;

/// A node that takes poses.
pub trait Listener: 'static {
    /// The node's feed.
    fn feed(&mut self) -> &mut OdometryFeed;
}

/// The latest poses, on the node's clock.
pub struct OdometryFeed {
    /// The poses and the transforms.
    pub tracker: Tracker,
    /// The node's clock.
    pub clock: Clock,
    /// Where the poses come from.
    pub source: Source,
    node: String,
    /// Every robot that was named or found.
    robots: BTreeSet<String>,
    finds_robots: bool,
    datum: DatumRule,
    /// The type of each topic that has a pose topic's name and holds no pose.
    unreadable: BTreeMap<String, String>,
}

impl OdometryFeed {
    /// Subscribes to the poses and to TF, and goes on looking for more of both.
    pub fn new<S: Listener>(node: &mut Node<S>, settings: OdometrySettings) -> Result<Self> {
        let mut tf = TfTopics::new(node, &settings.tf_topics, &settings.robots)?;
        let (source, mut poses) = match settings.source {
            Source::Topics(pattern) => {
                let topics = PoseTopics::new(node, &pattern, &settings.robots)?;
                (Source::Topics(topics.pattern().clone()), Some(topics))
            }
            frame => (frame, None),
        };
        let graph = node.graph();
        node.every(SEARCH_PERIOD, move |state| {
            // If the graph cannot be listed, the next search tries again.
            let Ok(topics) = graph.topics() else { return };
            tf.search(&topics);
            if let Some(poses) = &mut poses {
                state.feed().unreadable = poses.search(&topics);
            }
        });
        let mut feed = Self {
            tracker: Tracker::new(settings.tracker),
            clock: node.clock(),
            source,
            node: node.full_name().into(),
            robots: BTreeSet::new(),
            finds_robots: settings.robots.is_empty(),
            datum: settings.datum,
            unreadable: BTreeMap::new(),
        };
        settings.robots.iter().for_each(|robot| feed.add(robot));
        Ok(feed)
    }

    /// What is wrong with the poses, if anything, except for robots that are silent.
    pub fn complaint(&self, poses: &Poses) -> Option<(Level, String)> {
        if let Some(faults) = poses.describe_faults(&self.node) {
            return Some((Level::Error, faults));
        }
        let topics = (self.unreadable.iter()).map(|(topic, kind)| format!("{topic} ({kind})"));
        let topics = list(topics, MAX_LISTED_TOPICS);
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

    /// The time at which a message arrives. With no clock, a pose would never grow old, so there is none.
    fn arrival_time(&self) -> Option<Duration> {
        (self.clock.state() != ClockState::Missing).then(|| self.clock.now())
    }

    fn add(&mut self, robot: &str) {
        if self.robots.contains(robot) || self.robots.len() >= MAX_ROBOTS {
            return;
        }
        self.robots.insert(robot.into());
        if let Source::Frame(frame) = &self.source {
            (self.tracker).follow_frame(robot, &frame.fill(robot), self.clock.now());
        }
    }

    fn hear(&mut self, robot: &str, message: Result<Odometry, Fault>) {
        if let Some(now) = self.arrival_time() {
            self.add(robot);
            self.tracker.hear(robot, message, now);
        }
    }

    /// The local frame for satellite fixes, and its name.
    fn datum_for(&mut self, fix: Geodetic) -> Result<(&mut Datum, &str), Fault> {
        if self.datum == DatumRule::FirstFix {
            // No pose in any other frame can be compared with these, so the name is our own.
            self.datum = DatumRule::Known(Datum(fix), "first_fix".into());
        }
        match &mut self.datum {
            DatumRule::Known(datum, frame) => Ok((datum, frame.as_str())),
            _ => Err(Fault::NoDatum),
        }
    }
}
