//! Is the fleet controllable, and is that proven?

use std::time::Duration;

use super::{Finding, Level, NAMED_IN_VALUE, Row, View, few_ids, many_ids, yes_or_no};
use crate::analysis::{Guarantee, Verdict};
use crate::fleet::inspect::Inspection;
use crate::fleet::solution::Solution;
use crate::fleet::topology::WhyUnknown;
use crate::text::{clauses, list};

const LINKS_IN_MESSAGE: usize = 3;
const GROUPS_IN_VALUE: usize = 10;
/// A claim about a past topology is not shown as OK for longer than this.
const OUT_OF_DATE_AFTER: Duration = Duration::from_secs(1);

pub(super) fn row(fleet: &View) -> Row {
    let mut row = Row::new("controllability");
    if fleet.report_standby(&mut row) {
        return row;
    }
    let present = fleet.solver.published.present();
    let Some(solution) = present.filter(|solution| solution.network().robot_count() > 0) else {
        row.report(Finding::NotChecked, "there is no assignment");
        return row;
    };
    // Prefer the last full inspection to a newer one of the structure, which has no rank. On a
    // fleet that keeps changing, the operator would otherwise never see that the rank falls short.
    let inspector = fleet.solver.inspector;
    let inspection = inspector.latest_full().or(inspector.latest());

    report_obstacles(&mut row, solution);
    if row.findings.is_empty() {
        report_verdict(&mut row, solution, inspection);
    }
    if let Some(age) = fleet.stale_for.filter(|&age| age >= OUT_OF_DATE_AFTER) {
        row.findings
            .retain(|(finding, _)| finding.level() > Level::Ok);
        let detail = format!("the assignment has been stale for {} s", age.as_secs());
        row.report(Finding::OutOfDate, detail);
    }
    row.value("guarantee", solution.requested);
    row.value("satisfied", yes_or_no(solution.is_satisfied()));
    row.value("out of reach", many_ids(solution.out_of_reach()));
    row.value(
        "not reporting",
        list(unheard_links(solution), NAMED_IN_VALUE),
    );
    if let Some(inspection) = inspection {
        describe(&mut row, inspection);
    }
    row
}

fn report_obstacles(row: &mut Row, solution: &Solution) {
    if let Some(refusal) = &solution.nominal_refusal {
        row.report(Finding::NominalRefused, refusal.to_string());
    } else if !solution.selection.satisfied {
        let robots = few_ids(solution.out_of_reach());
        let detail = format!("{robots}, even with every allowed leader");
        row.report(Finding::OutOfReach, detail);
    }
    if !solution.topology.unknown_links.is_empty() {
        let unknown_links = solution.topology.unknown_links.iter().map(|&(robot, why)| {
            let id = solution.network().id(robot);
            match why {
                WhyUnknown::ReportRefused => format!("the last report of {id} was refused"),
                WhyUnknown::ReceiptsStopped => format!("no receipt comes from {id}"),
            }
        });
        row.report(Finding::LinksUnknown, list(unknown_links, LINKS_IN_MESSAGE));
    }
    if !solution.topology.unheard.is_empty() {
        row.report(
            Finding::UnheardNeighbor,
            list(unheard_links(solution), LINKS_IN_MESSAGE),
        );
    }
}

fn unheard_links(solution: &Solution) -> impl Iterator<Item = String> {
    solution.topology.unheard.iter().map(|link| {
        let listener = solution.network().id(link.listener);
        format!("{listener} hears {}", link.speaker)
    })
}

/// Meeting `strong` or `nominal` proves controllability. Meeting `symmetry` does not, so there the
/// verdict comes from the inspection.
fn report_verdict(row: &mut Row, solution: &Solution, inspection: Option<&Inspection>) {
    let inspection = inspection.filter(|inspection| inspection.solution.is_satisfied());
    let is_current = inspection.is_some_and(|inspection| inspection.solution.is_same_as(solution));
    let (finding, detail) = match (solution.requested, inspection) {
        (Guarantee::Strong, _) => proven(solution.selection.rests_on_promises),
        (_, Some(inspection)) if is_current => judge(inspection),
        (Guarantee::Nominal, _) => nominal(),
        (_, Some(inspection)) => {
            let (finding, detail) = judge(inspection);
            let earlier = &inspection.solution;
            match finding.level() {
                // That an earlier topology was controllable says nothing about this one.
                Level::Ok => (Finding::NotChecked, format!("{earlier} was controllable")),
                _ => (finding, format!("{detail} ({earlier})")),
            }
        }
        (_, None) => (Finding::NotChecked, "the rank is being computed".to_owned()),
    };
    row.report(finding, detail);
}

fn judge(inspection: &Inspection) -> (Finding, String) {
    let (check, states) = (&inspection.check, inspection.check.states);
    match (inspection.verdict(), check.nominal_rank) {
        (Verdict::Proven, _) => proven(check.rests_on_promises),
        (Verdict::Nominal, _) => nominal(),
        (Verdict::NearlyUncontrollable, _) => {
            let detail = format!("the margin is {}", margin(inspection));
            (Finding::NearlyUncontrollable, detail)
        }
        (Verdict::Uncontrollable, Some(rank)) => {
            let detail = format!("the rank is {rank} of {states}");
            (Finding::Uncontrollable, detail)
        }
        _ => {
            let detail = format!("forcing reaches {} of {states} states", check.forced_states);
            (Finding::NotProven, detail)
        }
    }
}

fn proven(rests_on_promises: bool) -> (Finding, String) {
    let detail = match rests_on_promises {
        true => "with every admissible weight, if promises are kept",
        false => "with every admissible weight",
    };
    (Finding::Proven, detail.to_owned())
}

fn nominal() -> (Finding, String) {
    (Finding::Nominal, "with the reported weights".to_owned())
}

fn margin(inspection: &Inspection) -> String {
    match inspection.check.margin {
        Some(margin) => format!("{margin:.2e}"),
        None => not_computed(inspection),
    }
}

fn not_computed(inspection: &Inspection) -> String {
    let cause = inspection.not_computed().unwrap_or_default();
    format!("not computed: {cause}")
}

fn describe(row: &mut Row, inspection: &Inspection) {
    let (solution, check) = (&inspection.solution, &inspection.check);
    let (topology, network) = (&solution.topology, solution.network());
    let of_states = |count: usize| format!("{count} of {}", check.states);
    let shared = check.cells.iter().filter(|cell| cell.len() > 1);
    let shared = shared.map(|cell| few_ids(topology.ids(cell)));

    row.value("figures below are of", solution);
    let rank = check.nominal_rank.map(of_states);
    row.value("rank", rank.unwrap_or_else(|| not_computed(inspection)));
    row.value("margin", margin(inspection));
    if topology.is_known() {
        row.value("forced states", of_states(check.forced_states));
        row.value("unforced robots", many_ids(topology.ids(&check.unforced)));
    }
    row.value("robots sharing a cell", clauses(shared, GROUPS_IN_VALUE));

    let Some(fragility) = &inspection.fragility else {
        row.value("critical links", "not computed");
        return row.value("critical robots", "not computed");
    };
    let links = fragility.links.iter();
    let links = links.map(|&(from, to)| format!("{} hears {}", network.id(to), network.id(from)));
    row.value("critical links", list(links, GROUPS_IN_VALUE));
    row.value("critical robots", many_ids(topology.ids(&fragility.robots)));
}
