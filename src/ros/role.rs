//! A role as `RobotReport.msg` spells it.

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
