//! Subscribes to each robot's pose topic, with the type that its publisher has.

use std::collections::BTreeMap;

use anyhow::Result;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::{PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Odometry;
use r2r::sensor_msgs::msg::NavSatFix;

use super::Listener;
use super::messages::PoseMessage;
use crate::ros::robots::{MAX_ROBOTS, Pattern};
use crate::ros::runtime::{Graph, Node, Subscriber, Subscription};

/// Best effort hears both kinds of publisher, and only the newest pose matters.
const QOS: QosProfile = QosProfile::default().keep_last(1).best_effort();

type Subscribe<S> = fn(&Subscriber<S>, &str, String) -> Result<Subscription>;

pub(super) struct PoseTopics<S> {
    graph: Graph,
    subscriber: Subscriber<S>,
    /// With the node's namespace.
    pattern: Pattern,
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

impl<S: Listener> PoseTopics<S> {
    /// The readable types, in order of preference.
    const TYPES: [(&'static str, Subscribe<S>); 4] = [
        (Odometry::TYPE_NAME, subscribe::<S, Odometry>),
        (PoseStamped::TYPE_NAME, subscribe::<S, PoseStamped>),
        (
            PoseWithCovarianceStamped::TYPE_NAME,
            subscribe::<S, PoseWithCovarianceStamped>,
        ),
        (NavSatFix::TYPE_NAME, subscribe::<S, NavSatFix>),
    ];

    /// Robots that are named get an Odometry subscription at once, because a lazy bridge publishes
    /// only once somebody subscribes.
    pub fn new(node: &Node<S>, pattern: &Pattern, robots: &[String]) -> Result<Self> {
        let (subscriber, mut topics) = (node.subscriber(), BTreeMap::new());
        for robot in robots {
            let name = pattern.fill(robot);
            let topic = Topic {
                robot: robot.clone(),
                type_name: Odometry::TYPE_NAME,
                subscription: Some(subscribe::<S, Odometry>(&subscriber, &name, robot.clone())?),
                name,
            };
            topics.insert(node.resolve_topic(&topic.name)?, topic);
        }
        Ok(Self {
            graph: node.graph(),
            subscriber,
            pattern: pattern.resolved(|topic| node.resolve_topic(topic))?,
            finds_robots: robots.is_empty(),
            topics,
        })
    }

    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// Subscribes to new topics and to new types. Returns the type of each topic that cannot be read.
    pub fn search(&mut self, on_graph: &BTreeMap<String, Vec<String>>) -> BTreeMap<String, String> {
        let mut unreadable = BTreeMap::new();
        for (name, types) in on_graph {
            self.add_if_new(name);
            let Some(topic) = self.topics.get_mut(name) else {
                continue;
            };
            if *types == [topic.type_name] {
                continue;
            }
            // The graph also lists the types of subscribers, our own among them.
            let publishers = self.graph.publishers(&topic.name).unwrap_or_default();
            let is_published = |wanted: &str| publishers.iter().any(|it| it.type_name == wanted);
            if is_published(topic.type_name) {
                continue;
            }
            if let Some((type_name, subscribe)) =
                Self::TYPES.into_iter().find(|(it, _)| is_published(it))
            {
                // DDS allows a process one type on a topic, so the old subscription must end first.
                topic.subscription = None;
                topic.type_name = type_name;
                let subscription = subscribe(&self.subscriber, &topic.name, topic.robot.clone());
                topic.subscription = subscription
                    .inspect_err(|error| tracing::warn!("{error:#}"))
                    .ok();
            } else if let Some(publisher) = publishers.first() {
                unreadable.insert(name.clone(), publisher.type_name.clone());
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
            let topic = Topic {
                robot: robot.into(),
                name: name.into(),
                type_name: "",
                subscription: None,
            };
            self.topics.insert(name.into(), topic);
            if self.topics.len() == MAX_ROBOTS {
                tracing::warn!(
                    "found {MAX_ROBOTS} topics like {}, and will look for no more",
                    self.pattern
                );
            }
        }
    }
}

fn subscribe<S: Listener, M: PoseMessage>(
    subscriber: &Subscriber<S>,
    topic: &str,
    robot: String,
) -> Result<Subscription> {
    subscriber.subscribe(topic, QOS, move |state: &mut S, message: M| {
        let feed = state.feed();
        let odometry = message.read(feed);
        feed.hear(&robot, odometry);
    })
}
