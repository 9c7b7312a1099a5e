//! `formation_controller`: a small reference stack that flies on the selector's assignment.

mod settings;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use nalgebra::Vector3;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::Twist;
use r2r::leader_selection::msg::{FollowPlan, LeaderAssignment, PlanReceipt, Topology};

use super::odometry::{Listener, OdometryFeed};
use super::robots::{MAX_ROBOTS, listing};
use super::runtime::{self, ClockState, Diagnostics, Level, Node, Publisher, Status, latched};
use crate::formation::{Assignment, Command, Controller, Neighbor, Plan, Report, Stop};
use settings::Settings;

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("formation_controller", FormationController::new)
}

struct FormationController {
    feed: OdometryFeed,
    controller: Controller,
    publishers: BTreeMap<String, Publisher<Twist>>,
    commands: BTreeMap<String, Command>,
    receipts: Publisher<PlanReceipt>,
    assignment: LeaderAssignment,
    diagnostics: Diagnostics,
}

impl Listener for FormationController {
    fn feed(&mut self) -> &mut OdometryFeed {
        &mut self.feed
    }

    fn reset(&mut self) {
        self.controller.reset();
    }
}

impl FormationController {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| {
            state.controller.mission = new.mission;
            Ok(())
        })?;
        let mut publishers = BTreeMap::new();
        for robot in settings.mission.offsets.keys() {
            let publisher =
                node.publisher(&settings.commands.topic(robot), QosProfile::default())?;
            publishers.insert(robot.clone(), publisher);
        }
        let reports = QosProfile::default().keep_last(MAX_ROBOTS).best_effort();
        node.subscribe("topology", reports, Self::hear_topology)?;
        node.subscribe("leaders", latched(), Self::hear_assignment)?;
        node.subscribe("follow_plan", latched(), Self::hear_plan)?;
        node.every_on_clock(settings.period, Self::drive);
        node.every(Duration::from_millis(500), |state| {
            // A dead /clock looks like a pause, and would leave the last command standing.
            if matches!(
                state.feed.clock.state(),
                ClockState::Missing | ClockState::Paused
            ) {
                state.stop_all();
            }
        });
        node.every(Duration::from_secs(1), |state| {
            // A selector that has receipts before the first reports can plan at once.
            state.send_all_receipts();
            state.diagnostics.publish(state.rows());
        });
        node.on_shutdown(Self::stop_all);
        Ok(Self {
            feed: OdometryFeed::new(node, settings.odometry)?,
            controller: Controller::new(
                settings.mission,
                settings.period,
                settings.assignment_timeout,
            ),
            publishers,
            commands: BTreeMap::new(),
            receipts: node
                .publisher("plan_receipts", QosProfile::default().keep_last(MAX_ROBOTS))?,
            assignment: LeaderAssignment::default(),
            diagnostics: node.diagnostics()?,
        })
    }

    fn hear_topology(&mut self, topology: Topology) {
        let now = self.now();
        for report in topology.robots {
            let robot = report.robot_id;
            if !report.leaving && self.controller.mission.offsets.contains_key(&robot) {
                self.send_receipt(&robot);
            }
            if report.leaving {
                self.controller.drop_couplings(&robot, Stop::Report, now);
            } else if report
                .couplings
                .iter()
                .any(|it| !it.coefficients.is_empty())
            {
                // They mean nothing without the selector's basis.
                self.controller.drop_couplings(&robot, Stop::Weight, now);
            } else {
                let neighbors = report.couplings.into_iter().map(|coupling| Neighbor {
                    robot: coupling.neighbor,
                    matrix: coupling.matrix,
                });
                let neighbors = neighbors.collect();
                self.controller
                    .set_couplings(&Report { robot, neighbors }, now);
            }
        }
    }

    fn hear_assignment(&mut self, message: LeaderAssignment) {
        let assignment = Assignment {
            leaders: message.leaders.iter().cloned().collect(),
            followers: message.followers.iter().cloned().collect(),
            satisfied: message.satisfied,
        };
        let now = self.now();
        self.controller.assign(assignment, now);
        self.assignment = message;
    }

    fn hear_plan(&mut self, message: FollowPlan) {
        let lists = message.robots.into_iter();
        let plan = Plan {
            run_id: message.run_id,
            revision: message.revision,
            lists: lists.map(|list| (list.robot_id, list.follow)).collect(),
        };
        if self.controller.plan.update(plan) {
            self.send_all_receipts();
        }
    }

    fn send_all_receipts(&self) {
        for robot in self.controller.mission.offsets.keys() {
            self.send_receipt(robot);
        }
    }

    fn send_receipt(&self, robot: &str) {
        let plan = &self.controller.plan;
        let list = plan.lists.get(robot);
        self.receipts.publish(&PlanReceipt {
            robot_id: robot.into(),
            run_id: plan.run_id.clone(),
            revision: plan.revision,
            follows_all: list.is_none(),
            follow: list.cloned().unwrap_or_default(),
        });
    }

    fn drive(&mut self) {
        let now = self.now();
        self.commands = self.controller.commands(&self.feed.tracker, now);
        for (robot, command) in &self.commands {
            let velocity = command.as_ref().copied().unwrap_or_default();
            self.publishers[robot].publish(&twist(velocity));
        }
        self.diagnostics.publish_if_changed(self.rows());
    }

    fn stop_all(&mut self) {
        for publisher in self.publishers.values() {
            publisher.publish(&Twist::default());
        }
    }

    fn rows(&self) -> [Status; 2] {
        let (level, message) = self.headline();
        let goal = self.controller.mission.goal;
        let goal = goal.map_or("none".into(), |goal| format!("{}, {}", goal.x, goal.y));
        let control = Status::new("control", level, message)
            .with("Leaders", listing(&self.assignment.leaders))
            .with("Goal", goal)
            .with(
                "Robots with a follow list",
                listing(self.controller.plan.lists.keys()),
            )
            .with(
                "Coupling gain in use",
                format!("{:.3}", self.controller.law().coupling_gain),
            );
        [control, self.feed.clock.status()]
    }

    fn headline(&self) -> (Level, String) {
        let mut stopped: BTreeMap<String, Vec<&String>> = BTreeMap::new();
        for (robot, command) in &self.commands {
            match command {
                Err(Stop::Frames(error)) => return (Level::Error, format!("Stopped: {error}")),
                Err(reason) => stopped.entry(reason.to_string()).or_default().push(robot),
                Ok(_) => {}
            }
        }
        let causes = stopped
            .into_iter()
            .map(|(why, robots)| format!("{} ({why})", listing(robots)));
        let causes = causes.collect::<Vec<_>>().join("; ");
        if self.commands.is_empty() {
            (Level::Warn, "Stopped: no clock".into())
        } else if let Some(refusal) = self.feed.refusal() {
            (Level::Warn, refusal)
        } else if !causes.is_empty() {
            (Level::Warn, format!("Stopped: {causes}"))
        } else if !self.assignment.satisfied {
            (
                Level::Warn,
                "Only keeping formation: the guarantee does not hold".into(),
            )
        } else {
            (Level::Ok, format!("Driving {} robots", self.commands.len()))
        }
    }
}

fn twist(velocity: Vector3<f64>) -> Twist {
    let mut twist = Twist::default();
    [twist.linear.x, twist.linear.y, twist.linear.z] = velocity.into();
    twist
}
