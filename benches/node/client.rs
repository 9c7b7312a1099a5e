//! The robots' side: one r2r node on one thread.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use futures::stream::LocalBoxStream;
use futures::{FutureExt, StreamExt};
use leader_selection::analysis::{Guarantee, holds};
use leader_selection::network::{Coupling, Model, NetworkBuilder, Robot};
use r2r::leader_selection::msg::{LeaderAssignment, RobotReport, Topology};
use r2r::{Publisher, QosProfile, WrappedTypesupport};

use crate::process::Process;

const PATIENCE: Duration = Duration::from_secs(20);
/// The silence before each timed message, which is the same for every node.
pub const QUIET: Duration = Duration::from_millis(15);
pub const TIMEOUT: Duration = Duration::from_secs(5);

pub struct Client {
    pub node: r2r::Node,
    pub namespace: String,
    pub reports: Publisher<Topology>,
}

pub struct Inbox<M>(LocalBoxStream<'static, M>);

impl<M> Inbox<M> {
    pub fn take(&mut self) -> Option<M> {
        self.0.next().now_or_never().flatten()
    }
}

impl Client {
    /// Each measurement has its own namespace, so that it hears nothing of the one before.
    pub fn new(measurement: &str) -> Result<Self> {
        let namespace = format!("/benchmark_{}/{measurement}", std::process::id());
        let mut node = r2r::Node::create(r2r::Context::create()?, "robots", &namespace)?;
        let reports = node.create_publisher("topology", QosProfile::default().best_effort())?;
        Ok(Self {
            node,
            namespace,
            reports,
        })
    }

    pub fn subscribe<M: WrappedTypesupport + 'static>(&mut self, topic: &str) -> Result<Inbox<M>> {
        let messages = self.node.subscribe(topic, QosProfile::default())?;
        Ok(Inbox(Box::pin(messages)))
    }

    /// The next message, or `None` at the deadline.
    pub fn receive<M>(&mut self, inbox: &mut Inbox<M>, deadline: Instant) -> Option<M> {
        loop {
            if let Some(message) = inbox.take() {
                return Some(message);
            }
            let left = deadline.checked_duration_since(Instant::now())?;
            self.node.spin_once(left);
        }
    }

    /// The time from publishing `message` to the next message in `inbox`.
    pub fn round_trip<M>(
        &mut self,
        publisher: &Publisher<Topology>,
        message: &Topology,
        inbox: &mut Inbox<M>,
    ) -> Result<Duration> {
        let start = Instant::now();
        publisher.publish(message)?;
        let answer = self.receive(inbox, start + TIMEOUT);
        answer
            .map(|_| start.elapsed())
            .context("no answer from the echo node")
    }

    /// Repeats the reports until the selector has assigned every robot a role.
    pub fn join(
        &mut self,
        reports: &[RobotReport],
        assignments: &mut Inbox<LeaderAssignment>,
    ) -> Result<LeaderAssignment> {
        let start = Instant::now();
        loop {
            ensure!(start.elapsed() < PATIENCE, "the selector does not answer");
            for batch in reports.chunks(100) {
                self.reports.publish(&message(batch))?;
            }
            let deadline = Instant::now() + Duration::from_millis(500);
            while let Some(assignment) = self.receive(assignments, deadline) {
                if robots_in(&assignment) == reports.len() {
                    return Ok(assignment);
                }
            }
        }
    }
}

/// The bare echo node, and the topics to it and back.
pub struct Echo {
    pings: Publisher<Topology>,
    pongs: Inbox<Topology>,
    _node: Process,
}

impl Echo {
    pub fn start(client: &mut Client) -> Result<Self> {
        Ok(Self {
            pings: client
                .node
                .create_publisher("ping", QosProfile::default().best_effort())?,
            pongs: client.subscribe("pong")?,
            _node: Process::baseline(crate::echo::ECHO, &client.namespace)?,
        })
    }

    pub fn time(&mut self, client: &mut Client, message: &Topology) -> Result<Duration> {
        client.round_trip(&self.pings, message, &mut self.pongs)
    }
}

/// Whether `leaders` are `strong` on these reports, by the library and from scratch.
pub fn is_strong(reports: &[RobotReport], leaders: &[String]) -> Result<bool> {
    let mut builder = NetworkBuilder::new(Model::default());
    for report in reports {
        builder.robot(Robot::new(&report.robot_id))?;
        for coupling in &report.couplings {
            builder.link(&coupling.neighbor, &report.robot_id, &Coupling::default())?;
        }
    }
    let network = builder.build();
    let leaders: Vec<_> = leaders
        .iter()
        .filter_map(|id| network.index_of(id))
        .collect();
    Ok(holds(&network, Guarantee::Strong, &leaders)?)
}

pub fn message(reports: &[RobotReport]) -> Topology {
    Topology {
        robots: reports.to_vec(),
        ..Default::default()
    }
}

pub fn robots_in(assignment: &LeaderAssignment) -> usize {
    assignment.leaders.len() + assignment.followers.len()
}

/// The time in milliseconds below which `share` of the samples lie.
pub fn percentile(samples: &mut [Duration], share: f64) -> f64 {
    samples.sort();
    let rank = (samples.len() as f64 * share).ceil() as usize;
    let sample = samples.get(rank.saturating_sub(1));
    sample.map_or(f64::NAN, |it| it.as_secs_f64() * 1e3)
}
