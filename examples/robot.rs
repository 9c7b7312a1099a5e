//! A robot that reports whom it hears, and obeys its role and the plan.
//!
//!     robot --ros-args -r __ns:=/r2 -p "hears:=[r1, r3]"
//!
//! It follows the rules in docs/robot-client.md, as the Python class does.

use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use leader_selection::ros::runtime::{self, Clock, Node, Parameters, Publisher, latched};
use r2r::QosProfile;
use r2r::leader_selection::msg::{
    Coupling, FollowPlan, LeaderAssignment, PlanReceipt, RobotReport, Topology,
};

const REPORT_PERIOD: Duration = Duration::from_millis(200);
const ASSIGNMENT_TIMEOUT: Duration = Duration::from_secs(3);
/// Nothing repeats the last report, so it is sent several times in case some are lost.
const FAREWELLS: usize = 5;

#[derive(Clone, Copy, PartialEq, strum::Display)]
#[strum(serialize_all = "lowercase")]
enum Action {
    Leading,
    Following,
    /// A leader stays still while the fleet is not proven controllable.
    Holding,
    Stopped,
}

struct Robot {
    hears: Vec<String>,
    action: Action,
    receipt: PlanReceipt,
    /// What the controller was last switched to.
    in_force: (Action, Vec<String>),
    assigned_at: Duration,
    clock: Clock,
    reports: Publisher<Topology>,
    receipts: Publisher<PlanReceipt>,
}

fn main() -> ExitCode {
    runtime::run("robot", Robot::new)
}

impl Robot {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let read_hears = |it: &mut Parameters| it.texts("hears", &[], "The neighbours");
        let hears = node.parameters(move |it| it.read_only(read_hears), |_, _| {})?;
        // The node `/blue/r1/robot` is the robot `r1` of the fleet `/blue`.
        let full_name = node.full_name().to_owned();
        let (namespace, name) = full_name.rsplit_once('/').unwrap_or_default();
        let (fleet, id) = namespace.rsplit_once('/').unwrap_or(("", name));

        node.subscribe(&format!("{fleet}/leaders"), latched(), Self::obey)?;
        node.subscribe(&format!("{fleet}/follow_plan"), latched(), Self::adopt)?;
        node.every_on_clock(REPORT_PERIOD, Self::tick);
        node.on_shutdown(Self::leave);
        let newest = QosProfile::default().keep_last(1);
        Ok(Self {
            in_force: (Action::Stopped, hears.clone()),
            hears,
            action: Action::Stopped,
            receipt: PlanReceipt {
                robot_id: id.to_owned(),
                follows_all: true,
                ..Default::default()
            },
            assigned_at: Duration::ZERO,
            clock: node.clock(),
            reports: node.publisher(&format!("{fleet}/topology"), newest.clone())?,
            receipts: node.publisher(&format!("{fleet}/plan_receipts"), newest)?,
        })
    }

    fn obey(&mut self, assignment: LeaderAssignment) {
        self.assigned_at = self.clock.now();
        let id = &self.receipt.robot_id;
        let action = match assignment.leaders.contains(id) {
            true if assignment.satisfied => Action::Leading,
            true => Action::Holding,
            false if assignment.followers.contains(id) => Action::Following,
            false => Action::Stopped,
        };
        if std::mem::replace(&mut self.action, action) != action {
            self.send();
        }
    }

    fn adopt(&mut self, plan: FollowPlan) {
        let robot_id = self.receipt.robot_id.clone();
        let own = plan.robots.into_iter().find(|it| it.robot_id == robot_id);
        let receipt = PlanReceipt {
            robot_id,
            run_id: plan.run_id,
            revision: plan.revision,
            follows_all: own.is_none(),
            follow: own.map(|list| list.follow).unwrap_or_default(),
        };
        if receipt != self.receipt {
            self.receipt = receipt;
            self.send();
        }
    }

    fn tick(&mut self) {
        if self.clock.now() - self.assigned_at > ASSIGNMENT_TIMEOUT {
            self.action = Action::Stopped;
        }
        self.send();
    }

    fn leave(&mut self) {
        self.action = Action::Stopped;
        self.switch_controller();
        (0..FAREWELLS).for_each(|_| self.report(true));
    }

    /// The controller switches first, because a receipt claims that the list is in force.
    fn send(&mut self) {
        self.switch_controller();
        self.report(false);
        self.receipts.publish(&self.receipt);
    }

    /// A real robot changes its control law here.
    fn switch_controller(&mut self) {
        let mut follows = self.hears.clone();
        follows.retain(|it| self.receipt.follows_all || self.receipt.follow.contains(it));
        let wanted = (self.action, follows);
        if wanted != self.in_force {
            tracing::info!("now {}, with [{}]", wanted.0, wanted.1.join(", "));
            self.in_force = wanted;
        }
    }

    fn report(&self, leaving: bool) {
        // A coupling with no weight is the identity.
        let couplings = self.hears.iter().map(|neighbor| Coupling {
            neighbor: neighbor.clone(),
            ..Default::default()
        });
        let mut topology = Topology::default();
        topology.robots.push(RobotReport {
            robot_id: self.receipt.robot_id.clone(),
            couplings: couplings.collect(),
            leading: matches!(self.action, Action::Leading | Action::Holding),
            leaving,
            ..Default::default()
        });
        self.reports.publish(&topology);
    }
}
