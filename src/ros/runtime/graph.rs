//! The ROS graph, as a handler can see it and add to it while the node runs.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use r2r::{QosProfile, WrappedTypesupport};

use super::{Endpoint, Node, Publisher, rcl};

const WATCH_PERIOD: Duration = Duration::from_secs(1);

/// Lists topics and creates publishers. A handler may keep one and use it.
#[derive(Clone)]
pub struct Graph(pub(super) Arc<rcl::Node>);

impl Graph {
    /// Creates a publisher. Dropping it destroys it, and with it the messages that it latched.
    pub fn publisher<M: WrappedTypesupport + 'static>(
        &self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Publisher<M>> {
        let publisher = rcl::Publisher::new(&self.0, topic, qos)
            .with_context(|| format!("cannot publish on `{topic}`"))?;
        Ok(Publisher::new(publisher, topic))
    }

    /// Every topic, with every type that a publisher or a subscriber gives it.
    pub fn topics(&self) -> Result<BTreeMap<String, Vec<String>>> {
        self.0.topics().context("cannot list the topics")
    }

    /// The publishers of `topic`, in order of node name.
    pub fn publishers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        (self.0.publishers(topic))
            .with_context(|| format!("cannot list the publishers of `{topic}`"))
    }

    /// The subscribers of `topic`, in order of node name.
    pub fn subscribers(&self, topic: &str) -> Result<Vec<Endpoint>> {
        (self.0.subscribers(topic))
            .with_context(|| format!("cannot list the subscribers of `{topic}`"))
    }
}

impl<S: 'static> Node<S> {
    /// Tells `handler` once a second who publishes on `topic`.
    pub fn watch_publishers(
        &mut self,
        topic: &str,
        mut handler: impl FnMut(&mut S, Vec<Endpoint>) + Send + 'static,
    ) -> Result<()> {
        let (graph, topic) = (self.graph(), topic.to_owned());
        graph.publishers(&topic)?;
        self.every(WATCH_PERIOD, move |state| match graph.publishers(&topic) {
            Ok(publishers) => handler(state, publishers),
            Err(error) => tracing::warn!("{error:#}"),
        });
        Ok(())
    }
}
