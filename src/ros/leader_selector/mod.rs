//! The `leader_selector` node: a [`Fleet`] wired to topics, clocks and threads.
//!
//! A quick solve runs in the handler of the report that caused it. Background jobs start only from
//! a timer, so that none takes a core just as an assignment is being published.

mod assignment_message;
mod event_log;
mod messages;
mod outputs;
mod parameters;
mod snapshot;

use std::hash::{BuildHasher, RandomState};
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::{PlanReceipt, SelectorStatus, Topology};
use r2r::std_srvs::srv::Trigger;

use super::runtime::{self, Alarm, Clock, ClockState, Endpoint, Node, Worker};
use crate::fleet::{Fleet, Job, JobKind, MAX_ROBOTS, NodeInfo, Outcome, Warning};
use outputs::{LEADERS_TOPIC, Outputs};
use parameters::{Configuration, Reliability};

const REPORTS_TOPIC: &str = "topology";
const RECEIPTS_TOPIC: &str = "plan_receipts";
/// How often timeouts, due demotions and background jobs are checked.
const TICK: Duration = Duration::from_millis(20);
/// How often the other selectors are told this one's status, and the diagnostics are refreshed.
const STATUS_PERIOD: Duration = Duration::from_millis(100);

/// Runs the node until it is signalled to stop.
pub fn main() -> ExitCode {
    runtime::run("leader_selector", Selector::new)
}

struct Selector {
    fleet: Fleet,
    node_info: NodeInfo,
    outputs: Outputs,
    /// In the order of [`JobKind::ALL`].
    workers: Vec<Worker<Job>>,
    /// Rings when `settle_time` is over.
    settled: Alarm,
    clock: Clock,
    has_heard: bool,
}

impl Selector {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let configuration = node.parameters(Configuration::read, |selector, changed| {
            selector.advance_clock();
            selector.fleet.configure(changed.settings);
            selector.outputs.heartbeat = changed.heartbeat;
        })?;
        let model = configuration.model.load()?;
        let node_info = NodeInfo {
            topic: node.resolve_topic(REPORTS_TOPIC)?,
            unknown_parameters: node.unknown_parameters().to_vec(),
            model_file: configuration.model.file().map(str::to_owned),
            ..NodeInfo::default()
        };
        // Selectors compete exactly when they publish on the same topic, however it is remapped.
        let status_topic = format!("{}/selectors", node.resolve_topic(LEADERS_TOPIC)?);
        let run_id = new_run_id();
        let outputs = Outputs::new(node, &run_id, &status_topic, configuration.heartbeat)?;
        Self::subscribe(node, configuration.reliability, &status_topic)?;
        node.serve::<Trigger::Service>("~/snapshot", |selector, _| {
            snapshot::response(&selector.fleet.snapshot())
        })?;
        node.every(TICK, Self::tick);
        node.every(STATUS_PERIOD, Self::publish_status);
        tracing::info!("waiting for reports on {}", node_info.topic);

        let workers = JobKind::ALL.map(|_| node.worker(Job::run, Self::finish));
        Ok(Self {
            fleet: Fleet::new(model, configuration.settings).known_as(&run_id, node.full_name()),
            node_info,
            outputs,
            workers: workers.into_iter().collect::<Result<_>>()?,
            settled: node.wall_alarm(Self::tick),
            clock: node.clock(),
            has_heard: false,
        })
    }

    /// Each queue holds one message of every robot that the fleet has room for.
    fn subscribe(
        node: &mut Node<Self>,
        reliability: Reliability,
        status_topic: &str,
    ) -> Result<()> {
        let mut qos = QosProfile::default().keep_last(MAX_ROBOTS).best_effort();
        if reliability == Reliability::Reliable {
            node.watch_publishers(REPORTS_TOPIC, Self::note_publishers)?;
            qos = qos.reliable();
        }
        node.subscribe(REPORTS_TOPIC, qos.clone(), Self::receive)?;
        node.subscribe(RECEIPTS_TOPIC, qos, Self::receive_receipt)?;
        node.subscribe(
            status_topic,
            QosProfile::default().best_effort(),
            Self::receive_status,
        )
    }

    fn receive(&mut self, message: Topology) {
        self.advance_clock();
        let reports = message.robots.into_iter().map(messages::report);
        let warnings = self.fleet.receive(reports);
        self.assign();
        if !std::mem::replace(&mut self.has_heard, true) {
            tracing::info!("the first message has arrived on {}", self.node_info.topic);
        }
        log(warnings);
    }

    fn receive_receipt(&mut self, message: PlanReceipt) {
        self.advance_clock();
        log(self.fleet.receive_receipt(messages::receipt(message)));
        self.assign();
    }

    fn receive_status(&mut self, message: SelectorStatus) {
        self.advance_clock();
        self.fleet.receive_status(message.into());
        self.assign();
    }

    fn tick(&mut self) {
        self.advance_clock();
        for kind in JobKind::ALL {
            self.dispatch(kind);
        }
        self.assign();
        self.outputs.publish_heartbeat(&self.fleet);
    }

    fn finish(&mut self, outcome: Outcome) {
        self.advance_clock();
        self.fleet.finish(outcome);
        self.outputs.publish_news(&mut self.fleet);
        self.assign();
    }

    /// Starts the urgent job if it is due, and otherwise arranges to come back when it is.
    fn assign(&mut self) {
        self.dispatch(JobKind::Assign);
        self.outputs.publish_news(&mut self.fleet);
        self.settled.set(self.fleet.solve_at());
    }

    fn dispatch(&mut self, kind: JobKind) {
        match self.fleet.next_job(kind) {
            Some(job) if job.is_quick() => {
                let outcome = job.run();
                self.advance_clock();
                self.fleet.finish(outcome);
                self.outputs.publish_news(&mut self.fleet);
            }
            Some(job) => self.workers[kind as usize].submit(job),
            None => {}
        }
    }

    fn publish_status(&mut self) {
        self.advance_clock();
        self.outputs.publish_status(&self.fleet);
        self.node_info.clock = match self.clock.state() {
            ClockState::Wall => "real",
            ClockState::Missing => "missing",
            ClockState::Running => "simulated",
            ClockState::Paused => "simulated, paused",
        };
        self.outputs
            .publish_health(&self.fleet.health(&self.node_info));
    }

    fn note_publishers(&mut self, publishers: Vec<Endpoint>) {
        let unheard = publishers
            .into_iter()
            .filter(|publisher| !publisher.reliable);
        self.node_info.unheard_publishers = unheard.map(|publisher| publisher.node).collect();
        self.node_info.unheard_publishers.dedup();
    }

    fn advance_clock(&mut self) {
        log(self.fleet.advance(self.clock.reading()));
    }
}

fn log(warnings: impl IntoIterator<Item = Warning>) {
    for warning in warnings {
        tracing::warn!("{warning}");
    }
}

/// Differs between two runs even on a computer that boots to the same date each time.
fn new_run_id() -> String {
    format!("{:016x}", RandomState::new().hash_one(SystemTime::now()))
}
