//! The robots' odometry, as `range_topology` and `formation_controller` both take it.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, anyhow};
use nalgebra::{Point3, Quaternion};
use r2r::QosProfile;
use r2r::nav_msgs::msg::Odometry as OdometryMessage;

use super::robots::{MAX_ROBOTS, TopicPattern, members};
use super::runtime::{Clock, ClockState, Node, Parameters};
use crate::formation::{Odometry, Tracker, origin};

/// Best effort hears both kinds of publisher, and only the newest position matters.
const QOS: QosProfile = QosProfile::default().keep_last(1).best_effort();

/// Where odometry comes from and how to read it. None of this can change in flight.
pub struct OdometrySettings {
    robots: Vec<String>,
    topics: TopicPattern,
    tracker: Tracker,
}

impl OdometrySettings {
    /// With no `robots`, they will be found from their topics.
    pub fn read(
        parameters: &mut Parameters,
        robots: Vec<String>,
        timeout: Duration,
    ) -> Result<Self> {
        let topics = TopicPattern::odometry(parameters)?;
        let about = "Seconds without odometry after which a robot counts as gone";
        let timeout = parameters.declare("odometry_timeout", timeout, about);
        let timeout = timeout.within(0.01, 3600.0).read_only().get()?;
        let about = "The common frame, in which origins are given";
        let frame = parameters
            .declare("frame", "world".to_owned(), about)
            .read_only()
            .get()?;

        let mut origins = BTreeMap::new();
        for robot in members(parameters, "origins", &robots)? {
            let name = format!("origins.{robot}");
            let about = "x, y, z and yaw of this robot's odometry frame in the common one";
            let numbers = parameters
                .declare(&name, Vec::<f64>::new(), about)
                .read_only()
                .get()?;
            if !numbers.is_empty() {
                let origin =
                    origin(&numbers).map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
                origins.insert(robot, origin);
            }
        }
        let tracker = Tracker::new(&frame, origins, timeout);
        Ok(Self {
            robots,
            topics,
            tracker,
        })
    }
}

/// The latest odometry, on the node's clock.
pub struct OdometryFeed {
    /// The positions.
    pub tracker: Tracker,
    /// With the node's namespace.
    pub topics: TopicPattern,
    /// Every robot that was named or found, and why its last message was refused, if it was.
    pub robots: BTreeMap<String, Option<&'static str>>,
    /// The node's clock.
    pub clock: Clock,
    resets: u64,
}

/// A node that takes odometry.
pub trait Listener: Sized + Send + 'static {
    /// The node's feed.
    fn feed(&mut self) -> &mut OdometryFeed;

    /// Forgets whatever else belonged to the world before its reset.
    fn reset(&mut self);

    /// The time. If that has jumped back, the world was reset, and the node starts from scratch.
    fn now(&mut self) -> Duration {
        let feed = self.feed();
        let (now, resets) = (feed.clock.now(), feed.clock.resets());
        if resets != std::mem::replace(&mut feed.resets, resets) {
            tracing::info!("time jumped back: starting from scratch");
            feed.tracker.reset();
            self.reset();
        }
        now
    }
}

impl OdometryFeed {
    /// Subscribes to each robot's odometry.
    pub fn new<S: Listener>(node: &mut Node<S>, settings: OdometrySettings) -> Result<Self> {
        let topics = settings
            .topics
            .resolved(|topic| node.resolve_topic(topic))?;
        for robot in settings.robots.clone() {
            let topic = settings.topics.topic(&robot);
            node.subscribe(&topic, QOS, move |state, message| {
                hear(state, &robot, message)
            })?;
        }
        if settings.robots.is_empty() {
            let topics = topics.clone();
            let robot_of = move |topic: &str| topics.robot(topic).map(str::to_owned);
            node.subscribe_matching("nav_msgs/msg/Odometry", QOS, MAX_ROBOTS, robot_of, hear);
        }
        Ok(Self {
            tracker: settings.tracker,
            topics,
            robots: settings
                .robots
                .into_iter()
                .map(|robot| (robot, None))
                .collect(),
            clock: node.clock(),
            resets: 0,
        })
    }

    /// Names a robot whose last message was refused, and the cause.
    pub fn refusal(&self) -> Option<String> {
        let mut robots = self.robots.iter();
        robots.find_map(|(robot, cause)| {
            Some(format!("Odometry of {robot} is refused: {}", (*cause)?))
        })
    }
}

fn hear<S: Listener>(state: &mut S, robot: &str, message: OdometryMessage) {
    let now = state.now();
    let feed = state.feed();
    // With no clock a position would never grow old.
    if feed.clock.state() == ClockState::Missing {
        return;
    }
    let (at, facing) = (message.pose.pose.position, message.pose.pose.orientation);
    let odometry = Odometry {
        frame: message.header.frame_id,
        position: Point3::new(at.x, at.y, at.z),
        orientation: Quaternion::new(facing.w, facing.x, facing.y, facing.z),
    };
    let refusal = feed.tracker.hear(robot, odometry, now).err();
    feed.robots.insert(robot.into(), refusal);
}
