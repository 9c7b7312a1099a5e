//! `formation_controller`: a small reference controller that obeys the selector's assignment.

mod commands;
mod settings;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg::{FollowPlan, LeaderAssignment, PlanReceipt, Topology};

use super::odometry::OdometryFeed;
use super::robots::{FLEET_QOS, MAX_ROBOTS, listing};
use super::runtime::{
    self, ClockState, Diagnostics, Graph, Level, Node, Publisher, Status, latched,
};
use crate::formation::{
    Assignment, Command, Controller, Drive, Neighbor, Plan, Poses, Stop, Twist, robots_by_cause,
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
    /// The poses and the commands of the latest control step.
    poses: Poses,
    commands: BTreeMap<String, Command>,
    receipts: Publisher<PlanReceipt>,
    assignment: LeaderAssignment,
    diagnostics: Diagnostics,
}

impl AsMut<OdometryFeed> for FormationController {
    fn as_mut(&mut self) -> &mut OdometryFeed {
        &mut self.feed
    }
}

impl FormationController {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| {
            state.controller.mission = new.controller.mission;
        })?;
        let mut topics = BTreeMap::new();
        for robot in settings.controller.mission.offsets.keys() {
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
            // Without simulated time no control step runs. The simulator may still be moving the
            // robots if only `/clock` has failed, so their last commands must not stay in force.
            if let ClockState::Missing | ClockState::Paused = state.feed.clock.state() {
                state.stop_all();
            }
        });
        node.every(Duration::from_secs(1), |state| {
            // A selector that has receipts before the first reports can plan at once.
            state.send_all_receipts();
            state.diagnostics.publish(state.rows());
        });
        node.on_shutdown(Self::stop_all);
        let receipt_qos = QosProfile::default().keep_last(MAX_ROBOTS);
        Ok(Self {
            feed: OdometryFeed::new(node, settings.odometry)?,
            controller: settings.controller,
            topics,
            poses: Poses::default(),
            commands: BTreeMap::new(),
            receipts: node.publisher("plan_receipts", receipt_qos)?,
            assignment: LeaderAssignment::default(),
            diagnostics: node.diagnostics()?,
        })
    }

    fn hear_topology(&mut self, topology: Topology) {
        let now = self.feed.clock.now();
        for report in topology.robots {
            let (robot, couplings) = (report.robot_id, report.couplings);
            let neighbors = if report.leaving {
                Err(Stop::Report)
            } else if couplings.iter().any(|it| !it.coefficients.is_empty()) {
                // Coefficients mean nothing without the selector's basis, which this node lacks.
                Err(Stop::Weight)
            } else {
                Ok(Vec::from_iter(couplings.into_iter().map(|it| Neighbor {
                    robot: it.neighbor,
                    matrix: it.matrix,
                })))
            };
            self.controller.set_couplings(&robot, neighbors, now);
            if !report.leaving && self.topics.contains_key(&robot) {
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
        self.controller.assign(assignment, self.feed.clock.now());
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
        self.topics.keys().for_each(|it| self.send_receipt(it));
    }

    fn send_receipt(&self, robot: &str) {
        let plan = &self.controller.plan;
        let list = self.controller.follow_list(robot);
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

    fn rows(&self) -> [Status; 2] {
        let (level, message) = self.headline();
        let (mission, plan) = (&self.controller.mission, &self.controller.plan);
        let goal = (mission.goal).map_or("none".into(), |goal| format!("{}, {}", goal.x, goal.y));
        let gain = self.controller.law().coupling_gain;
        let control = Status::new("control", level, message)
            .with("Leaders", listing(&self.assignment.leaders))
            .with("Goal", goal)
            .with("Frame", &self.poses.frame)
            .with("Robots with a follow list", listing(plan.lists.keys()))
            .with("Coupling gain in use", format!("{gain:.3}"));
        [control, self.feed.clock.status()]
    }

    fn headline(&self) -> (Level, String) {
        if self.commands.is_empty() {
            return (Level::Warn, "Stopped: no clock".into());
        }
        if let Some(complaint) = self.feed.complaint(&self.poses) {
            return complaint;
        }
        let mut warnings = Vec::new();
        let stops = (self.commands.iter())
            .filter_map(|(robot, command)| Some((robot, command.as_ref().err()?.to_string())));
        let stops: Vec<_> = robots_by_cause(stops)
            .map(|(why, robots)| format!("{} ({why})", listing(robots)))
            .collect();
        if !stops.is_empty() {
            warnings.push(format!("Stopped: {}", stops.join("; ")));
        } else if !self.assignment.satisfied {
            warnings.push("Only keeping formation: the guarantee does not hold".into());
        }
        let unheard = (self.topics.iter()).filter_map(|(robot, it)| Some((robot, it.complaint?)));
        for (complaint, robots) in robots_by_cause(unheard) {
            warnings.push(format!("{complaint} of {}", listing(robots)));
        }
        let unknown = self.controller.unknown_neighbors();
        if !unknown.is_empty() {
            let unknown = listing(unknown);
            warnings.push(format!("Not following {unknown}: add them to `robots`"));
        }
        if warnings.is_empty() {
            (Level::Ok, format!("Driving {} robots", self.commands.len()))
        } else {
            (Level::Warn, warnings.join(". "))
        }
    }
}
