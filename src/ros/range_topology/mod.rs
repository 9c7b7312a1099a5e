//! `range_topology`: turns the robots' poses into reports, and into markers for RViz.

mod markers;
mod settings;
mod view;

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::{Coupling, RobotReport, Topology};
use r2r::std_msgs::msg::Header;

use super::odometry::OdometryFeed;
use super::reports::{leaving, role_code};
use super::robots::{FLEET_QOS, listing};
use super::runtime::{self, ClockState, Diagnostics, Level, Node, Publisher, Status, latched};
use crate::formation::{Estimate, LinkEstimator, Report};
use crate::network::Role;
use settings::{Roles, Settings};
use view::View;

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("range_topology", RangeTopology::new)
}

struct RangeTopology {
    feed: OdometryFeed,
    estimator: LinkEstimator,
    expected_robots: usize,
    roles: Roles,
    /// The last one published. Empty while the node waits for the first poses of all robots.
    estimate: Estimate,
    view: View,
    topology: Publisher<Topology>,
    diagnostics: Diagnostics,
}

impl AsMut<OdometryFeed> for RangeTopology {
    fn as_mut(&mut self) -> &mut OdometryFeed {
        &mut self.feed
    }
}

impl RangeTopology {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| {
            (state.estimator.radio, state.roles) = (new.estimator.radio, new.roles);
        })?;
        node.subscribe("leaders", latched(), |state, assignment| {
            (state.view.assignment, state.view.assigned_at) = (assignment, state.feed.clock.now());
        })?;
        node.subscribe("plan_receipts", FLEET_QOS, |state, receipt| {
            state.view.hear_receipt(receipt)
        })?;
        node.every_on_clock(settings.period, Self::report);
        node.every(Duration::from_secs(1), |state| {
            // A selector or a viewer that starts during a pause should see the fleet too.
            if state.feed.clock.state() == ClockState::Paused {
                state.report();
            }
            state.diagnostics.publish(state.rows());
        });
        Ok(Self {
            expected_robots: match settings.odometry.robots.len() {
                0 => usize::MAX,
                count => count,
            },
            feed: OdometryFeed::new(node, settings.odometry)?,
            estimator: settings.estimator,
            roles: settings.roles,
            estimate: Estimate::default(),
            view: View::new(node)?,
            topology: node.publisher("topology", QosProfile::default().keep_last(100))?,
            diagnostics: node.diagnostics()?,
        })
    }

    fn report(&mut self) {
        let (tracker, now) = (&mut self.feed.tracker, self.feed.clock.now());
        let Some(estimate) = self.estimator.estimate(tracker, self.expected_robots, now) else {
            return;
        };
        let header = Header {
            stamp: self.feed.clock.stamp(),
            frame_id: estimate.poses.frame.clone(),
        };
        self.view.show(&estimate, &header, now);

        let mut robots = Vec::new();
        for report in &estimate.reports {
            robots.push(self.message(report));
            if estimate.poses.faults.contains_key(&report.robot) {
                robots.push(unknown_couplings(&report.robot));
            }
        }
        robots.extend(estimate.leaving.iter().map(|robot| leaving(robot)));
        if !robots.is_empty() {
            self.topology.publish(&Topology { header, robots });
        }
        self.log_changes(&estimate);
        self.estimate = estimate;
        self.diagnostics.publish_if_changed(self.rows());
    }

    fn message(&self, report: &Report) -> RobotReport {
        let couplings = report.neighbors.iter().map(|neighbor| Coupling {
            neighbor: neighbor.robot.clone(),
            matrix: neighbor.matrix.clone(),
            ..Default::default()
        });
        let (role, preference) = *self.roles.get(&report.robot).unwrap_or(&(Role::Any, 0.0));
        RobotReport {
            robot_id: report.robot.clone(),
            couplings: couplings.collect(),
            role: role_code(role),
            preference,
            leading: self.view.assignment.leaders.contains(&report.robot),
            leaving: false,
        }
    }

    fn log_changes(&self, new: &Estimate) {
        let before = &self.estimate.poses;
        if !new.poses.faults.keys().eq(before.faults.keys()) {
            match self.feed.complaint(&new.poses) {
                Some((Level::Error, faults)) => tracing::error!("nothing can be claimed. {faults}"),
                _ => tracing::info!("no robot lacks a position any more"),
            }
        }
        if !new.leaving.is_empty() {
            tracing::warn!("odometry stopped: {}", listing(&new.leaving));
        }
        let is_new = |robot: &&String| !before.robots.contains_key(*robot);
        let joined: Vec<_> = new.poses.robots.keys().filter(is_new).collect();
        if !joined.is_empty() {
            tracing::info!("reporting {}", listing(joined));
        }
    }

    fn rows(&self) -> [Status; 2] {
        let Estimate { poses, reports, .. } = &self.estimate;
        let links: usize = reports.iter().map(|it| it.neighbors.len()).sum();
        let size = format!("{} robots, {links} directed links", poses.robots.len());
        let (level, message) = (self.feed.complaint(poses))
            .or_else(|| Some((Level::Warn, self.feed.silence(poses)?)))
            .unwrap_or((Level::Ok, size));
        let row = Status::new("links", level, message)
            .with("Robots reported", listing(poses.robots.keys()))
            .with("Directed links", links)
            .with("Links form within (m)", self.estimator.radio.range)
            .with("Hysteresis (m)", self.estimator.radio.hysteresis)
            .with("Odometry topics", &self.feed.source)
            .with("Frame", &poses.frame);
        [row, self.feed.clock.status()]
    }
}

/// A report that the selector refuses, which is how a robot says that its couplings are unknown:
/// the selector then keeps the roles and claims nothing. In each message it comes after the robot's
/// last good report, because a selector that has just started must first learn of the robot.
fn unknown_couplings(robot: &str) -> RobotReport {
    let unknown = Coupling {
        neighbor: "position_unknown".into(),
        coefficients: vec![f64::NAN],
        ..Default::default()
    };
    RobotReport {
        robot_id: robot.into(),
        couplings: vec![unknown],
        ..Default::default()
    }
}
