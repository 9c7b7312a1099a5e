//! Publishing, with failures logged where they happen.

use std::sync::Arc;

use r2r::{QosProfile, WrappedTypesupport};

/// Reliable and transient local: a late subscriber gets the last message at once.
pub const fn latched() -> QosProfile {
    QosProfile::default().keep_last(1).transient_local()
}

/// Sends messages of one type on one topic.
#[derive(Clone)]
pub struct Publisher<M: WrappedTypesupport> {
    ros: r2r::Publisher<M>,
    topic: Arc<str>,
}

impl<M: WrappedTypesupport + 'static> Publisher<M> {
    pub(super) fn new(ros: r2r::Publisher<M>, topic: &str) -> Self {
        let topic = topic.into();
        Self { ros, topic }
    }

    /// Publishes `message`. Text that may hold a NUL must have been through
    /// [`printable`](crate::text::printable).
    pub fn publish(&self, message: &M) {
        if let Err(error) = self.ros.publish(message) {
            tracing::warn!("cannot publish on `{}`: {error}", self.topic);
        }
    }

    /// Whether anybody listens, so that a message is worth building.
    pub fn has_subscribers(&self) -> bool {
        self.ros
            .get_inter_process_subscription_count()
            .is_ok_and(|count| count > 0)
    }
}
