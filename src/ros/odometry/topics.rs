//! Finds the robots' pose topics and TF topics on the graph, and subscribes to them.

use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::Result;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::{PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Odometry;
use r2r::tf2_msgs::msg::TFMessage;

use super::messages::odometry;
use super::{OdometryFeed, OdometrySettings};
use crate::ros::robots::{FLEET_QOS, MAX_ROBOTS, Pattern};
use crate::ros::runtime::{Subscriber, Subscription, latched};

/// Best effort hears both kinds of publisher, and only the newest pose matters.
const QOS: QosProfile = QosProfile::default().keep_last(1).best_effort();

const ODOMETRY: &str = "nav_msgs/msg/Odometry";
const POSE: &str = "geometry_msgs/msg/PoseStamped";
const POSE_WITH_COVARIANCE: &str = "geometry_msgs/msg/PoseWithCovarianceStamped";
const FIX: &str = "sensor_msgs/msg/NavSatFix";
const TF: &str = "tf2_msgs/msg/TFMessage";

pub(super) struct Subscriptions<S> {
    subscriber: Rc<Subscriber<S>>,
    /// Empty if any robot will do.
    robots: Vec<String>,
    /// With the node's namespace. `None` if the poses come from TF.
    pose_pattern: Option<Pattern>,
    /// By the topic's name on the graph.
    poses: BTreeMap<String, PoseTopic>,
    /// The robots' own TF topics, with the node's namespace.
    tf_patterns: Vec<Pattern>,
    /// Each topic and its `_static` twin. A failure is kept as `None`, so that it is logged once.
    tf: BTreeMap<String, Option<[Subscription; 2]>>,
}

struct PoseTopic {
    robot: String,
    /// The name to subscribe to, before any remapping.
    name: String,
    /// The type last subscribed with, or empty. A robot named in `robots` starts with `Odometry`.
    type_name: &'static str,
    subscription: Option<Subscription>,
}

impl<S: AsMut<OdometryFeed> + 'static> Subscriptions<S> {
    pub fn new(subscriber: Rc<Subscriber<S>>, settings: &OdometrySettings) -> Result<Self> {
        let graph = Rc::clone(&subscriber.graph);
        let mut this = Self {
            subscriber,
            robots: settings.robots.clone(),
            pose_pattern: None,
            poses: BTreeMap::new(),
            tf_patterns: Vec::new(),
            tf: BTreeMap::new(),
        };
        for topic in settings.tf_topics.iter().cloned().map(Pattern) {
            if topic.is_per_robot() {
                this.tf_patterns.push(topic.resolved(&graph)?);
            } else {
                let pair = this.subscribe_to_tf(&topic.0, None)?;
                this.tf.insert(topic.0, Some(pair));
            }
        }
        if settings.pose_frame.is_none() {
            // A lazy Gazebo bridge publishes only once somebody subscribes, so a robot that is
            // named does not wait for its publisher.
            for robot in &settings.robots {
                let mut topic = PoseTopic::new(robot, &settings.pose_topic.fill(robot));
                topic.subscribe(&this.subscriber, ODOMETRY)?;
                this.poses.insert(graph.resolve_topic(&topic.name)?, topic);
            }
            this.pose_pattern = Some(settings.pose_topic.resolved(&graph)?);
        }
        Ok(this)
    }

    /// Subscribes to new topics and to new types. Returns each unreadable pose topic, with its type.
    pub fn search(&mut self) -> Result<Vec<String>> {
        let mut unreadable = Vec::new();
        for (name, types) in self.subscriber.graph.topics()? {
            if types.iter().any(|it| it == TF) {
                self.add_if_tf_topic(name.strip_suffix("_static").unwrap_or(&name));
            }
            self.add_if_pose_topic(&name);
            if let Some(topic) = self.poses.get_mut(&name)
                && types != [topic.type_name]
                && let Some(other) = topic.match_publishers(&self.subscriber)
            {
                unreadable.push(format!("{name} ({other})"));
            }
        }
        Ok(unreadable)
    }

    fn add_if_pose_topic(&mut self, name: &str) {
        if let Some(pattern) = &self.pose_pattern
            && let Some(robot) = pattern.robot(name)
            && self.robots.is_empty()
            && self.poses.len() < MAX_ROBOTS
            && !self.poses.contains_key(name)
        {
            self.poses.insert(name.into(), PoseTopic::new(robot, name));
            if self.poses.len() == MAX_ROBOTS {
                let like = &pattern.0;
                tracing::warn!("found {MAX_ROBOTS} topics like {like}, and will look for no more");
            }
        }
    }

    fn add_if_tf_topic(&mut self, topic: &str) {
        if let Some(robot) = self.tf_patterns.iter().find_map(|it| it.robot(topic))
            && !self.tf.contains_key(topic)
            && self.tf.len() <= MAX_ROBOTS
            && (self.robots.is_empty() || self.robots.iter().any(|it| it == robot))
        {
            let pair = self.subscribe_to_tf(topic, Some(robot));
            let pair = pair.inspect_err(|error| tracing::warn!("{error:#}"));
            self.tf.insert(topic.into(), pair.ok());
        }
    }

    /// `owner` is the robot whose own tree the topic holds. The queues are deep, because a newer
    /// message has other frames and does not replace an older one.
    fn subscribe_to_tf(&self, topic: &str, owner: Option<&str>) -> Result<[Subscription; 2]> {
        let handler = |is_static| {
            let owner = owner.map(str::to_owned);
            move |state: &mut S, message: TFMessage| {
                for it in message.transforms {
                    (state.as_mut()).hear_transform(owner.as_deref(), it, is_static);
                }
            }
        };
        let (twin, twin_qos) = (format!("{topic}_static"), latched().keep_last(MAX_ROBOTS));
        Ok([
            (self.subscriber).subscribe(topic, FLEET_QOS, handler(false))?,
            (self.subscriber).subscribe(&twin, twin_qos, handler(true))?,
        ])
    }
}

