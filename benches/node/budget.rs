//! From a lost link that breaks a plan to the new plan, against an echo.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use r2r::leader_selection::msg::{FollowPlan, PlanReceipt, RobotReport};
use r2r::{Publisher, QosProfile};
use rand::Rng;

use crate::client::{Client, Echo, Inbox, QUIET, TIMEOUT, is_strong, message, percentile};
use crate::process::Process;
use crate::swarm::Swarm;

const ROBOTS: usize = 50;
const SAMPLES: usize = 200;

pub fn run() -> Result<()> {
    let mut trial = Trial::new()?;
    let samples = (0..SAMPLES).map(|_| trial.sample());
    let (mut echo, mut selector): (Vec<_>, Vec<_>) = samples.collect::<Result<_>>()?;
    let echo = percentile(&mut echo, 0.5);
    let [median, tail] = [0.5, 0.99].map(|share| percentile(&mut selector, share));
    println!(
        "| robots | echo | new plan, median | new plan, 99% | ratio |\n| --- | --- | --- | --- | --- |"
    );
    println!(
        "| {ROBOTS} | {echo:.2} ms | {median:.2} ms | {tail:.2} ms | {:.1} |\n",
        median / echo
    );
    Ok(())
}

struct Trial {
    client: Client,
    echo: Echo,
    swarm: Swarm,
    reports: Vec<RobotReport>,
    plan: FollowPlan,
    plans: Inbox<FollowPlan>,
    receipts: Publisher<PlanReceipt>,
    _selector: Process,
}

impl Trial {
    fn new() -> Result<Self> {
        let mut client = Client::new("budget")?;
        let parameters = ["settle_time:=0", "max_leaders:=10", "robot_timeout:=0"];
        let _selector = Process::selector(&client.namespace, &parameters)?;
        let (echo, swarm) = (Echo::start(&mut client)?, Swarm::new(ROBOTS));
        let (plans, mut assignments) = (
            client.subscribe("follow_plan")?,
            client.subscribe("leaders")?,
        );
        let receipts = client
            .node
            .create_publisher("plan_receipts", QosProfile::default().keep_last(1000))?;
        let reports = swarm.reports();
        client.join(&reports, &mut assignments)?;
        let plan = FollowPlan::default();
        let mut trial = Self {
            client,
            echo,
            swarm,
            reports,
            plan,
            plans,
            receipts,
            _selector,
        };
        trial.send_receipts()?;
        trial.obey_for(Duration::from_secs(2))?;
        Ok(trial)
    }

    fn sample(&mut self) -> Result<(Duration, Duration)> {
        loop {
            self.obey_for(QUIET)?;
            let (revision, ends) = (self.plan.revision, self.break_a_chain()?);
            let change = message(&ends);
            let echo = self.echo.time(&mut self.client, &change)?;
            self.obey_for(QUIET)?;
            // An improvement in the meantime may have made the change harmless.
            if self.plan.revision != revision {
                continue;
            }
            let start = Instant::now();
            self.client.reports.publish(&change)?;
            while self.plan.revision == revision {
                self.plan = self
                    .client
                    .receive(&mut self.plans, start + TIMEOUT)
                    .context("no plan")?;
            }
            let elapsed = start.elapsed();
            self.send_receipts()?;
            self.obey_for(QUIET)?;
            self.client.reports.publish(&message(&self.reports))?;
            return Ok((echo, elapsed));
        }
    }

    /// The reports of two robots without a link between them that the plan cannot do without.
    fn break_a_chain(&mut self) -> Result<Vec<RobotReport>> {
        let mut in_use = self.reports.clone();
        for report in &mut in_use {
            let list = self
                .plan
                .robots
                .iter()
                .find(|list| list.robot_id == report.robot_id);
            let list = list.context("the plan leaves out a robot")?;
            report
                .couplings
                .retain(|coupling| list.follow.contains(&coupling.neighbor));
        }
        loop {
            let ends = [(); 2].map(|()| self.swarm.random.random_range(0..ROBOTS));
            let cut = |reports: &[RobotReport]| {
                let mut reports = reports.to_vec();
                for (listener, speaker) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                    reports[listener]
                        .couplings
                        .retain(|it| it.neighbor != crate::swarm::id(speaker));
                }
                reports
            };
            if !is_strong(&cut(&in_use), &self.plan.leaders)? {
                let reports = cut(&self.reports);
                return Ok(ends.map(|end| reports[end].clone()).to_vec());
            }
        }
    }

    /// Obeys each new plan, until none has come for `quiet`.
    fn obey_for(&mut self, quiet: Duration) -> Result<()> {
        let mut deadline = Instant::now() + quiet;
        while let Some(plan) = self.client.receive(&mut self.plans, deadline) {
            if plan.revision != self.plan.revision {
                self.plan = plan;
                self.send_receipts()?;
                deadline = Instant::now() + quiet;
            }
        }
        Ok(())
    }

    fn send_receipts(&self) -> Result<()> {
        for report in &self.reports {
            let list = self
                .plan
                .robots
                .iter()
                .find(|list| list.robot_id == report.robot_id);
            self.receipts.publish(&PlanReceipt {
                robot_id: report.robot_id.clone(),
                run_id: self.plan.run_id.clone(),
                revision: self.plan.revision,
                follows_all: list.is_none(),
                follow: list.map(|list| list.follow.clone()).unwrap_or_default(),
            })?;
        }
        Ok(())
    }
}
