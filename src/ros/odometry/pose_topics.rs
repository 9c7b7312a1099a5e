//! Subscribes to each robot's pose topic, with the type that its publisher has.

use std::collections::BTreeMap;

use anyhow::Result;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::{PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Odometry;

use super::OdometryFeed;
use super::messages::odometry;
use crate::ros::robots::{MAX_ROBOTS, Pattern};
use crate::ros::runtime::{Subscriber, Subscription, Topics};

/// Best effort hears both kinds of publisher, and only the newest pose matters.
const QOS: QosProfile = QosProfile::default().keep_last(1).best_effort();

// The readable types, in order of preference.
const ODOMETRY: &str = "nav_msgs/msg/Odometry";
const POSE: &str = "geometry_msgs/msg/PoseStamped";
const POSE_WITH_COVARIANCE: &str = "geometry_msgs/msg/PoseWithCovarianceStamped";
const FIX: &str = "sensor_msgs/msg/NavSatFix";

pub(super) struct PoseTopics {
    /// With the node's namespace.
    pub pattern: Pattern,
    finds_robots: bool,
    /// By the topic's name on the graph.
    topics: BTreeMap<String, Topic>,
}

struct Topic {
    robot: String,
    /// The name to subscribe to, before any remapping.
    name: String,
    /// Empty until a publisher with a readable type is seen.
    type_name: &'static str,
    subscription: Option<Subscription>,
}

impl PoseTopics {
    /// Each of `robots` gets an Odometry subscription at once, because a lazy Gazebo bridge
    /// publishes only once somebody subscribes.
    pub fn new<S: AsMut<OdometryFeed> + 'static>(
        subscriber: &Subscriber<S>,
        pattern: &Pattern,
        robots: &[String],
    ) -> Result<Self> {
        let mut topics = BTreeMap::new();
        for robot in robots {
            let mut topic = Topic::new(robot, &pattern.fill(robot));
            topic.subscribe(subscriber, ODOMETRY)?;
            topics.insert(subscriber.graph.resolve_topic(&topic.name)?, topic);
        }
        Ok(Self {
            pattern: pattern.resolved(&subscriber.graph)?,
            finds_robots: robots.is_empty(),
            topics,
        })
    }

    /// Subscribes to new topics and to new types. Returns each unreadable topic, with its type.
    pub fn search<S: AsMut<OdometryFeed> + 'static>(
        &mut self,
        subscriber: &Subscriber<S>,
        on_graph: &Topics,
    ) -> Vec<String> {
        let mut unreadable = Vec::new();
        for (name, types) in on_graph {
            self.add_if_new(name);
            let topic = self.topics.get_mut(name);
            let Some(topic) = topic.filter(|it| *types != [it.type_name]) else {
                continue;
            };
            // `types` also has the types of subscribers, our own among them.
            let publishers = subscriber.graph.publishers(&topic.name).unwrap_or_default();
            let is_published = |wanted: &&str| publishers.iter().any(|it| it.type_name == *wanted);
            let preferred = [topic.type_name, ODOMETRY, POSE, POSE_WITH_COVARIANCE, FIX];
            match (preferred.into_iter().find(is_published), publishers.first()) {
                (Some(wanted), _) if wanted != topic.type_name => {
                    if let Err(error) = topic.subscribe(subscriber, wanted) {
                        tracing::warn!("{error:#}");
                    }
                }
                (None, Some(other)) => unreadable.push(format!("{name} ({})", other.type_name)),
                _ => {}
            }
        }
        unreadable
    }

    fn add_if_new(&mut self, name: &str) {
        let has_room = self.finds_robots && self.topics.len() < MAX_ROBOTS;
        if let Some(robot) = self.pattern.robot(name)
            && has_room
            && !self.topics.contains_key(name)
        {
            self.topics.insert(name.into(), Topic::new(robot, name));
            if self.topics.len() == MAX_ROBOTS {
                let like = &self.pattern.0;
                tracing::warn!("found {MAX_ROBOTS} topics like {like}, and will look for no more");
            }
        }
    }
}

impl Topic {
    fn new(robot: &str, name: &str) -> Self {
        Self {
            robot: robot.into(),
            name: name.into(),
            type_name: "",
            subscription: None,
        }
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
