//! Parts of `RobotReport` that both topology nodes fill in.

use r2r::leader_selection::msg::RobotReport;

use crate::network::Role;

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
