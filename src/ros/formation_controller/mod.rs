//! `formation_controller`: a small reference stack that flies on the selector's assignment.

mod commands;
mod settings;
mod status;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::{FollowPlan, LeaderAssignment, PlanReceipt, Topology};

use super::odometry::{Listener, OdometryFeed};
use super::robots::{FLEET_QOS, MAX_ROBOTS};
use super::runtime::{self, ClockState, Diagnostics, Graph, Node, Publisher, latched};
use crate::formation::{
    Assignment, Command, Controller, Drive, Neighbor, Plan, Poses, Report, Stop, Twist,
};
use commands::CommandTopic;
use settings::Settings;

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("formation_controller", FormationController::new)
}

struct FormationController {
    feed: OdometryFeed,
    controller: Controller,
    topics: BTreeMap<String, CommandTopic>,
    /// What the last turn found and sent.
    poses: Poses,
    commands: BTreeMap<String, Command>,
    receipts: Publisher<PlanReceipt>,
    assignment: LeaderAssignment,
    diagnostics: Diagnostics,
}

impl Listener for FormationController {
    fn feed(&mut self) -> &mut OdometryFeed {
        &mut self.feed
    }
}

impl FormationController {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| {
            state.controller.mission = new.mission;
            Ok(())
        })?;
        let mut topics = BTreeMap::new();
        for robot in settings.mission.offsets.keys() {
            let topic = CommandTopic::new(node, settings.commands.fill(robot))?;
            topics.insert(robot.clone(), topic);
        }
        let graph = node.graph();
        node.every(Duration::from_millis(250), move |state| {
            state.match_subscribers(&graph)
        });
        node.subscribe("topology", FLEET_QOS, Self::hear_topology)?;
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
            topics,
            poses: Poses::default(),
            commands: BTreeMap::new(),
            receipts: node
                .publisher("plan_receipts", QosProfile::default().keep_last(MAX_ROBOTS))?,
            assignment: LeaderAssignment::default(),
            diagnostics: node.diagnostics()?,
        })
    }

    fn hear_topology(&mut self, topology: Topology) {
        let now = self.feed.clock.now();
        for report in topology.robots {
            let robot = report.robot_id;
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
                let robot = robot.clone();
                self.controller
                    .set_couplings(&Report { robot, neighbors }, now);
            }
            if !report.leaving && self.controller.mission.offsets.contains_key(&robot) {
                self.send_receipt(&robot);
            }
        }
    }

    fn hear_assignment(&mut self, message: LeaderAssignment) {
        let assignment = Assignment {
            leaders: message.leaders.iter().cloned().collect(),
            followers: message.followers.iter().cloned().collect(),
            satisfied: message.satisfied,
        };
        let now = self.feed.clock.now();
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
        let list = self.controller.followed_by(robot);
        self.receipts.publish(&PlanReceipt {
            robot_id: robot.into(),
            run_id: plan.run_id.clone(),
            revision: plan.revision,
            follows_all: list.is_none(),
            follow: list.unwrap_or_default(),
        });
    }

    fn drive(&mut self) {
        let now = self.feed.clock.now();
        self.poses = self.feed.tracker.poses(now);
        self.commands = self.controller.commands(&self.poses, now);
        for (robot, topic) in &mut self.topics {
            if let Some(pose) = self.poses.robots.get(robot) {
                topic.frame.clone_from(match self.controller.mission.drive {
                    Drive::World => &pose.source_frame,
                    _ => &pose.body_frame,
                });
            }
            topic.send(self.commands[robot].clone().unwrap_or_default());
        }
        self.diagnostics.publish_if_changed(self.rows());
    }

    fn match_subscribers(&mut self, graph: &Graph) {
        // If the graph cannot be listed, the next search tries again.
        let Ok(on_graph) = graph.topics() else { return };
        for topic in self.topics.values_mut() {
            if let Err(error) = topic.match_subscribers(&on_graph) {
                tracing::warn!("{error:#}");
            }
        }
    }

    fn stop_all(&mut self) {
        for topic in self.topics.values() {
            topic.send(Twist::default());
        }
    }
}
