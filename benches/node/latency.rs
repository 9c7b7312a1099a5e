//! From a changed report to the assignment that answers it, against an echo.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use r2r::leader_selection::msg::{LeaderAssignment, RobotReport, Topology};
use r2r::{Publisher, QosProfile};
use rand::Rng;

use crate::client::{Client, Echo, Inbox, QUIET, TIMEOUT, is_strong, message, percentile};
use crate::process::Process;
use crate::swarm::Swarm;

const SAMPLES: usize = 150;

#[derive(Clone, Copy, PartialEq)]
enum Change {
    /// One link is gained or lost, whatever that does to the proof.
    AnyLink,
    /// A robot's range changes so that the present leaders fail.
    Breaking,
}

pub fn run() -> Result<()> {
    println!(
        "| robots | change | echo | canned answer | selector, median | selector, 99% | ratio to echo |"
    );
    println!("{}|", "| --- ".repeat(7));
    for robots in [50, 200, 1000] {
        let mut trial = Trial::new(robots)?;
        for (change, name) in [
            (Change::AnyLink, "any one link"),
            (Change::Breaking, "breaks the proof"),
        ] {
            let samples: Vec<_> = (0..SAMPLES)
                .map(|_| trial.sample(change))
                .collect::<Result<_>>()?;
            let of = |node: usize, share| {
                percentile(
                    &mut samples.iter().map(|it| it[node]).collect::<Vec<_>>(),
                    share,
                )
            };
            let ([echo, canned, median], tail) = ([0, 1, 2].map(|node| of(node, 0.5)), of(2, 0.99));
            println!(
                "| {robots} | {name} | {echo:.2} ms | {canned:.2} ms | {median:.2} ms | {tail:.2} ms | {:.1} |",
                median / echo
            );
        }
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
    echo: Echo,
    asks: Publisher<Topology>,
    answers: Inbox<LeaderAssignment>,
    _selector: Process,
}

impl Trial {
    fn new(robots: usize) -> Result<Self> {
        let mut client = Client::new(&format!("latency_{robots}"))?;
        let _selector = Process::selector(&client.namespace, &["settle_time:=0"])?;
        let echo = Echo::start(&mut client)?;
        let asks = client
            .node
            .create_publisher("ask", QosProfile::default().best_effort())?;
        let canned = client
            .node
            .create_publisher("canned", QosProfile::default().transient_local())?;
        let (answers, mut assignments) =
            (client.subscribe("answer")?, client.subscribe("leaders")?);
        let swarm = Swarm::new(robots);
        let reports = swarm.reports();
        let present = client.join(&reports, &mut assignments)?;
        canned.publish(&present)?;
        let repeated_at = Instant::now();
        Ok(Self {
            client,
            swarm,
            reports,
            repeated_at,
            present,
            assignments,
            echo,
            asks,
            answers,
            _selector,
        })
    }

    /// The round trips of one report: the echo, the canned answer and the selector.
    fn sample(&mut self, kind: Change) -> Result<[Duration; 3]> {
        loop {
            self.keep_alive()?;
            self.listen();
            let revision = self.present.revision;
            let (robot, report) = self.draw(kind)?;
            let change = message(&[report]);
            self.listen();
            let echo = self.echo.time(&mut self.client, &change)?;
            self.listen();
            let canned = self
                .client
                .round_trip(&self.asks, &change, &mut self.answers)?;
            self.listen();
            // A handover in the meantime may have made the change harmless.
            if self.present.revision != revision {
                continue;
            }
            let selector = self.time_selector(&change)?;
            ensure!(
                self.guarantee_holds(robot, &change.robots[0])?,
                "the answer is wrong"
            );
            if self.present.revision == revision {
                self.present.promoted.clear();
            }
            self.undo(robot)?;
            return Ok([echo, canned, selector]);
        }
    }

    fn time_selector(&mut self, change: &Topology) -> Result<Duration> {
        let start = Instant::now();
        self.client.reports.publish(change)?;
        loop {
            let answer = self.client.receive(&mut self.assignments, start + TIMEOUT);
            let (answer, elapsed) = (answer.context("no assignment")?, start.elapsed());
            if answer.topology_revision > self.present.topology_revision {
                self.present = answer;
                return Ok(elapsed);
            }
        }
    }

    /// A robot whose radio reaches less far, or farther.
    fn draw(&mut self, kind: Change) -> Result<(usize, RobotReport)> {
        loop {
            self.keep_alive()?;
            let robot = self.swarm.random.random_range(0..self.reports.len());
            let range = self.swarm.random.random_range(0.5..1.5);
            let report = self.swarm.report(robot, range);
            let changed_links = report
                .couplings
                .len()
                .abs_diff(self.reports[robot].couplings.len());
            let fits = match kind {
                Change::AnyLink => changed_links == 1,
                Change::Breaking => changed_links > 0 && !self.guarantee_holds(robot, &report)?,
            };
            if fits {
                return Ok((robot, report));
            }
        }
    }

    /// With the present leaders, if `robot` sent `change`.
    fn guarantee_holds(&self, robot: usize, change: &RobotReport) -> Result<bool> {
        let mut reports = self.reports.clone();
        reports[robot] = change.clone();
        is_strong(&reports, &self.present.leaders)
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
