//! From a report that breaks the guarantee to the assignment that mends it, against an echo.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use leader_selection::analysis::{Guarantee, holds};
use leader_selection::network::{Coupling, Model, NetworkBuilder, Robot};
use r2r::leader_selection::msg::{LeaderAssignment, RobotReport, Topology};
use r2r::{Publisher, QosProfile};
use rand::Rng;

use crate::client::{Client, Inbox, message, percentile};
use crate::process::Process;
use crate::swarm::Swarm;

const SAMPLES: usize = 300;
/// The silence before each timed message, which is the same for both nodes.
const QUIET: Duration = Duration::from_millis(15);
const TIMEOUT: Duration = Duration::from_secs(5);

pub fn run() -> Result<()> {
    println!(
        "| robots | echo, median | echo, 99% | selector, median | selector, 99% | ratio of medians |"
    );
    println!("| --- | --- | --- | --- | --- | --- |");
    for robots in [50, 200, 1000] {
        let mut trial = Trial::new(robots)?;
        let samples = (0..SAMPLES).map(|_| trial.sample());
        let (mut echo, mut selector): (Vec<_>, Vec<_>) = samples.collect::<Result<_>>()?;
        let [echo, echo_tail] = [0.5, 0.99].map(|share| percentile(&mut echo, share));
        let [median, tail] = [0.5, 0.99].map(|share| percentile(&mut selector, share));
        println!(
            "| {robots} | {echo:.3} ms | {echo_tail:.3} ms | {median:.3} ms | {tail:.3} ms | {:.2} |",
            median / echo
        );
    }
    println!();
    Ok(())
}

struct Trial {
    client: Client,
    swarm: Swarm,
    reports: Vec<RobotReport>,
    repeated_at: Instant,
    present: LeaderAssignment,
    assignments: Inbox<LeaderAssignment>,
    pings: Publisher<Topology>,
    pongs: Inbox<Topology>,
    _nodes: [Process; 2],
}

impl Trial {
    fn new(robots: usize) -> Result<Self> {
        let mut client = Client::new(&format!("latency_{robots}"))?;
        let nodes = [
            Process::selector(&client.namespace, &["settle_time:=0"])?,
            Process::echo(&client.namespace)?,
        ];
        let qos = QosProfile::default().best_effort();
        let pings = client.node.create_publisher("ping", qos)?;
        let pongs = client.subscribe("pong")?;
        let mut assignments = client.subscribe("leaders")?;
        let swarm = Swarm::new(robots);
        let reports = swarm.reports();
        Ok(Self {
            present: client.join(&reports, &mut assignments)?,
            repeated_at: Instant::now(),
            client,
            swarm,
            reports,
            assignments,
            pings,
            pongs,
            _nodes: nodes,
        })
    }

    /// The round trips of one report, through the echo and through the selector.
    fn sample(&mut self) -> Result<(Duration, Duration)> {
        loop {
            self.keep_alive()?;
            self.listen();
            let before = self.present.clone();
            let (robot, change) = self.breaking_change()?;
            let change = message(&[change]);
            let echo = self.time_echo(&change)?;
            self.listen();
            // A handover in the meantime may have made the change harmless.
            if self.present.revision != before.revision {
                continue;
            }
            let selector = self.time_selector(&change)?;
            ensure!(
                self.guarantee_holds(robot, &change.robots[0])?,
                "the answer does not mend the change"
            );
            self.undo(robot)?;
            return Ok((echo, selector));
        }
    }

    fn time_echo(&mut self, change: &Topology) -> Result<Duration> {
        self.listen();
        let start = Instant::now();
        self.pings.publish(change)?;
        let pong = self.client.receive(&mut self.pongs, start + TIMEOUT);
        pong.map(|_| start.elapsed()).context("no echo")
    }

    fn time_selector(&mut self, change: &Topology) -> Result<Duration> {
        let start = Instant::now();
        self.client.reports.publish(change)?;
        loop {
            let answer = self.client.receive(&mut self.assignments, start + TIMEOUT);
            let (answer, elapsed) = (answer.context("no assignment")?, start.elapsed());
            let is_news = answer.revision > self.present.revision
                && answer.topology_revision > self.present.topology_revision;
            if is_news {
                self.present = answer;
                return Ok(elapsed);
            }
        }
    }

    /// A robot whose radio reaches less far, or farther, so that the present leaders fail.
    fn breaking_change(&mut self) -> Result<(usize, RobotReport)> {
        loop {
            self.keep_alive()?;
            let robot = self.swarm.random.random_range(0..self.reports.len());
            let range = self.swarm.random.random_range(0.5..1.5);
            let report = self.swarm.report(robot, range);
            if report != self.reports[robot] && !self.guarantee_holds(robot, &report)? {
                return Ok((robot, report));
            }
        }
    }

    /// With the present leaders, if `robot` sent `change`.
    fn guarantee_holds(&self, robot: usize, change: &RobotReport) -> Result<bool> {
        let mut builder = NetworkBuilder::new(Model::default());
        for (index, report) in self.reports.iter().enumerate() {
            let report = if index == robot { change } else { report };
            builder.robot(Robot::new(&report.robot_id))?;
            for coupling in &report.couplings {
                builder.link(&coupling.neighbor, &report.robot_id, &Coupling::default())?;
            }
        }
        let network = builder.build();
        let leaders = self.present.leaders.iter();
        let leaders: Vec<_> = leaders.filter_map(|id| network.index_of(id)).collect();
        Ok(holds(&network, Guarantee::Strong, &leaders)?)
    }

    /// Restores the link, and bars the newcomers for a moment to save waiting for their demotion.
    fn undo(&mut self, robot: usize) -> Result<()> {
        let is_involved = |report: &&RobotReport| {
            self.present.promoted.contains(&report.robot_id) || **report == self.reports[robot]
        };
        let restored: Vec<_> = self.reports.iter().filter(is_involved).cloned().collect();
        let mut barred = restored.clone();
        for report in &mut barred {
            if self.present.promoted.contains(&report.robot_id) {
                report.role = RobotReport::ROLE_FOLLOWER as u8;
            }
        }
        for reports in [barred, restored] {
            self.client.reports.publish(&message(&reports))?;
            self.listen();
        }
        Ok(())
    }

    fn keep_alive(&mut self) -> Result<()> {
        if self.repeated_at.elapsed() > Duration::from_secs(1) {
            self.repeated_at = Instant::now();
            for batch in self.reports.chunks(100) {
                self.client.reports.publish(&message(batch))?;
            }
        }
        Ok(())
    }

    /// Follows the assignments until there has been a quiet spell.
    fn listen(&mut self) {
        let deadline = || Instant::now() + QUIET;
        while let Some(assignment) = self.client.receive(&mut self.assignments, deadline()) {
            self.present = assignment;
        }
    }
}
