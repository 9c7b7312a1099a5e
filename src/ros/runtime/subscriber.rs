//! Runs a handler on the main thread when another thread has something for it.
//!
//! Messages wait in DDS, not here. The other thread only puts a [`Notice`] in the node's queue, and
//! each subscription has at most one notice there. So the QoS depth alone decides what is dropped.

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use anyhow::{Context, Result};
use r2r::{QosProfile, WrappedTypesupport};

use super::Graph;
use super::rcl::OnArrival;

/// Takes one message, call or result, and handles it. Returns whether there was one.
type Receiver<S> = RefCell<dyn FnMut(&mut S) -> bool>;

/// Says that something may have arrived for one receiver.
pub(super) struct Notice {
    receiver: usize,
    is_queued: AtomicBool,
    queue: Sender<Arc<Self>>,
}

impl Notice {
    fn enqueue(self: &Arc<Self>) {
        if !self.is_queued.swap(true, Ordering::SeqCst) {
            // Sending fails only after the node has stopped.
            let _ = self.queue.send(Arc::clone(self));
        }
    }
}

/// Keeps a handler registered until it is dropped.
#[must_use]
pub struct Subscription {
    _receiver: Rc<dyn Any>,
}

/// Creates subscriptions whose handlers take an `S`. A handler may keep it and use it.
pub struct Subscriber<S> {
    pub graph: Graph,
    queue: Sender<Arc<Notice>>,
    receivers: RefCell<BTreeMap<usize, Weak<Receiver<S>>>>,
}

impl<S: 'static> Subscriber<S> {
    pub(super) fn new(graph: Graph, queue: Sender<Arc<Notice>>) -> Rc<Self> {
        Rc::new(Self {
            graph,
            queue,
            receivers: RefCell::default(),
        })
    }

    /// Calls `handler` with every message that DDS delivers, until the result is dropped.
    pub fn subscribe<M: WrappedTypesupport + 'static>(
        &self,
        topic: &str,
        qos: QosProfile,
        handler: impl FnMut(&mut S, M) + 'static,
    ) -> Result<Subscription> {
        let open = |on_arrival| self.graph.subscription(topic, qos, on_arrival, handler);
        (self.register(topic, open)).with_context(|| format!("cannot subscribe to `{topic}`"))
    }

    /// Registers the receiver that `open` makes. `open` gets the function that notifies it.
    pub(super) fn register<R: FnMut(&mut S) -> Result<bool> + 'static>(
        &self,
        name: &str,
        open: impl FnOnce(OnArrival) -> Result<R>,
    ) -> Result<Subscription> {
        let mut receivers = self.receivers.borrow_mut();
        receivers.retain(|_, it| it.strong_count() > 0);
        let notice = Arc::new(Notice {
            receiver: receivers.last_key_value().map_or(0, |(last, _)| last + 1),
            is_queued: AtomicBool::new(false),
            queue: self.queue.clone(),
        });
        let (name, on_arrival) = (name.to_owned(), Arc::clone(&notice));
        let mut receive = open(Box::new(move || on_arrival.enqueue()))?;
        let receiver = Rc::new(RefCell::new(move |state: &mut S| {
            let warn = |error: &_| tracing::warn!("cannot receive on `{name}`: {error}");
            receive(state).inspect_err(warn).unwrap_or(false)
        }));
        receivers.insert(notice.receiver, Rc::downgrade(&receiver) as _);
        // A latched message may have come before the middleware had the callback.
        notice.enqueue();
        Ok(Subscription {
            _receiver: receiver,
        })
    }

    /// Handles one message, and returns whether there was one. The notice then goes to the back
    /// of the queue, so that a busy topic starves no other.
    pub(super) fn handle(&self, notice: &Arc<Notice>, state: &mut S) -> bool {
        notice.is_queued.store(false, Ordering::SeqCst);
        let receiver = (self.receivers.borrow().get(&notice.receiver)).and_then(Weak::upgrade);
        let has_received = receiver.is_some_and(|it| it.borrow_mut()(state));
        if has_received {
            notice.enqueue();
        }
        has_received
    }
}
