//! The `leader_selector` node: a [`Fleet`] wired to topics, clocks and threads.
//!
//! A report is answered in its own handler where that is quick. Everything else starts from a
//! timer, so that nothing competes with an assignment on its way out.

mod event_log;
mod messages;
mod outputs;
mod parameters;

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::Topology;

use super::runtime::{self, Alarm, Clock, ClockState, Node, PublisherInfo, Worker};
use crate::fleet::{Fleet, Job, JobKind, MAX_ROBOTS, Outcome, Surroundings};
use outputs::Outputs;
use parameters::{Configuration, Reliability};

const REPORTS_TOPIC: &str = "topology";
/// How often timeouts, handovers and background jobs are looked at.
const TICK: Duration = Duration::from_millis(20);
const HEALTH_PERIOD: Duration = Duration::from_millis(100);

/// Runs the node until it is signalled to stop.
pub fn main() -> ExitCode {
    runtime::run("leader_selector", Selector::new)
}

struct Selector {
    fleet: Fleet,
    surroundings: Surroundings,
    outputs: Outputs,
    /// In the order of [`JobKind::ALL`].
    workers: Vec<Worker<Job>>,
    /// Rings when `settle_time` is over. Its clock is the fleet's steady one.
    settled: Alarm,
    clock: Clock,
    has_heard: bool,
}

impl Selector {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let configuration = node.parameters(Configuration::read, |selector, changed| {
            selector.tell_time();
            selector.fleet.configure(changed.settings);
            Ok(())
        })?;
        let model = configuration.model.load()?;
        let surroundings = Surroundings {
            topic: node.resolve_topic(REPORTS_TOPIC)?,
            unknown_parameters: node.unknown_parameters().to_vec(),
            model_file: configuration.model.file().map(str::to_owned),
            ..Surroundings::default()
        };
        let outputs = Outputs::new(node)?;
        Self::subscribe(node, configuration.reliability)?;
        node.every(TICK, Self::tick);
        node.every(HEALTH_PERIOD, Self::publish_health);
        tracing::info!("waiting for reports on {}", surroundings.topic);

        let workers = JobKind::ALL.map(|_| node.worker(Job::run, Self::finish));
        Ok(Self {
            fleet: Fleet::new(model, configuration.settings),
            surroundings,
            outputs,
            workers: workers.into_iter().collect::<Result<_>>()?,
            settled: node.wall_alarm(Self::tick),
            clock: node.clock(),
            has_heard: false,
        })
    }

    /// The queue holds one report of every robot that the fleet has room for.
    fn subscribe(node: &mut Node<Self>, reliability: Reliability) -> Result<()> {
        let qos = QosProfile::default().keep_last(MAX_ROBOTS);
        match reliability {
            Reliability::BestEffort => {
                node.subscribe(REPORTS_TOPIC, qos.best_effort(), Self::receive)
            }
            Reliability::Reliable => {
                node.watch_publishers(REPORTS_TOPIC, Self::note_publishers)?;
                node.subscribe(REPORTS_TOPIC, qos.reliable(), Self::receive)
            }
        }
    }

    fn receive(&mut self, message: Topology) {
        self.tell_time();
        let warnings = self
            .fleet
            .receive(message.robots.into_iter().map(messages::report));
        self.assign();
        if !std::mem::replace(&mut self.has_heard, true) {
            tracing::info!(
                "the first message has arrived on {}",
                self.surroundings.topic
            );
        }
        for warning in warnings {
            tracing::warn!("{warning}");
        }
    }

    fn tick(&mut self) {
        self.tell_time();
        for kind in JobKind::ALL {
            self.dispatch(kind);
        }
        self.assign();
        if self.outputs.assignment_is_overdue()
            && let Some(assignment) = self.fleet.assignment()
        {
            self.outputs.publish_assignment(assignment);
        }
    }

    fn finish(&mut self, outcome: Outcome) {
        self.tell_time();
        self.fleet.finish(outcome);
        self.publish_news();
        self.assign();
    }

    /// Starts the urgent job if it is due, and otherwise arranges to come back when it is.
    fn assign(&mut self) {
        self.dispatch(JobKind::Assign);
        self.publish_news();
        self.settled.set(self.fleet.solve_at());
    }

    fn dispatch(&mut self, kind: JobKind) {
        match self.fleet.next_job(kind) {
            Some(job) if job.is_quick() => {
                let outcome = job.run();
                self.tell_time();
                self.fleet.finish(outcome);
                self.publish_news();
            }
            Some(job) => self.workers[kind as usize].submit(job),
            None => {}
        }
    }

    fn publish_news(&mut self) {
        if let Some(assignment) = self.fleet.take_assignment() {
            self.outputs.publish_assignment(assignment);
        }
        if let Some(controllability) = self.fleet.take_controllability() {
            self.outputs.publish_controllability(controllability);
        }
    }

    fn publish_health(&mut self) {
        self.tell_time();
        self.surroundings.clock = match self.clock.state() {
            ClockState::Wall => "real",
            ClockState::Missing => "missing",
            ClockState::Running => "simulated",
            ClockState::Paused => "simulated, paused",
        };
        self.outputs
            .publish_health(&self.fleet.health(&self.surroundings));
    }

    fn note_publishers(&mut self, publishers: Vec<PublisherInfo>) {
        let unheard = publishers
            .into_iter()
            .filter(|publisher| !publisher.reliable);
        self.surroundings.unheard_publishers = unheard.map(|publisher| publisher.node).collect();
        self.surroundings.unheard_publishers.dedup();
    }

    fn tell_time(&mut self) {
        if let Some(warning) = self.fleet.advance(self.clock.reading()) {
            tracing::warn!("{warning}");
        }
    }
}
