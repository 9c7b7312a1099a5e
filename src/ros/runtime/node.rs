//! A node's topics and services, and the loop that runs its handlers.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use r2r::indexmap::IndexMap;
use r2r::{ParameterValue, QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};

use super::arguments::Arguments;
use super::events::Event;
use super::timers::Timer;
use super::{Clock, Graph, Publisher, Subscriber, Subscription, logging, rcl, signals};

/// The longest sleep. The loop must read the clock this often, or the gap counts as a stall.
const MAX_SLEEP: Duration = Duration::from_millis(100);
/// How long a backlog of messages may keep the timers waiting.
const MAX_BATCH: Duration = Duration::from_millis(5);
/// Messages a second from which waking up for each one costs more than handling it.
const HEAVY_TRAFFIC: f64 = 3000.0;
/// How long messages are left to collect under heavy traffic, so that one wake-up handles many.
const COLLECTING_TIME: Duration = Duration::from_millis(2);
/// DDS drops the messages that a subscriber has not yet taken when their publisher goes. So the
/// publishers stay this long after the last words, such as a stop command.
const LINGER: Duration = Duration::from_millis(500);

type OnShutdown<S> = Box<dyn FnOnce(&mut S)>;

/// A ROS node under construction, whose handlers work on an `S`.
pub struct Node<S> {
    pub(super) subscriber: Subscriber<S>,
    pub(super) clock: Clock,
    pub(super) given_parameters: IndexMap<String, ParameterValue>,
    /// `None` until the parameters have been declared.
    pub(super) unknown_parameters: Option<Vec<String>>,
    pub(super) timers: Vec<Timer<S>>,
    events: Receiver<Event<S>>,
    subscriptions: Vec<Subscription>,
    on_shutdown: Vec<OnShutdown<S>>,
}

impl<S: 'static> Node<S> {
    pub(super) fn create(name: &str) -> Result<Self> {
        let arguments = Arguments::of_process()?;
        arguments.refuse_mixed_arrays()?;
        let node = rcl::Node::new(&arguments.words, name)?;
        logging::install(&node.logger)?;
        let (queue, events) = mpsc::channel();
        Ok(Self {
            given_parameters: arguments.parameters(&node.full_name)?,
            subscriber: Subscriber { node, queue },
            clock: Clock::wall(),
            unknown_parameters: None,
            timers: Vec::new(),
            events,
            subscriptions: Vec::new(),
            on_shutdown: Vec::new(),
        })
    }

    pub(super) fn start(&mut self, build: impl FnOnce(&mut Self) -> Result<S>) -> Result<S> {
        self.choose_clock()?;
        let state = build(self)?;
        if self.unknown_parameters.is_none() {
            self.fixed_parameters(|_| Ok(()))?;
        }
        Ok(state)
    }

    /// Runs handlers until a signal asks the process to stop.
    pub(super) fn spin(mut self, mut state: S) {
        let mut traffic = Traffic::default();
        while !signals::stop_is_requested() {
            // Reading the clock tells it that the node is listening.
            self.clock.now();
            let sleep = self.run_due_timers(&mut state).min(MAX_SLEEP);
            let first = match self.events.try_recv() {
                Ok(event) => Some(event),
                Err(_) if traffic.is_heavy(self.clock.reading().steady) => {
                    thread::sleep(sleep.min(COLLECTING_TIME));
                    None
                }
                Err(_) => self.events.recv_timeout(sleep).ok(),
            };
            let start = Instant::now();
            for event in first.into_iter().chain(self.events.try_iter()) {
                traffic.messages += u64::from(event.handle(&mut state));
                if start.elapsed() >= MAX_BATCH {
                    break;
                }
            }
        }
        if !self.on_shutdown.is_empty() {
            self.on_shutdown
                .drain(..)
                .for_each(|handler| handler(&mut state));
            thread::sleep(LINGER);
        }
    }

    /// The node's name with its namespace, such as `/fleet_a/leader_selector`.
    pub fn full_name(&self) -> &str {
        &self.subscriber.node.full_name
    }

    /// The name that `topic` has on the graph, after the namespace and any remapping.
    pub fn resolve_topic(&self, topic: &str) -> Result<String> {
        self.subscriber.node.resolve_topic(topic)
    }

    /// The node's clock, which is simulated under `use_sim_time`.
    pub fn clock(&self) -> Clock {
        self.clock.clone()
    }

    /// Lets a handler list topics, and create or destroy publishers.
    pub fn graph(&self) -> Graph {
        Graph(Arc::clone(&self.subscriber.node))
    }

    /// Lets a handler create or destroy subscriptions.
    pub fn subscriber(&self) -> Subscriber<S> {
        self.subscriber.clone()
    }

    /// Creates a publisher.
    pub fn publisher<M: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Publisher<M>> {
        self.graph().publisher(topic, qos)
    }

    /// Calls `handler` with every message that DDS delivers.
    pub fn subscribe<M: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        handler: impl FnMut(&mut S, M) + Send + 'static,
    ) -> Result<()> {
        self.subscriptions
            .push(self.subscriber.subscribe(topic, qos, handler)?);
        Ok(())
    }

    /// Answers calls to a service, such as `serve::<Trigger::Service>("~/name", handler)`.
    pub fn serve<T: WrappedServiceTypeSupport + 'static>(
        &mut self,
        service: &str,
        handler: impl FnMut(&mut S, T::Request) -> T::Response + Send + 'static,
    ) -> Result<()> {
        self.subscriptions
            .push(self.subscriber.serve::<T>(service, handler)?);
        Ok(())
    }

    /// Calls `handler` after a signal to stop, while publishers still work.
    pub fn on_shutdown(&mut self, handler: impl FnOnce(&mut S) + 'static) {
        self.on_shutdown.push(Box::new(handler));
    }
}

/// Measures the rate of messages, in windows of [`MAX_SLEEP`] or more.
#[derive(Default)]
struct Traffic {
    window_start: Duration,
    messages: u64,
    last_rate: f64,
}

impl Traffic {
    fn is_heavy(&mut self, now: Duration) -> bool {
        let window = now - self.window_start;
        if window >= MAX_SLEEP {
            self.last_rate = std::mem::take(&mut self.messages) as f64 / window.as_secs_f64();
            self.window_start = now;
        }
        self.last_rate >= HEAVY_TRAFFIC
    }
}
