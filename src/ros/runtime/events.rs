//! The queue through which other threads give the node's thread work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, Weak};

use anyhow::{Context, Result};
use r2r::{QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};

use super::{lock, rcl};

/// Takes one message or call and runs its handler. Returns whether there was one.
type Take<S> = Box<dyn FnMut(&mut S) -> Result<bool> + Send>;

pub(super) enum Event<S> {
    /// Something has arrived for a subscription or a service.
    Arrival(Arc<Inbox<S>>),
    /// A worker has finished.
    Task(Box<dyn FnOnce(&mut S) + Send>),
}

/// Stands for one subscription or service in the queue. It is there at most once, however many
/// messages wait, so the queue stays short and the QoS depth alone decides what is dropped.
pub(super) struct Inbox<S> {
    name: String,
    take: Weak<Mutex<Option<Take<S>>>>,
    is_queued: AtomicBool,
    queue: Sender<Event<S>>,
}

impl<S> Event<S> {
    /// Returns whether a message or a call was received.
    pub(super) fn handle(self, state: &mut S) -> bool {
        match self {
            Self::Arrival(inbox) => return inbox.take_one(state),
            Self::Task(task) => task(state),
        }
        false
    }
}

impl<S> Inbox<S> {
    fn enqueue(self: &Arc<Self>) {
        if !self.is_queued.swap(true, Ordering::SeqCst) {
            // Sending fails only after the node has stopped.
            let _ = self.queue.send(Event::Arrival(Arc::clone(self)));
        }
    }

    /// Goes to the back of the queue after each message, so a busy topic starves no other.
    fn take_one(self: &Arc<Self>, state: &mut S) -> bool {
        self.is_queued.store(false, Ordering::SeqCst);
        let Some(take) = self.take.upgrade() else {
            return false;
        };
        let outcome = lock(&take).as_mut().map_or(Ok(false), |take| take(state));
        let warn = |error: &_| tracing::warn!("cannot receive on `{}`: {error}", self.name);
        let has_received = outcome.inspect_err(warn).unwrap_or(false);
        if has_received {
            self.enqueue();
        }
        has_received
    }
}

/// A subscription or a service, which ends when this is dropped.
#[must_use]
pub struct Subscription {
    _take: Arc<dyn Send + Sync>,
}

/// Creates subscriptions whose handlers work on an `S`. A handler may keep one and use it.
pub struct Subscriber<S> {
    pub(super) node: Arc<rcl::Node>,
    pub(super) queue: Sender<Event<S>>,
}

impl<S> Clone for Subscriber<S> {
    fn clone(&self) -> Self {
        Self {
            node: Arc::clone(&self.node),
            queue: self.queue.clone(),
        }
    }
}

impl<S: 'static> Subscriber<S> {
    /// Calls `handler` with every message that DDS delivers, until the result is dropped.
    pub fn subscribe<M: WrappedTypesupport + 'static>(
        &self,
        topic: &str,
        qos: QosProfile,
        mut handler: impl FnMut(&mut S, M) + Send + 'static,
    ) -> Result<Subscription> {
        self.listen(topic, |on_arrival| {
            let mut subscription = rcl::Subscription::new(&self.node, topic, qos, on_arrival)?;
            Ok(Box::new(move |state| {
                Ok(subscription
                    .take()?
                    .map(|message| handler(state, message))
                    .is_some())
            }))
        })
        .with_context(|| format!("cannot subscribe to `{topic}`"))
    }

    pub(super) fn serve<T: WrappedServiceTypeSupport + 'static>(
        &self,
        name: &str,
        mut handler: impl FnMut(&mut S, T::Request) -> T::Response + Send + 'static,
    ) -> Result<Subscription> {
        self.listen(name, |on_arrival| {
            let mut service = rcl::Service::<T>::new(&self.node, name, on_arrival)?;
            Ok(Box::new(move |state| {
                service.answer(|request| handler(state, request))
            }))
        })
        .with_context(|| format!("cannot offer the service `{name}`"))
    }

    fn listen(
        &self,
        name: &str,
        open: impl FnOnce(rcl::OnArrival) -> Result<Take<S>>,
    ) -> Result<Subscription> {
        let take = Arc::new(Mutex::new(None));
        let inbox = Arc::new(Inbox {
            name: name.to_owned(),
            take: Arc::downgrade(&take),
            is_queued: AtomicBool::new(false),
            queue: self.queue.clone(),
        });
        let announced = Arc::clone(&inbox);
        *lock(&take) = Some(open(Box::new(move || announced.enqueue()))?);
        // A latched message may have come before the middleware had the callback.
        inbox.enqueue();
        Ok(Subscription { _take: take })
    }
}
