//! Between ROS messages and the fleet's plain types.

use std::time::Duration;

use r2r::leader_selection::msg;
use r2r::std_msgs::msg::Header;

use crate::fleet::{
    Controllability, FollowPlan, Receipt, Report, ReportedCoupling, Row, SelectorStatus,
};
use crate::ros::runtime::Status;

const NOT_COMPUTED: i32 = msg::Controllability::NOT_COMPUTED as i32;

pub(super) fn report(message: msg::RobotReport) -> Report {
    let couplings = message
        .couplings
        .into_iter()
        .map(|coupling| ReportedCoupling {
            neighbor: coupling.neighbor,
            coefficients: coupling.coefficients,
            matrix: coupling.matrix,
            pattern_only: coupling.pattern_only,
            invertible: coupling.invertible,
        });
    Report {
        robot_id: message.robot_id,
        couplings: couplings.collect(),
        role: message.role,
        preference: message.preference,
        leading: message.leading,
        leaving: message.leaving,
    }
}

pub(super) fn receipt(message: msg::PlanReceipt) -> Receipt {
    Receipt {
        robot_id: message.robot_id,
        run_id: message.run_id,
        revision: message.revision,
        follows_all: message.follows_all,
        follow: message.follow,
    }
}

impl From<msg::SelectorStatus> for SelectorStatus {
    fn from(message: msg::SelectorStatus) -> Self {
        Self {
            run_id: message.run_id,
            node: message.node,
            active: message.active,
            duration: Duration::try_from_secs_f64(message.duration).unwrap_or_default(),
            leaders: message.leaders,
        }
    }
}

impl From<SelectorStatus> for msg::SelectorStatus {
    fn from(status: SelectorStatus) -> Self {
        Self {
            run_id: status.run_id,
            node: status.node,
            active: status.active,
            duration: status.duration.as_secs_f64(),
            leaders: status.leaders,
        }
    }
}

pub(super) fn follow_plan(header: Header, plan: FollowPlan) -> msg::FollowPlan {
    let lists = plan.robots.into_iter();
    msg::FollowPlan {
        header,
        run_id: plan.run_id,
        revision: plan.revision,
        topology_revision: plan.topology_revision,
        satisfied: plan.satisfied,
        within_budget: plan.within_budget,
        leaders: plan.leaders,
        robots: lists
            .map(|(robot_id, follow)| msg::FollowList { robot_id, follow })
            .collect(),
    }
}

pub(super) fn controllability(
    header: Header,
    run_id: &str,
    found: Controllability,
) -> msg::Controllability {
    let links = found.critical_links.into_iter();
    msg::Controllability {
        header,
        run_id: run_id.to_owned(),
        revision: found.revision,
        topology_revision: found.topology_revision,
        solve_time: found.solve_time.as_secs_f64(),
        leaders: found.leaders,
        guarantee: found.guarantee.name().to_owned(),
        satisfied: found.satisfied,
        verdict: found.verdict.name().to_owned(),
        unheard: found.unheard,
        symmetry: found.symmetry,
        nominal: found.nominal,
        strong: found.strong,
        rests_on_promises: found.rests_on_promises,
        states: found.states as u32,
        cells: groups(found.cells),
        entropy: found.entropy,
        leaderless_sources: groups(found.leaderless_sources),
        forced_states: found.forced_states as u32,
        unforced: found.unforced,
        nominal_rank: found.nominal_rank.map_or(NOT_COMPUTED, |rank| rank as i32),
        margin: found.margin.unwrap_or(NOT_COMPUTED.into()),
        not_computed: found.not_computed.unwrap_or_default(),
        fragility_computed: found.fragility_computed,
        critical_links: links
            .map(|(speaker, listener)| msg::Link { speaker, listener })
            .collect(),
        critical_robots: found.critical_robots,
    }
}

fn groups(groups: Vec<Vec<String>>) -> Vec<msg::RobotGroup> {
    groups
        .into_iter()
        .map(|robots| msg::RobotGroup { robots })
        .collect()
}

/// The most pressing finding is the message. Any others come first among the values.
pub(super) fn status(row: &Row) -> Status {
    let mut messages = row.messages();
    let status = Status::new(row.name, row.level(), messages.next().unwrap_or_default());
    let others: Vec<String> = messages.collect();
    let also = (!others.is_empty()).then(|| ("also", others.join(". ")));
    let values = also.iter().chain(&row.values);
    values.fold(status, |status, (key, value)| status.with(*key, value))
}
