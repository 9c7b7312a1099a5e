//! `range_topology`: turns the robots' odometry into reports, and into markers for RViz.

mod markers;
mod settings;
mod status;

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::{Coupling, LeaderAssignment, RobotReport, Topology};
use r2r::std_msgs::msg::Header;
use r2r::visualization_msgs::msg::MarkerArray;

use super::odometry::{Listener, OdometryFeed};
use super::role::role_code;
use super::runtime::{self, ClockState, Diagnostics, Node, Publisher, Status, latched};
use crate::formation::{Estimate, LinkEstimator, Report};
use crate::network::Role;
use settings::{Roles, Settings};

/// Markers show no role once the selector, which repeats itself each second, is this late.
const ASSIGNMENT_SHOWN_FOR: Duration = Duration::from_secs(3);

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("range_topology", RangeTopology::new)
}

struct RangeTopology {
    feed: OdometryFeed,
    estimator: LinkEstimator,
    expected_robots: usize,
    roles: Roles,
    /// The last one published. `None` while the fleet is gathering.
    estimate: Option<Estimate>,
    assignment: LeaderAssignment,
    assigned_at: Duration,
    topology: Publisher<Topology>,
    markers: Publisher<MarkerArray>,
    diagnostics: Diagnostics,
}

impl Listener for RangeTopology {
    fn feed(&mut self) -> &mut OdometryFeed {
        &mut self.feed
    }

    fn reset(&mut self) {
        self.estimator.reset();
        self.assigned_at = Duration::ZERO;
    }
}

impl RangeTopology {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| {
            (state.estimator.radio, state.roles) = (new.radio, new.roles);
            Ok(())
        })?;
        node.subscribe("leaders", latched(), |state, assignment| {
            (state.assignment, state.assigned_at) = (assignment, state.now());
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
            feed: OdometryFeed::new(node, settings.odometry)?,
            estimator: LinkEstimator::new(
                settings.radio,
                settings.weights,
                settings.min_separation,
            ),
            expected_robots: settings.robot_count.unwrap_or(usize::MAX),
            roles: settings.roles,
            estimate: None,
            assignment: LeaderAssignment::default(),
            assigned_at: Duration::ZERO,
            topology: node.publisher("topology", QosProfile::default().keep_last(100))?,
            markers: node.publisher("markers", QosProfile::default())?,
            diagnostics: node.diagnostics()?,
        })
    }

    fn report(&mut self) {
        let now = self.now();
        let Some(estimate) =
            (self.estimator).estimate(&self.feed.tracker, self.expected_robots, now)
        else {
            return;
        };
        let header = Header {
            stamp: self.feed.clock.stamp(),
            frame_id: estimate.poses.frame.clone(),
        };
        if self.markers.has_subscribers() {
            let is_fresh = now.saturating_sub(self.assigned_at) <= ASSIGNMENT_SHOWN_FOR;
            let assignment = is_fresh.then_some(&self.assignment);
            self.markers
                .publish(&markers::draw(&estimate, assignment, &header));
        }
        let present = estimate.reports.iter().map(|report| self.message(report));
        let leaving = estimate.leaving.iter().map(|robot| RobotReport {
            robot_id: robot.clone(),
            leaving: true,
            ..Default::default()
        });
        let robots: Vec<_> = present.chain(leaving).collect();
        if !robots.is_empty() {
            self.topology.publish(&Topology { header, robots });
        }
        status::log_changes(self.estimate.as_ref(), &estimate);
        self.estimate = Some(estimate);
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
            leading: self.assignment.leaders.contains(&report.robot),
            leaving: false,
        }
    }

    fn rows(&self) -> [Status; 2] {
        let links = status::links(&self.feed, self.estimate.as_ref(), &self.estimator.radio);
        [links, self.feed.clock.status()]
    }
}
