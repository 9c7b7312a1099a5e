//! Robots that repeat their reports to a fleet, and a record of what it publishes.

use std::collections::BTreeMap;
use std::time::Duration;

use leader_selection::analysis::Guarantee;
use leader_selection::fleet::{
    Assignment, Controllability, Fleet, FollowPlan, Job, JobKind, NodeInfo, Now, Report,
    ReportedCoupling, Row, Settings, Warning,
};
use leader_selection::network::{Model, Network, NetworkBuilder, RobotIndex};

use crate::follower::Follower;

pub const STEP: Duration = Duration::from_millis(10);
const REPORT_PERIOD_IN_STEPS: u64 = 10;

/// One leader at an end steers a line. Cut in the middle, it needs two.
pub const LINE: &str = "a-b b-c c-d";
pub const CUT_LINE: &str = "a-b c-d";

pub type Reports = BTreeMap<String, Report>;

/// `a>b` is b hearing a, `a-b` is each hearing the other, and `a` is a robot with no link.
pub fn reports(notation: &str) -> Reports {
    let mut reports = Reports::new();
    let mut hear = |listener: &str, speaker: Option<&str>| {
        let report = reports
            .entry(listener.into())
            .or_insert_with(|| alone(listener));
        report.couplings.extend(speaker.map(coupling));
    };
    for word in notation.split_whitespace() {
        match word.split_once(['>', '-']) {
            Some((from, to)) => {
                hear(to, Some(from));
                hear(from, word.contains('-').then_some(to));
            }
            None => hear(word, None),
        }
    }
    reports
}

pub fn alone(id: &str) -> Report {
    Report {
        robot_id: id.into(),
        ..Report::default()
    }
}

pub fn leaving(id: &str) -> Report {
    Report {
        leaving: true,
        ..alone(id)
    }
}

pub fn coupling(neighbor: &str) -> ReportedCoupling {
    ReportedCoupling {
        neighbor: neighbor.into(),
        ..ReportedCoupling::default()
    }
}

/// A line of robots r1, r2 and so on.
pub fn line(length: usize) -> String {
    (1..length)
        .map(|robot| format!("r{robot}-r{} ", robot + 1))
        .collect()
}

pub fn guaranteeing(guarantee: Guarantee) -> Settings {
    let mut settings = Settings::default();
    settings.options.guarantee = guarantee;
    settings
}

/// What the reports add up to, built the way that a user of the library would.
pub fn network_of(reports: &Reports) -> Network {
    network_with(&Model::default(), reports)
}

pub fn network_with(model: &Model, reports: &Reports) -> Network {
    let mut builder = NetworkBuilder::new(model.clone());
    for report in reports.values() {
        let valid = report.validate(model).unwrap();
        builder.robot(valid.robot).unwrap();
        for (speaker, gain) in valid.heard.into_iter().chain(valid.faint) {
            if reports.contains_key(&speaker) {
                builder
                    .resolved_link(&speaker, &report.robot_id, gain)
                    .unwrap();
            }
        }
    }
    builder.build()
}

pub fn indices(network: &Network, ids: &[String]) -> Vec<RobotIndex> {
    ids.iter().map(|id| network.index_of(id).unwrap()).collect()
}

pub struct World {
    pub fleet: Fleet,
    /// The robots that are alive. Each repeats its report ten times a second.
    pub robots: Reports,
    /// The robots that send receipts. A plan reaches them at once.
    pub followers: BTreeMap<String, Follower>,
    pub now: Now,
    pub paused: bool,
    /// The kinds of job that are kept in `held` instead of being run.
    pub slow: Vec<JobKind>,
    pub held: Vec<Job>,
    pub published: Vec<Assignment>,
    pub plans: Vec<FollowPlan>,
    pub analyses: Vec<Controllability>,
    pub warnings: Vec<Warning>,
    pub node_info: NodeInfo,
    jobs: Vec<JobKind>,
    steps: u64,
}

impl World {
    pub fn new(settings: Settings) -> Self {
        Self::with_model(Model::default(), settings)
    }

    pub fn with_model(model: Model, settings: Settings) -> Self {
        let mut world = Self {
            fleet: Fleet::new(model, settings),
            robots: Reports::new(),
            followers: BTreeMap::new(),
            plans: Vec::new(),
            now: Now::at(Duration::ZERO),
            paused: false,
            slow: Vec::new(),
            held: Vec::new(),
            published: Vec::new(),
            analyses: Vec::new(),
            warnings: Vec::new(),
            node_info: NodeInfo::default(),
            jobs: Vec::new(),
            steps: 0,
        };
        world.node_info.topic = "/topology".into();
        world.fleet.advance(world.now);
        world
    }

