//! A network as the reports that its robots would send.

use r2r::leader_selection::msg::{Coupling, RobotReport};

use crate::network::{Network, Numbers, RobotIndex};
use crate::ros::role::role_code;

/// Rounds in which a deleted robot says that it is leaving, since any one may be lost.
const FAREWELLS: u32 = 5;

pub(super) struct Reports {
    present: Vec<RobotReport>,
    /// Each deleted robot, with the farewells that it has yet to send.
    leaving: Vec<(String, u32)>,
}

impl Reports {
    pub(super) fn new(network: &Network) -> Self {
        Self {
            present: reports(network),
            leaving: Vec::new(),
        }
    }

    pub(super) fn replace(&mut self, network: &Network) {
        let before = std::mem::replace(&mut self.present, reports(network));
        let farewell = |report: RobotReport| (report.robot_id, FAREWELLS);
        self.leaving.extend(before.into_iter().map(farewell));
        self.leaving
            .retain(|(id, _)| network.index_of(id).is_none());
    }

    /// What the next message says.
    pub(super) fn next_round(&mut self) -> Vec<RobotReport> {
        let mut round = self.present.clone();
        self.leaving.retain_mut(|(id, farewells)| {
            round.push(RobotReport {
                robot_id: id.clone(),
                leaving: true,
                ..Default::default()
            });
            *farewells -= 1;
            *farewells > 0
        });
        round
    }
}

fn reports(network: &Network) -> Vec<RobotReport> {
    network
        .indices()
        .map(|robot| report(network, robot))
        .collect()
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
