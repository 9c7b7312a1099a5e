//! Topics, services and the spin loop.

use std::panic;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};
use futures::{FutureExt, Stream, StreamExt};
use r2r::qos::ReliabilityPolicy;
use r2r::{QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};

use super::arguments::Arguments;
use super::state::State;
use super::{Clock, Publisher, logging};

/// How long a quiet node takes to notice that it should stop. Nothing else waits for this.
const SPIN_TIMEOUT: Duration = Duration::from_millis(100);
const GRAPH_PERIOD: Duration = Duration::from_secs(1);

type AfterSpin = Box<dyn FnMut(&mut r2r::Node) + Send>;
type OnShutdown<S> = Box<dyn FnOnce(&mut S) + Send>;

/// A ROS node under construction, whose handlers work on an `S`.
pub struct Node<S> {
    pub(super) ros: r2r::Node,
    pub(super) arguments: Arguments,
    pub(super) state: State<S>,
    pub(super) clock: Clock,
    /// `None` until the parameters have been declared.
    pub(super) unknown_parameters: Option<Vec<String>>,
    pub(super) after_spin: Vec<AfterSpin>,
    on_shutdown: Vec<OnShutdown<S>>,
}

/// Somebody who publishes on a topic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PublisherInfo {
    /// The full name of its node.
    pub node: String,
    /// Whether a reliable subscription can hear it.
    pub reliable: bool,
}