impl PoseTopic {
    fn new(robot: &str, name: &str) -> Self {
        Self {
            robot: robot.into(),
            name: name.into(),
            type_name: "",
            subscription: None,
        }
    }

    /// Switches to a type that is published. If none of those is readable, returns one of them.
    fn match_publishers<S: AsMut<OdometryFeed> + 'static>(
        &mut self,
        subscriber: &Subscriber<S>,
    ) -> Option<String> {
        // The graph's list of topics will not do: it also has the types of subscribers, ours too.
        let publishers = subscriber.graph.publishers(&self.name).ok()?;
        let is_published = |wanted: &&str| publishers.iter().any(|it| it.type_name == *wanted);
        let preferred = [self.type_name, ODOMETRY, POSE, POSE_WITH_COVARIANCE, FIX];
        let Some(wanted) = preferred.into_iter().find(is_published) else {
            return publishers.first().map(|it| it.type_name.clone());
        };
        if wanted != self.type_name
            && let Err(error) = self.subscribe(subscriber, wanted)
        {
            tracing::warn!("{error:#}");
        }
        None
    }

    fn subscribe<S: AsMut<OdometryFeed> + 'static>(
        &mut self,
        subscriber: &Subscriber<S>,
        type_name: &'static str,
    ) -> Result<()> {
        // DDS allows a process one type on a topic, so the old subscription must end first.
        (self.subscription, self.type_name) = (None, type_name);
        let (name, robot) = (&self.name, self.robot.clone());
        let hear = move |state: &mut S, odometry| state.as_mut().hear(&robot, odometry);
        self.subscription = Some(match type_name {
            ODOMETRY => subscriber.subscribe(name, QOS, move |state, it: Odometry| {
                let odometry = odometry(it.header, &it.pose.pose, &it.child_frame_id);
                hear(state, Ok(odometry));
            }),
            POSE => subscriber.subscribe(name, QOS, move |state, it: PoseStamped| {
                hear(state, Ok(odometry(it.header, &it.pose, "")));
            }),
            FIX => subscriber.subscribe(name, QOS, move |state, it| {
                let odometry = state.as_mut().fixes.read(&it);
                hear(state, odometry);
            }),
            _ => subscriber.subscribe(name, QOS, move |state, it: PoseWithCovarianceStamped| {
                hear(state, Ok(odometry(it.header, &it.pose.pose, "")));
            }),
        }?);
        Ok(())
    }
}
