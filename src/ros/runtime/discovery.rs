//! Subscriptions to topics that appear while the node runs.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use futures::{FutureExt, StreamExt};
use r2r::{QosProfile, WrappedTypesupport};

use super::Node;

const SEARCH_PERIOD: Duration = Duration::from_millis(250);

impl<S: Send + 'static> Node<S> {
    /// Subscribes to each topic of type `type_name` for which `key_of` has a key, up to `limit`
    /// of them, and calls `handler` with the key and each message.
    pub fn subscribe_matching<M: WrappedTypesupport + Send + 'static>(
        &mut self,
        type_name: &'static str,
        qos: QosProfile,
        limit: usize,
        key_of: impl Fn(&str) -> Option<String> + Send + 'static,
        mut handler: impl FnMut(&mut S, &str, M) + Send + 'static,
    ) {
        let state = self.state.clone();
        let (mut queues, mut due) = (BTreeMap::new(), Instant::now());
        self.after_spin.push(Box::new(move |ros| {
            if Instant::now() >= due && queues.len() < limit {
                due = Instant::now() + SEARCH_PERIOD;
                for (topic, key) in matching_topics(ros, type_name, &key_of) {
                    if queues.len() < limit && !queues.contains_key(&key) {
                        let queue = ros.subscribe::<M>(&topic, qos.clone());
                        let warn =
                            |error: &_| tracing::warn!("cannot subscribe to {topic}: {error}");
                        queues.insert(key, queue.inspect_err(warn).ok());
                    }
                }
                if queues.len() == limit {
                    tracing::warn!(
                        "found {limit} topics of {type_name}, and will look for no more"
                    );
                }
            }
            for (key, queue) in &mut queues {
                while let Some(message) = queue.as_mut().and_then(|it| it.next().now_or_never()?) {
                    state.handle(|state| handler(state, key, message));
                }
            }
        }));
    }
}

/// Each topic with its key. A failed look at the graph is simply tried again later.
fn matching_topics(
    ros: &r2r::Node,
    type_name: &str,
    key_of: impl Fn(&str) -> Option<String>,
) -> Vec<(String, String)> {
    let topics = ros.get_topic_names_and_types().unwrap_or_default();
    (topics.into_iter())
        .filter(|(_, types)| types.iter().any(|name| name == type_name))
        .filter_map(|(topic, _)| key_of(&topic).map(|key| (topic, key)))
        .collect()
}
