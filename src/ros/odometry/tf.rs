//! Subscribes to the shared TF topics, and to those that robots have of their own.

use std::collections::BTreeMap;

use anyhow::Result;
use nalgebra::Vector3;
use r2r::geometry_msgs::msg::TransformStamped;
use r2r::tf2_msgs::msg::TFMessage;

use super::OdometryFeed;
use super::messages::{frame_name, quaternion};
use crate::formation::Transform;
use crate::ros::robots::{FLEET_QOS, MAX_ROBOTS, Pattern, VIEW_FRAME};
use crate::ros::runtime::{Subscriber, Subscription, Topics, latched};

const TYPE_NAME: &str = "tf2_msgs/msg/TFMessage";

pub(super) struct TfTopics {
    /// The robots' own topics, with the node's namespace.
    patterns: Vec<Pattern>,
    /// Empty if any robot will do.
    robots: Vec<String>,
    /// Each topic and its `_static` twin. A failure is kept as `None`, so that it is logged once.
    subscriptions: BTreeMap<String, Option<[Subscription; 2]>>,
}

impl TfTopics {
    pub fn new<S: AsMut<OdometryFeed> + 'static>(
        subscriber: &Subscriber<S>,
        topics: Vec<String>,
        robots: &[String],
    ) -> Result<Self> {
        let (mut patterns, mut subscriptions) = (Vec::new(), BTreeMap::new());
        for topic in topics.into_iter().map(Pattern) {
            if topic.is_per_robot() {
                patterns.push(topic.resolved(&subscriber.graph)?);
            } else {
                let pair = subscribe(subscriber, &topic.0, None)?;
                subscriptions.insert(topic.0, Some(pair));
            }
        }
        Ok(Self {
            patterns,
            robots: robots.to_vec(),
            subscriptions,
        })
    }

    /// Subscribes to the robots' own topics that are new on the graph.
    pub fn search<S: AsMut<OdometryFeed> + 'static>(
        &mut self,
        subscriber: &Subscriber<S>,
        on_graph: &Topics,
    ) {
        for (name, types) in on_graph {
            let topic = name.strip_suffix("_static").unwrap_or(name);
            if let Some(robot) = self.patterns.iter().find_map(|it| it.robot(topic))
                && types.iter().any(|it| it == TYPE_NAME)
                && !self.subscriptions.contains_key(topic)
                && self.subscriptions.len() <= MAX_ROBOTS
                && (self.robots.is_empty() || self.robots.iter().any(|it| it == robot))
            {
                let pair = subscribe(subscriber, topic, Some(robot));
                let pair = pair.inspect_err(|error| tracing::warn!("{error:#}"));
                self.subscriptions.insert(topic.into(), pair.ok());
            }
        }
    }
}

/// `owner` is the robot whose own tree the topic holds. The queues are deep, because a newer
/// message has other frames and does not replace an older one.
fn subscribe<S: AsMut<OdometryFeed> + 'static>(
    subscriber: &Subscriber<S>,
    topic: &str,
    owner: Option<&str>,
) -> Result<[Subscription; 2]> {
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
        subscriber.subscribe(topic, FLEET_QOS, handler(false))?,
        subscriber.subscribe(&twin, twin_qos, handler(true))?,
    ])
}

impl OdometryFeed {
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