    /// One of perhaps several selectors, with this run id.
    pub fn named(name: &str, settings: Settings) -> Self {
        let mut world = Self::new(settings);
        world.fleet = world.fleet.known_as(name, &format!("/{name}"));
        world
    }

    /// A fleet that has had this topology for long enough to be quiet.
    pub fn settled(settings: Settings, notation: &str) -> Self {
        let mut world = Self::new(settings);
        world.link(notation).run(5.0);
        world
    }

    /// The robots report this topology from now on, starting at once.
    pub fn link(&mut self, notation: &str) -> &mut Self {
        self.robots = reports(notation);
        self.repeat()
    }

    pub fn edit(&mut self, id: &str, change: impl FnOnce(&mut Report)) -> &mut Self {
        change(self.robots.get_mut(id).unwrap());
        self.repeat()
    }

    pub fn repeat(&mut self) -> &mut Self {
        self.send_receipts();
        self.send(self.robots.values().cloned().collect::<Vec<_>>())
    }

    fn send_receipts(&mut self) {
        for robot in self.followers.values().filter(|robot| !robot.is_muted) {
            self.warnings
                .extend(self.fleet.receive_receipt(robot.receipt.clone()));
        }
    }

    /// The selector's process does not run for this long.
    pub fn stall(&mut self, duration: Duration) -> &mut Self {
        self.now.steady += duration;
        self.now.robots = self.now.robots.map(|time| time + duration);
        self
    }

    /// The reports without the links that the robots ignore.
    pub fn links_in_use(&self) -> Reports {
        let mut reports = self.robots.clone();
        for (id, robot) in &self.followers {
            reports
                .entry(id.clone())
                .and_modify(|report| *report = robot.links_in_use(report));
        }
        reports
    }

    pub fn plan(&self) -> &FollowPlan {
        self.plans.last().unwrap()
    }

    /// One message, which is not repeated.
    pub fn send(&mut self, reports: impl IntoIterator<Item = Report>) -> &mut Self {
        self.warnings.extend(self.fleet.receive(reports));
        self
    }

    pub fn run(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds / STEP.as_secs_f64()).round() as usize {
            self.tick();
            if !self.paused && self.steps.is_multiple_of(REPORT_PERIOD_IN_STEPS) {
                self.repeat();
            }
            self.work();
        }
        self
    }

    pub fn tick(&mut self) {
        self.steps += 1;
        self.now.steady += STEP;
        if !self.paused {
            self.now.robots = self.now.robots.map(|time| time + STEP);
        }
        self.warnings.extend(self.fleet.advance(self.now));
    }

    pub fn work(&mut self) {
        for kind in JobKind::ALL {
            if let Some(job) = self.fleet.next_job(kind) {
                self.jobs.push(kind);
                if self.slow.contains(&kind) {
                    self.held.push(job);
                } else {
                    self.fleet.finish(job.run());
                }
            }
            self.collect();
        }
    }

    /// Lets the slow jobs end.
    pub fn release(&mut self) -> &mut Self {
        for job in std::mem::take(&mut self.held) {
            self.fleet.finish(job.run());
            self.collect();
        }
        self
    }

    fn collect(&mut self) {
        self.published.extend(self.fleet.take_assignment());
        self.analyses.extend(self.fleet.take_controllability());
        if let Some(plan) = self.fleet.take_follow_plan() {
            self.followers
                .values_mut()
                .for_each(|robot| robot.apply(&plan));
            self.plans.push(plan);
            self.send_receipts();
        }
    }

    pub fn jobs_of(&self, kind: JobKind) -> usize {
        self.jobs.iter().filter(|&&other| other == kind).count()
    }

    /// The last assignment that was published.
    pub fn assignment(&self) -> &Assignment {
        self.published.last().unwrap()
    }

    pub fn analysis(&self) -> &Controllability {
        self.analyses.last().unwrap()
    }

    pub fn leaders(&self) -> String {
        self.assignment().leaders.join(" ")
    }

    pub fn row(&self, name: &str) -> Row {
        let rows = self.fleet.health(&self.node_info);
        rows.into_iter().find(|row| row.name == name).unwrap()
    }

    /// The level and the message of a row, as in "Warn Not proven: ...".
    pub fn status(&self, name: &str) -> String {
        let row = self.row(name);
        format!("{:?} {}", row.level(), row.messages().next().unwrap())
    }

    pub fn value(&self, name: &str, key: &str) -> String {
        let mut values = self.row(name).values.into_iter();
        values.find(|(other, _)| *other == key).unwrap().1
    }
}
