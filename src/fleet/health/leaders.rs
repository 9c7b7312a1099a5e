//! Who leads, and why?

use std::time::Duration;

use super::{Finding, Row, View, budget, few_ids, many_ids, yes_or_no};
use crate::analysis::Guarantee;
use crate::fleet::Assignment;
use crate::selection::Reason;

/// How long a solve may take before the operator is told.
const SLOW_SOLVE: Duration = Duration::from_secs(1);

pub(super) fn row(fleet: &View) -> Row {
    let mut row = Row::new("leaders");
    if fleet.report_standby(&mut row) {
        return row;
    }
    let solving = fleet.solver.scheduler.solving_for(fleet.clock);
    if let Some(solving) = solving.filter(|&solving| solving >= SLOW_SOLVE) {
        let detail = format!("{} s so far, so the assignment is stale", solving.as_secs());
        row.report(Finding::SlowSolve, detail);
    }
    let has_robots = |assignment: &&Assignment| assignment.robot_count() > 0;
    let Some(assignment) = fleet.assignment.as_ref().filter(has_robots) else {
        let detail = match (fleet.roster.is_empty(), fleet.roster.is_starting_up()) {
            (true, _) => "waiting for a robot",
            (false, true) => "gathering the first reports",
            (false, false) if fleet.standby.is_active() => "solving",
            (false, false) => "listening for another selector",
        };
        row.report(Finding::NoLeaders, detail);
        return row;
    };
    if everyone_has_to_lead(fleet, assignment) {
        let advice = match assignment.guarantee {
            Guarantee::Strong => "if the weights are singular, as bearings are, use nominal",
            _ => "check the weights and the roles",
        };
        row.report(Finding::EveryoneLeads, advice);
    }
    let (leaders, robots) = (assignment.leaders.len(), assignment.robot_count());
    let detail = format!("{} ({leaders} of {robots})", few_ids(&assignment.leaders));
    row.report(Finding::Leading, detail);
    describe(&mut row, fleet, assignment);
    budget::describe(&mut row, fleet);
    row
}

/// Whether the guarantee itself makes every robot of a connected fleet lead. That is not so if
/// each has the fixed role `leader`, or if some are about to be demoted.
fn everyone_has_to_lead(fleet: &View, assignment: &Assignment) -> bool {
    let was_so_when_inspected = fleet.solver.inspector.latest().is_some_and(|inspection| {
        let solution = &inspection.solution;
        inspection.is_connected && solution.leaders.len() == solution.network().robot_count()
    });
    let is_chosen = |&reason| reason != Reason::Role;
    was_so_when_inspected
        && assignment.followers.is_empty()
        && assignment.leaders.len() > 1
        && assignment.reasons.iter().any(is_chosen)
        && fleet.solver.reviewer.redundant().len() == 0
        && fleet.solver.proposer.proposed_size().is_none()
}

fn describe(row: &mut Row, fleet: &View, assignment: &Assignment) {
    let reasons = assignment.leaders.iter().zip(&assignment.reasons);
    let reasons = reasons.map(|(id, reason)| format!("{id} ({})", reason.name()));
    let established = |claim: bool| if claim { "yes" } else { "not established" };
    let solver = &fleet.solver;
    let redundant = many_ids(solver.reviewer.redundant());
    let switch = match solver.proposer.proposed_size() {
        Some(size) => format!("to {size} leading"),
        None => "none".to_owned(),
    };
    let solve_time = solver.published.present().map(|it| it.solve_time);
    let milliseconds = solve_time.unwrap_or_default().as_secs_f64() * 1e3;

    row.value("leaders", many_ids(reasons));
    row.value("last promoted", many_ids(&assignment.promoted));
    row.value("last demoted", many_ids(&assignment.demoted));
    row.value("needless, soon demoted", redundant);
    row.value("pending switch", switch);
    row.value("minimal", established(assignment.minimal));
    row.value("minimum", established(assignment.proven_minimum));
    row.value("lower bound", assignment.lower_bound);
    row.value("algorithm", assignment.algorithm);
    row.value("solve time", format!("{milliseconds:.3} ms"));
    row.value("revision", assignment.revision);
    row.value("topology revision", assignment.topology_revision);
    row.value("stale", yes_or_no(assignment.stale));
}
