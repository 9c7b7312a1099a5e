//! A node's topics and services, and the loop that runs its handlers.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use r2r::indexmap::IndexMap;
use r2r::{ParameterValue, QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};

use super::arguments::Arguments;
use super::subscriber::Notice;
use super::timers::Timer;
use super::{
    Clock, Endpoint, Graph, Parameters, Publisher, Subscriber, Subscription, logging, rcl, signals,
};

/// The longest sleep. The loop must read the clock this often, or the clock takes the gap for a
/// stall of the process and does not count it.
const MAX_SLEEP: Duration = Duration::from_millis(100);
/// How long a backlog of messages may keep the timers waiting.
const MAX_BATCH: Duration = Duration::from_millis(5);
/// Messages a second from which waking up for each one costs more than handling it.
const HEAVY_TRAFFIC: f64 = 3000.0;
/// How long messages are left to collect under heavy traffic, so that one wake-up handles many.
const COLLECTING_TIME: Duration = Duration::from_millis(2);
/// How long publishers stay after the last messages, such as a stop command. When a publisher goes,
/// DDS drops those of its messages that subscribers have not yet taken.
const LINGER: Duration = Duration::from_millis(500);

type OnShutdown<S> = Box<dyn FnOnce(&mut S)>;

/// A ROS node under construction, whose handlers take an `S`.
pub struct Node<S> {
    pub(super) clock: Clock,
    pub(super) given_parameters: IndexMap<String, ParameterValue>,
    pub(super) unknown_parameters: Vec<String>,
    pub(super) timers: Vec<Timer<S>>,
    subscriber: Rc<Subscriber<S>>,
    notices: Receiver<Arc<Notice>>,
    subscriptions: Vec<Subscription>,
    on_shutdown: Option<OnShutdown<S>>,
}

impl<S: 'static> Node<S> {
    pub(super) fn create(name: &str) -> Result<Self> {
        let arguments = Arguments::of_process()?;
        let graph = rcl::Node::new(&arguments.words, name)?;
        logging::install(&graph.logger)?;
        let (queue, notices) = mpsc::channel();
        Ok(Self {
            clock: Clock::wall(),
            given_parameters: arguments.parameters(&graph.full_name)?,
            unknown_parameters: Vec::new(),
            timers: Vec::new(),
            subscriber: Subscriber::new(graph, queue),
            notices,
            subscriptions: Vec::new(),
            on_shutdown: None,
        })
    }

    pub(super) fn start(&mut self, build: impl FnOnce(&mut Self) -> Result<S>) -> Result<S> {
        if Parameters::new(self.given_parameters.clone()).use_sim_time()? {
            self.use_simulated_time()?;
        }
        build(self)
    }

    /// Runs handlers until a signal asks the process to stop.
    pub(super) fn spin(mut self, mut state: S) {
        let mut traffic = Traffic::default();
        while !signals::stop_is_requested() {
            // The clock counts time only while it is read regularly.
            self.clock.now();
            let sleep = self.run_due_timers(&mut state).min(MAX_SLEEP);
            let first = match self.notices.try_recv() {
                Ok(notice) => Some(notice),
                Err(_) if traffic.is_heavy(self.clock.reading().steady) => {
                    thread::sleep(sleep.min(COLLECTING_TIME));
                    None
                }
                Err(_) => self.notices.recv_timeout(sleep).ok(),
            };
            let start = Instant::now();
            for notice in first.into_iter().chain(self.notices.try_iter()) {
                traffic.messages += u64::from(self.subscriber.handle(&notice, &mut state));
                if start.elapsed() >= MAX_BATCH {
                    break;
                }
            }
        }
        if let Some(handler) = self.on_shutdown {
            handler(&mut state);
            thread::sleep(LINGER);
        }
    }

    /// The node's name with its namespace, such as `/fleet_a/leader_selector`.
    pub fn full_name(&self) -> &str {
        &self.subscriber.graph.full_name
    }

    /// The name that `topic` has on the graph, after the namespace and any remapping.
    pub fn resolve_topic(&self, topic: &str) -> Result<String> {
        self.subscriber.graph.resolve_topic(topic)
    }

    /// The node's clock, which is simulated under `use_sim_time`.
    pub fn clock(&self) -> Clock {
        self.clock.clone()
    }

    /// Lets a handler list topics, and create or destroy publishers.
    pub fn graph(&self) -> Graph {
        self.subscriber.graph.clone()
    }

    /// Lets a handler create or destroy subscriptions.
    pub fn subscriber(&self) -> Rc<Subscriber<S>> {
        Rc::clone(&self.subscriber)
    }

    pub fn publisher<M: WrappedTypesupport + 'static>(
        &self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Publisher<M>> {
        self.subscriber.graph.publisher(topic, qos)
    }

    /// Calls `handler` with every message that DDS delivers.
    pub fn subscribe<M: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        handler: impl FnMut(&mut S, M) + 'static,
    ) -> Result<()> {
        let subscription = self.subscriber.subscribe(topic, qos, handler)?;
        self.subscriptions.push(subscription);
        Ok(())
    }

    /// Answers calls to a service, such as `serve::<Trigger::Service>("~/name", handler)`.
    pub fn serve<T: WrappedServiceTypeSupport + 'static>(
        &mut self,
        name: &str,
        handler: impl FnMut(&mut S, T::Request) -> T::Response + 'static,
    ) -> Result<()> {
        let open = |on_arrival| self.graph().service::<T, S, _>(name, on_arrival, handler);
        let service = (self.subscriber.register(name, open))
            .with_context(|| format!("cannot offer the service `{name}`"))?;
        self.subscriptions.push(service);
        Ok(())
    }

    /// Tells `handler` once a second who publishes on `topic`.
    pub fn watch_publishers(
        &mut self,
        topic: &str,
        mut handler: impl FnMut(&mut S, Vec<Endpoint>) + 'static,
    ) -> Result<()> {
        let (graph, topic, period) = (self.graph(), topic.to_owned(), Duration::from_secs(1));
        graph.publishers(&topic)?;
        self.every(period, move |state| match graph.publishers(&topic) {
            Ok(publishers) => handler(state, publishers),
            Err(error) => tracing::warn!("{error:#}"),
        });
        Ok(())
    }

    /// Sets the handler that runs after a signal to stop, while publishers still work.
    pub fn on_shutdown(&mut self, handler: impl FnOnce(&mut S) + 'static) {
        self.on_shutdown = Some(Box::new(handler));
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
