//! Sends each robot its commands, as the message type that the robot subscribes to.

use anyhow::Result;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::{Twist as TwistMessage, TwistStamped};
use r2r::std_msgs::msg::Header;

use crate::formation::Twist;
use crate::ros::runtime::{Clock, Graph, Node, Publisher, Topics};

const PLAIN: &str = "geometry_msgs/msg/Twist";
const STAMPED: &str = "geometry_msgs/msg/TwistStamped";
const QOS: QosProfile = QosProfile::default();

enum Output {
    Plain(Publisher<TwistMessage>),
    Stamped(Publisher<TwistStamped>),
}

/// One robot's command topic.
pub struct CommandTopic {
    /// The frame of stamped commands. It is kept when the pose is lost, since a stop needs a frame too.
    pub frame: String,
    /// What is wrong with the subscribers, as of the last [`match_subscribers`](Self::match_subscribers).
    pub complaint: Option<&'static str>,
    name: String,
    name_on_graph: String,
    output: Option<Output>,
    graph: Graph,
    clock: Clock,
}

impl CommandTopic {
    /// Starts with plain Twist.
    pub fn new<S: 'static>(node: &Node<S>, name: String) -> Result<Self> {
        Ok(Self {
            frame: "base_link".into(),
            complaint: None,
            output: Some(Output::Plain(node.publisher(&name, QOS)?)),
            name_on_graph: node.resolve_topic(&name)?,
            name,
            graph: node.graph(),
            clock: node.clock(),
        })
    }

    pub fn send(&self, command: Twist) {
        let mut twist = TwistMessage::default();
        [twist.linear.x, twist.linear.y, twist.linear.z] = command.linear.into();
        twist.angular.z = command.angular;
        match &self.output {
            Some(Output::Plain(publisher)) => publisher.publish(&twist),
            Some(Output::Stamped(publisher)) => {
                let (stamp, frame_id) = (self.clock.stamp(), self.frame.clone());
                let header = Header { stamp, frame_id };
                publisher.publish(&TwistStamped { header, twist });
            }
            None => {}
        }
    }

    /// Switches to the type that is subscribed to. If both are, TwistStamped wins: the Twist
    /// subscriber is then likely a recorder, which subscribed with the type that we had at first.
    pub fn match_subscribers(&mut self, on_graph: &Topics) -> Result<()> {
        let (present, is_heard) = match &self.output {
            Some(Output::Plain(publisher)) => (PLAIN, publisher.has_subscribers()),
            Some(Output::Stamped(publisher)) => (STAMPED, publisher.has_subscribers()),
            None => ("", false),
        };
        self.complaint = (!is_heard).then_some("Nobody subscribes to the commands");
        let types = on_graph.get(&self.name_on_graph);
        if types.is_none_or(|types| *types == [present]) {
            return Ok(());
        }
        let subscribers = self.graph.subscribers(&self.name)?;
        let types = Vec::from_iter(subscribers.iter().map(|it| it.type_name.as_str()));
        let wanted = [STAMPED, PLAIN].into_iter().find(|it| types.contains(it));
        if types.iter().any(|&it| Some(it) != wanted) {
            self.complaint = Some("A subscriber of another type cannot hear the commands");
        }
        if let Some(wanted) = wanted.filter(|&wanted| wanted != present) {
            // Whoever heard the old type must not be left with a velocity.
            self.send(Twist::default());
            // DDS allows a process one type on a topic, so the old publisher must end first.
            self.output = None;
            self.output = Some(match wanted {
                STAMPED => Output::Stamped(self.graph.publisher(&self.name, QOS)?),
                _ => Output::Plain(self.graph.publisher(&self.name, QOS)?),
            });
        }
        Ok(())
    }
}
