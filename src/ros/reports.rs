//! Builds the `RobotReport` messages of the topology nodes.

use r2r::leader_selection::msg::{Coupling, RobotReport};

use crate::network::{Network, Numbers, RobotIndex, Role};

/// Messages in which a deleted robot says that it is leaving, since any one may be lost.
const LEAVING_REPEATS: u32 = 5;

/// r2r gives each constant a type of its own, hence the casts.
pub fn role_code(role: Role) -> u8 {
    match role {
        Role::Any => RobotReport::ROLE_ANY as u8,
        Role::Leader => RobotReport::ROLE_LEADER as u8,
        Role::Follower => RobotReport::ROLE_FOLLOWER as u8,
    }
}

/// The report of a robot that has left the fleet.
pub fn leaving(robot: &str) -> RobotReport {
    RobotReport {
        robot_id: robot.into(),
        leaving: true,
        ..Default::default()
    }
}

/// A network as the reports that its robots would send.
#[derive(Default)]
pub struct Reports {
    present: Vec<RobotReport>,
    /// Each deleted robot, and how many more messages must say so.
    deleted: Vec<(String, u32)>,
}

impl Reports {
    pub fn replace(&mut self, network: &Network) {
        let before = self.present.drain(..);
        (self.deleted).extend(before.map(|it| (it.robot_id, LEAVING_REPEATS)));
        (self.deleted).retain(|(id, _)| network.index_of(id).is_none());
        self.present = network.indices().map(|it| report(network, it)).collect();
    }

    /// The reports for the next message.
    pub fn next_round(&mut self) -> Vec<RobotReport> {
        let mut round = self.present.clone();
        self.deleted.retain_mut(|(id, repeats)| {
            round.push(leaving(id));
            *repeats -= 1;
            *repeats > 0
        });
        round
    }
}

fn report(network: &Network, index: RobotIndex) -> RobotReport {
    let robot = network.robot(index);
    let couplings = network.reported_by(index).map(|(speaker, gain)| {
        let (coefficients, matrix) = match gain.reported(network.model()) {
            Numbers::Coefficients(coefficients) => (coefficients, Vec::new()),
            Numbers::Matrix(matrix) => (Vec::new(), matrix),
        };
        Coupling {
            neighbor: network.id(speaker).to_owned(),
            coefficients,
            matrix,
            pattern_only: gain.is_pattern_only(),
            invertible: gain.is_promised_invertible(),
        }
    });
    RobotReport {
        robot_id: robot.id.clone(),
        couplings: couplings.collect(),
        role: role_code(robot.role),
        preference: robot.preference,
        ..Default::default()
    }
}
