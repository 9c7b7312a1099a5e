//! A thousand moving robots, each sending its own messages.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus};
use r2r::leader_selection::msg::{LeaderAssignment, RobotReport, Topology};

use crate::client::{Client, Inbox, message, percentile, robots_in};
use crate::process::Process;
use crate::swarm::Swarm;

const ROBOTS: usize = 1000;
/// How often the links are worked out again.
const STEP: Duration = Duration::from_millis(100);
const STEPS_PER_READING: u32 = 100;
/// Messages go out in this many bursts a step.
const BURSTS: u32 = 100;
/// Longer than the time between two diagnostics, and shorter than the selector's timeout.
const DIAGNOSTICS_WAIT: Duration = Duration::from_millis(1400);

/// 10 Hz for a minute.
pub fn steady() -> Result<()> {
    table(&[10], Duration::from_secs(60))
}

/// Rising rates, each against a new selector.
pub fn saturation() -> Result<()> {
    table(&[20, 30, 40, 60, 80, 120], Duration::from_secs(10))
}

fn table(rates: &[usize], duration: Duration) -> Result<()> {
    println!(
        "| rate | sent a second | received | timed out | fewest robots assigned \
         | delay, median | delay, longest | CPU, of one core | memory every 10 s | peak |"
    );
    println!("{}|", "| --- ".repeat(10));
    for &rate in rates {
        println!("{}", Load::new(rate)?.measure(duration)?);
    }
    println!();
    Ok(())
}

struct Load {
    client: Client,
    selector: Process,
    swarm: Swarm,
    /// Of each robot, in hertz.
    rate: usize,
    assignments: Inbox<LeaderAssignment>,
    sent: usize,
    fewest_robots: usize,
    probe: Probe,
}

/// The first robot asks to lead and to follow in turn, which shows how far behind the answers are.
#[derive(Default)]
struct Probe {
    must_lead: bool,
    asked_at: Option<Instant>,
    delays: Vec<Duration>,
}

impl Load {
    fn new(rate: usize) -> Result<Self> {
        let mut client = Client::new(&format!("load_{rate}"))?;
        let selector = Process::selector(&client.namespace, &[])?;
        let mut assignments = client.subscribe("leaders")?;
        let swarm = Swarm::new(ROBOTS);
        let first = client.join(&swarm.reports(), &mut assignments)?;
        Ok(Self {
            client,
            selector,
            swarm,
            rate,
            assignments,
            sent: 0,
            fewest_robots: ROBOTS,
            probe: Probe {
                must_lead: Probe::leads_in(&first),
                ..Probe::default()
            },
        })
    }

    fn measure(mut self, duration: Duration) -> Result<String> {
        let received_before = count(&self.reports_row()?, "received in all")?;
        let (start, cpu_before) = (Instant::now(), self.selector.cpu_time()?);
        let mut memory = Vec::new();
        for step in 0..duration.div_duration_f64(STEP).round() as u32 {
            self.step(start + STEP * step)?;
            if (step + 1) % STEPS_PER_READING == 0 {
                memory.push(format!("{:.1}", self.selector.memory("VmRSS")?));
            }
        }
        let elapsed = start.elapsed();
        let cpu = (self.selector.cpu_time()? - cpu_before).div_duration_f64(elapsed);
        let row = self.reports_row()?;
        let received = count(&row, "received in all")? - received_before;
        Ok(format!(
            "| {} Hz | {:.0} | {:.2}% | {} | {} | {:.0} ms | {:.0} ms | {:.0}% | {} MB | {:.1} MB |",
            self.rate,
            self.sent as f64 / elapsed.as_secs_f64(),
            100.0 * received as f64 / self.sent as f64,
            count(&row, "timed out in all")?,
            self.fewest_robots,
            percentile(&mut self.probe.delays, 0.5),
            percentile(&mut self.probe.delays, 1.0),
            100.0 * cpu,
            memory.join(", "),
            self.selector.memory("VmHWM")?,
        ))
    }

    fn step(&mut self, start: Instant) -> Result<()> {
        self.swarm.advance(STEP.as_secs_f64());
        let mut reports = self.swarm.reports();
        reports[0].role = self.probe.role();
        let messages: Vec<Topology> = reports.chunks(1).map(message).collect();
        let mut messages = messages.iter().cycle();
        let per_burst = (ROBOTS * self.rate) as f64 * (STEP / BURSTS).as_secs_f64();
        for burst in 1..=BURSTS {
            for message in messages.by_ref().take(per_burst.round() as usize) {
                self.client.reports.publish(message)?;
                self.sent += 1;
            }
            let deadline = start + STEP / BURSTS * burst;
            // A sender that has fallen behind must still listen.
            self.client.node.spin_once(Duration::ZERO);
            while let Some(assignment) = self.client.receive(&mut self.assignments, deadline) {
                self.fewest_robots = self.fewest_robots.min(robots_in(&assignment));
                self.probe.hear(&assignment);
            }
        }
        Ok(())
    }

    /// The selector's own account, once it has had time to catch up.
    fn reports_row(&mut self) -> Result<DiagnosticStatus> {
        let name = format!("{}/leader_selector: reports", &self.client.namespace[1..]);
        let mut diagnostics = self.client.subscribe::<DiagnosticArray>("/diagnostics")?;
        let deadline = Instant::now() + DIAGNOSTICS_WAIT;
        let arrays = std::iter::from_fn(|| self.client.receive(&mut diagnostics, deadline));
        let rows = arrays.flat_map(|array| array.status);
        let row = rows.filter(|row| row.name == name).last();
        while self.assignments.take().is_some() {}
        row.context("the selector sends no diagnostics")
    }
}

impl Probe {
    fn role(&mut self) -> u8 {
        if self.asked_at.is_none() {
            self.must_lead = !self.must_lead;
            self.asked_at = Some(Instant::now());
        }
        if self.must_lead {
            RobotReport::ROLE_LEADER as u8
        } else {
            RobotReport::ROLE_FOLLOWER as u8
        }
    }

    fn hear(&mut self, assignment: &LeaderAssignment) {
        if Self::leads_in(assignment) == self.must_lead {
            self.delays
                .extend(self.asked_at.take().map(|at| at.elapsed()));
        }
    }

    fn leads_in(assignment: &LeaderAssignment) -> bool {
        assignment.leaders.contains(&crate::swarm::id(0))
    }
}

fn count(row: &DiagnosticStatus, key: &str) -> Result<usize> {
    let pair = row.values.iter().find(|pair| pair.key == key);
    Ok(pair.with_context(|| format!("no `{key}`"))?.value.parse()?)
}
