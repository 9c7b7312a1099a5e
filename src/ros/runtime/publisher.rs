//! Publishing, with failures logged where they happen.

use std::sync::Arc;
use std::time::Duration;

use r2r::qos::LivelinessPolicy;
use r2r::{NativeMsg, QosProfile, WrappedTypesupport};

use super::rcl;

/// Reliable and transient local: a late subscriber gets the last message at once.
pub const fn latched() -> QosProfile {
    QosProfile::default().keep_last(1).transient_local()
}

/// Like [`latched`], and offers a liveliness lease of one second. DDS renews the lease while the
/// process runs, so it lapses when the process dies or is frozen. Default subscribers still match.
pub const fn latched_with_lease() -> QosProfile {
    latched()
        .liveliness(LivelinessPolicy::Automatic)
        .liveliness_lease_duration(Duration::from_secs(1))
}

/// Sends messages of one type on one topic. It leaves the graph when its last clone is dropped.
#[derive(Clone)]
pub struct Publisher<M> {
    rcl: Arc<rcl::Publisher<M>>,
    topic: Arc<str>,
}

impl<M: WrappedTypesupport + 'static> Publisher<M> {
    pub(super) fn new(publisher: rcl::Publisher<M>, topic: &str) -> Self {
        Self {
            rcl: Arc::new(publisher),
            topic: topic.into(),
        }
    }

    /// Publishes `message`. Text that may hold a NUL must have been through
    /// [`printable`](crate::text::printable).
    pub fn publish(&self, message: &M) {
        self.publish_native(&NativeMsg::from(message));
    }

    /// Publishes a message that is already in the layout of ROS.
    pub fn publish_native(&self, message: &NativeMsg<M>) {
        if let Err(error) = self.rcl.publish(message) {
            tracing::warn!("cannot publish on `{}`: {error}", self.topic);
        }
    }

    /// Whether a subscriber matches this publisher.
    pub fn has_subscribers(&self) -> bool {
        self.rcl.subscriber_count().is_ok_and(|count| count > 0)
    }
}
