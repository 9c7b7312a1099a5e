//! Subscribes to the shared TF topics, and to those that robots have of their own.

use std::collections::BTreeMap;

use anyhow::Result;
use nalgebra::Vector3;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::TransformStamped;
use r2r::tf2_msgs::msg::TFMessage;

use super::messages::{frame_name, quaternion};
use super::settings::Source;
use super::{Listener, OdometryFeed};
use crate::formation::Transform;
use crate::ros::robots::{MAX_ROBOTS, Pattern, VIEW_FRAME};
use crate::ros::runtime::{Node, Subscriber, Subscription};

const TYPE_NAME: &str = "tf2_msgs/msg/TFMessage";
/// Deep queues, because each message holds other frames. Best effort hears both kinds of publisher.
const MOVING: QosProfile = QosProfile::default().keep_last(MAX_ROBOTS).best_effort();
const STATIC: QosProfile = QosProfile::default()
    .keep_last(MAX_ROBOTS)
    .transient_local();

pub(super) struct TfTopics<S> {
    subscriber: Subscriber<S>,
    /// The robots' own topics, with the node's namespace.
    patterns: Vec<Pattern>,
    /// Empty if any robot will do.
    robots: Vec<String>,
    /// Each topic and its static twin. A failure is kept, so that it is logged once.
    subscriptions: BTreeMap<String, Option<[Subscription; 2]>>,
}

impl<S: Listener> TfTopics<S> {
    pub fn new(node: &Node<S>, topics: &[Pattern], robots: &[String]) -> Result<Self> {
        let mut this = Self {
            subscriber: node.subscriber(),
            patterns: Vec::new(),
            robots: robots.to_vec(),
            subscriptions: BTreeMap::new(),
        };
        for topic in topics {
            if topic.is_per_robot() {
                this.patterns
                    .push(topic.resolved(|topic| node.resolve_topic(topic))?);
            } else {
                let subscriptions = this.subscribe(&topic.to_string(), None)?;
                this.subscriptions
                    .insert(topic.to_string(), Some(subscriptions));
            }
        }
        Ok(this)
    }

    /// Subscribes to the robots' own topics that are new on the graph.
    pub fn search(&mut self, on_graph: &BTreeMap<String, Vec<String>>) {
        for (name, types) in on_graph {
            let topic = name.strip_suffix("_static").unwrap_or(name);
            if let Some(robot) = self
                .patterns
                .iter()
                .find_map(|pattern| pattern.robot(topic))
                && types.iter().any(|it| it == TYPE_NAME)
                && !self.subscriptions.contains_key(topic)
                && self.subscriptions.len() <= MAX_ROBOTS
                && (self.robots.is_empty() || self.robots.iter().any(|it| it == robot))
            {
                let subscriptions = self.subscribe(topic, Some(robot));
                let subscriptions = subscriptions.inspect_err(|error| tracing::warn!("{error:#}"));
                self.subscriptions.insert(topic.into(), subscriptions.ok());
            }
        }
    }

    fn subscribe(&self, topic: &str, owner: Option<&str>) -> Result<[Subscription; 2]> {
        let subscribe = |topic: &str, qos, is_static| {
            let owner = owner.map(str::to_owned);
            let hear = move |state: &mut S, message: TFMessage| {
                for transform in message.transforms {
                    state
                        .feed()
                        .hear_transform(owner.as_deref(), transform, is_static);
                }
            };
            self.subscriber.subscribe(topic, qos, hear)
        };
        Ok([
            subscribe(topic, MOVING, false)?,
            subscribe(&format!("{topic}_static"), STATIC, true)?,
        ])
    }
}

impl OdometryFeed {
    fn hear_transform(&mut self, owner: Option<&str>, message: TransformStamped, is_static: bool) {
        let heard_at = match self.arrival_time() {
            _ if is_static => None,
            None => return,
            time => time,
        };
        let child = frame_name(message.child_frame_id);
        if let Source::Frame(frame) = &self.source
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
