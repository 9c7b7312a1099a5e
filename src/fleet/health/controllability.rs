//! Is the fleet controllable, and is that proven?

use std::time::Duration;

use super::{Finding, Level, NAMED_IN_VALUE, Row, View, few_ids, many_ids, yes_or_no};
use crate::analysis::{Guarantee, Verdict};
use crate::fleet::answer::Answer;
use crate::fleet::inspect::Inspection;
use crate::fleet::topology::Doubt;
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
    let Some(answer) = fleet
        .solver
        .published()
        .present()
        .filter(|answer| answer.network().robot_count() > 0)
    else {
        row.report(Finding::NotChecked, "there is no assignment");
        return row;
    };
    // Prefer the last full inspection to a newer outline. An outline has no rank, so on a fleet that
    // keeps changing the operator would never see that the rank falls short.
    let inspector = fleet.solver.inspector();
    let inspection = inspector.latest_full().or(inspector.latest());

    report_obstacles(&mut row, answer);
    if row.findings.is_empty() {
        report_verdict(&mut row, answer, inspection);
    }
    if let Some(age) = fleet.stale_for.filter(|&age| age >= OUT_OF_DATE_AFTER) {
        row.findings
            .retain(|(finding, _)| finding.level() > Level::Ok);
        let detail = format!("the assignment has been stale for {} s", age.as_secs());
        row.report(Finding::OutOfDate, detail);
    }
    row.value("guarantee", answer.asked);
    row.value("satisfied", yes_or_no(answer.is_satisfied()));
    row.value(
        "out of reach",
        many_ids(answer.topology.ids(answer.out_of_reach())),
    );
    row.value("not reporting", list(unheard_links(answer), NAMED_IN_VALUE));
    if let Some(inspection) = inspection {
        describe(&mut row, inspection);
    }
    row
}

fn report_obstacles(row: &mut Row, answer: &Answer) {
    if let Some(refusal) = &answer.refused {
        row.report(Finding::NominalRefused, refusal.to_string());
    } else if !answer.selection.satisfied {
        let robots = few_ids(answer.topology.ids(answer.out_of_reach()));
        let detail = format!("{robots}, even with every allowed leader");
        row.report(Finding::OutOfReach, detail);
    }
    if !answer.topology.doubts.is_empty() {
        let doubts = answer.topology.doubts.iter().map(|&(robot, doubt)| {
            let id = answer.network().id(robot);
            match doubt {
                Doubt::ReportRefused => format!("the last report of {id} was refused"),
                Doubt::ReceiptsStopped => format!("no receipt comes from {id}"),
            }
        });
        row.report(Finding::LinksUnknown, list(doubts, LINKS_IN_MESSAGE));
    }
    if !answer.topology.unheard.is_empty() {
        row.report(
            Finding::UnheardNeighbor,
            list(unheard_links(answer), LINKS_IN_MESSAGE),
        );
    }
}

fn unheard_links(answer: &Answer) -> impl Iterator<Item = String> {
    answer.topology.unheard.iter().map(|link| {
        format!(
            "{} hears {}",
            answer.network().id(link.listener),
            link.speaker
        )
    })
}

/// Meeting `strong` or `nominal` proves controllability. Meeting `symmetry` does not, so there the
/// verdict comes from the inspection.
fn report_verdict(row: &mut Row, answer: &Answer, inspection: Option<&Inspection>) {
    let inspection = inspection.filter(|inspection| inspection.answer.is_satisfied());
    let is_current = inspection.is_some_and(|inspection| inspection.answer.is_same_as(answer));
    let (finding, detail) = match (answer.asked, inspection) {
        (Guarantee::Strong, _) => proven(answer.selection.rests_on_promises),
        (_, Some(inspection)) if is_current => judge(inspection),
        (Guarantee::Nominal, _) => nominal(),
        (_, Some(inspection)) => {
            let (finding, detail) = judge(inspection);
            let earlier = &inspection.answer;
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
    let check = &inspection.check;
    match (inspection.verdict(), check.nominal_rank) {
        (Verdict::Proven, _) => proven(check.rests_on_promises),
        (Verdict::Nominal, _) => nominal(),
        (Verdict::NearlyUncontrollable, _) => (
            Finding::NearlyUncontrollable,
            format!("the margin is {}", margin(inspection)),
        ),
        (Verdict::Uncontrollable, Some(rank)) => (
            Finding::Uncontrollable,
            format!("the rank is {rank} of {}", check.states),
        ),
        _ => (
            Finding::NotProven,
            format!(
                "forcing reaches {} of {} states",
                check.forced_states, check.states
            ),
        ),
    }
}

fn proven(rests_on_promises: bool) -> (Finding, String) {
    let condition = if rests_on_promises {
        ", if promises are kept"
    } else {
        ""
    };
    (
        Finding::Proven,
        format!("with every admissible weight{condition}"),
    )
}

fn nominal() -> (Finding, String) {
    (Finding::Nominal, "with the reported weights".to_owned())
}

fn margin(inspection: &Inspection) -> String {
    let margin = inspection.check.margin;
    margin.map_or_else(
        || not_computed(inspection),
        |margin| format!("{margin:.2e}"),
    )
}

fn not_computed(inspection: &Inspection) -> String {
    format!(
        "not computed: {}",
        inspection.not_computed().unwrap_or_default()
    )
}

fn describe(row: &mut Row, inspection: &Inspection) {
    let (answer, check) = (&inspection.answer, &inspection.check);
    let (topology, network) = (&answer.topology, answer.network());
    let of_states = |count: usize| format!("{count} of {}", check.states);
    let shared = check.cells.iter().filter(|cell| cell.len() > 1);
    let shared = shared.map(|cell| few_ids(topology.ids(cell)));

    row.value("figures below are of", answer);
    row.value(
        "rank",
        check
            .nominal_rank
            .map_or_else(|| not_computed(inspection), of_states),
    );
    row.value("margin", margin(inspection));
    if topology.is_known() {
        row.value("forced states", of_states(check.forced_states));
        row.value("unforced robots", many_ids(topology.ids(&check.unforced)));
    }
    row.value("robots sharing a cell", clauses(shared, GROUPS_IN_VALUE));

    let (links, robots) = match &inspection.fragility {
        Some(fragility) => {
            let links = fragility.links.iter();
            let links =
                links.map(|&(from, to)| format!("{} hears {}", network.id(to), network.id(from)));
            (
                list(links, GROUPS_IN_VALUE),
                many_ids(topology.ids(&fragility.robots)),
            )
        }
        None => ("not computed".to_owned(), "not computed".to_owned()),
    };
    row.value("critical links", links);
    row.value("critical robots", robots);
}