impl<S: Send + 'static> Node<S> {
    pub(super) fn create(name: &str) -> Result<Self> {
        let mut ros = r2r::Node::create(create_context()?, name, "")?;
        let arguments = Arguments::of_process(&ros)?;
        logging::install(&mut ros)?;
        Ok(Self {
            ros,
            arguments,
            state: State::empty(),
            clock: Clock::wall(),
            unknown_parameters: None,
            after_spin: Vec::new(),
            on_shutdown: Vec::new(),
        })
    }

    pub(super) fn start(&mut self, build: impl FnOnce(&mut Self) -> Result<S>) -> Result<()> {
        self.arguments.warn_of_unused();
        self.choose_clock()?;
        // Held throughout, so that the result of a job submitted by `build` finds the node.
        let shared = self.state.clone();
        let mut state = shared.lock();
        *state = Some(build(self)?);
        if self.unknown_parameters.is_none() {
            self.fixed_parameters(|_| Ok(()))?;
        }
        Ok(())
    }

    /// r2r queues ten messages a subscription and drops the rest, but takes only one a spin.
    /// Emptying every queue after every spin therefore loses nothing.
    pub(super) fn spin_once(&mut self) {
        self.ros.spin_once(SPIN_TIMEOUT);
        for step in &mut self.after_spin {
            step(&mut self.ros);
        }
    }

    pub(super) fn shut_down(mut self) {
        let Some(mut state) = self.state.lock().take() else {
            return;
        };
        for handler in self.on_shutdown.drain(..) {
            handler(&mut state);
        }
    }

    pub(super) fn drain<T>(
        &mut self,
        mut queue: impl Stream<Item = T> + Unpin + Send + 'static,
        mut consume: impl FnMut(T) + Send + 'static,
    ) {
        self.after_spin.push(Box::new(move |_| {
            while let Some(Some(item)) = queue.next().now_or_never() {
                consume(item);
            }
        }));
    }

    /// The node's name with its namespace, such as `/fleet_a/leader_selector`.
    pub fn full_name(&self) -> &str {
        &self.arguments.full_name
    }

    /// The name that `topic` has on the graph, after the namespace and any remapping.
    pub fn resolve_topic(&self, topic: &str) -> Result<String> {
        self.arguments.resolve_topic(topic)
    }

    /// The node's clock, which is simulated under `use_sim_time`.
    pub fn clock(&self) -> Clock {
        self.clock.clone()
    }

    /// Creates a publisher, which any thread may use.
    pub fn publisher<M: WrappedTypesupport + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Publisher<M>> {
        let publisher = self
            .ros
            .create_publisher(checked(topic)?, qos)
            .with_context(|| format!("cannot publish on `{topic}`"))?;
        Ok(Publisher::new(publisher, topic))
    }

    /// Calls `handler` with every message that DDS delivers.
    pub fn subscribe<M: WrappedTypesupport + Send + 'static>(
        &mut self,
        topic: &str,
        qos: QosProfile,
        mut handler: impl FnMut(&mut S, M) + Send + 'static,
    ) -> Result<()> {
        let messages = self
            .ros
            .subscribe(checked(topic)?, qos)
            .with_context(|| format!("cannot subscribe to `{topic}`"))?;
        let state = self.state.clone();
        self.drain(messages, move |message| {
            state.handle(|state| handler(state, message));
        });
        Ok(())
    }

    /// Answers calls to a service.
    pub fn serve<T: WrappedServiceTypeSupport + 'static>(
        &mut self,
        service: &str,
        mut handler: impl FnMut(&mut S, T::Request) -> T::Response + Send + 'static,
    ) -> Result<()> {
        let calls = self
            .ros
            .create_service::<T>(checked(service)?, QosProfile::services_default())
            .with_context(|| format!("cannot offer the service `{service}`"))?;
        let (state, service) = (self.state.clone(), service.to_owned());
        self.drain(calls, move |mut call| {
            let request = std::mem::take(&mut call.message);
            if let Some(response) = state.handle(|state| handler(state, request))
                && let Err(error) = call.respond(response)
            {
                tracing::warn!("cannot answer a call to `{service}`: {error}");
            }
        });
        Ok(())
    }

    /// Tells `handler` once a second who publishes on `topic`, in order of name.
    pub fn watch_publishers(
        &mut self,
        topic: &str,
        mut handler: impl FnMut(&mut S, Vec<PublisherInfo>) + Send + 'static,
    ) -> Result<()> {
        let (state, topic) = (self.state.clone(), self.resolve_topic(topic)?);
        let mut due = Instant::now();
        self.after_spin.push(Box::new(move |ros| {
            if Instant::now() < due {
                return;
            }
            due = Instant::now() + GRAPH_PERIOD;
            match publishers_of(ros, &topic) {
                Ok(publishers) => drop(state.handle(|state| handler(state, publishers))),
                Err(error) => tracing::warn!("cannot list the publishers of {topic}: {error}"),
            }
        }));
        Ok(())
    }

    /// Calls `handler` after SIGINT or SIGTERM, while publishers still work.
    pub fn on_shutdown(&mut self, handler: impl FnOnce(&mut S) + Send + 'static) {
        self.on_shutdown.push(Box::new(handler));
    }
}

/// r2r panics on what rcl refuses, such as a parameter file that does not parse.
fn create_context() -> Result<r2r::Context> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(r2r::Context::create);
    panic::set_hook(report);
    let context = outcome.map_err(|payload| {
        let cause = payload.downcast_ref::<String>().map_or("", String::as_str);
        anyhow!("ROS refused the arguments or the environment: {cause}")
    })?;
    Ok(context?)
}

/// Names can come from parameters, and r2r panics on a NUL.
fn checked(name: &str) -> Result<&str> {
    ensure!(!name.contains('\0'), "{name:?} is not a valid ROS name");
    Ok(name)
}

fn publishers_of(ros: &r2r::Node, topic: &str) -> r2r::Result<Vec<PublisherInfo>> {
    let mut publishers: Vec<_> = ros
        .get_publishers_info_by_topic(topic, false)?
        .into_iter()
        .map(|endpoint| PublisherInfo {
            node: format!(
                "{}/{}",
                endpoint.node_namespace.trim_end_matches('/'),
                endpoint.node_name
            ),
            reliable: endpoint.qos_profile.reliability != ReliabilityPolicy::BestEffort,
        })
        .collect();
    publishers.sort();
    Ok(publishers)
}
