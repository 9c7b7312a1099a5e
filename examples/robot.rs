//! A robot that reports whom it hears and obeys the role that it is given.
//!
//!     robot --ros-args -r __node:=r2 -p "hears:=[r1, r3]"

use std::time::{Duration, Instant};

use anyhow::Result;
use futures::{FutureExt, StreamExt};
use r2r::leader_selection::msg::{Coupling, LeaderAssignment, RobotReport, Topology};
use r2r::{Context, Node, Publisher, QosProfile};

const REPORT_PERIOD: Duration = Duration::from_millis(500);
/// The selector repeats its assignment every second.
const ASSIGNMENT_TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Leading,
    Following,
    Holding,
}

struct Robot {
    id: String,
    hears: Vec<String>,
    role: Role,
    reports: Publisher<Topology>,
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let mut node = Node::create(Context::create()?, "robot", "")?;
    let mut robot = Robot {
        id: node.name()?,
        hears: node
            .get_parameter::<Option<_>>("hears")?
            .unwrap_or_default(),
        role: Role::Holding,
        reports: node.create_publisher("topology", QosProfile::default())?,
    };
    tokio::select! {
        result = robot.run(&mut node) => result?,
        result = tokio::signal::ctrl_c() => result?,
    }
    robot.report(true)
}

impl Robot {
    async fn run(&mut self, node: &mut Node) -> Result<()> {
        let latched = QosProfile::default().keep_last(1).transient_local();
        let mut assignments = node.subscribe::<LeaderAssignment>("leaders", latched)?;
        let (mut assigned_at, mut reported_at) = (Instant::now(), Instant::now());
        loop {
            // r2r drops what does not fit its short queue, so read after every spin.
            node.spin_once(Duration::from_millis(100));
            if let Some(Some(assignment)) = assignments.next().now_or_never()
                && !assignment.stale
            {
                assigned_at = Instant::now();
                self.take_role(self.role_in(&assignment));
            } else if assigned_at.elapsed() > ASSIGNMENT_TIMEOUT {
                self.take_role(Role::Holding);
            }
            if reported_at.elapsed() >= REPORT_PERIOD {
                reported_at = Instant::now();
                self.report(false)?;
            }
            tokio::task::yield_now().await;
        }
    }

    fn role_in(&self, assignment: &LeaderAssignment) -> Role {
        if assignment.leaders.contains(&self.id) {
            Role::Leading
        } else if assignment.followers.contains(&self.id) {
            Role::Following
        } else {
            Role::Holding
        }
    }

    /// A real robot switches its controller here: only a leader takes the operator's input.
    fn take_role(&mut self, role: Role) {
        if std::mem::replace(&mut self.role, role) != role {
            println!("now {}", format!("{role:?}").to_lowercase());
        }
    }

    fn report(&self, leaving: bool) -> Result<()> {
        // A coupling with no weight is the identity.
        let couplings = self.hears.iter().map(|neighbor| Coupling {
            neighbor: neighbor.clone(),
            ..Default::default()
        });
        let mut topology = Topology::default();
        topology.robots.push(RobotReport {
            robot_id: self.id.clone(),
            couplings: couplings.collect(),
            leading: self.role == Role::Leading,
            leaving,
            ..Default::default()
        });
        Ok(self.reports.publish(&topology)?)
    }
}
