//! The three tests, what goes wrong in each, and how fragile the answer is.

use leader_selection::analysis::{SourceComponent, Stall};
use leader_selection::text::counted;

use super::page::{Page, some};
use crate::findings::Findings;

pub fn add(page: &mut Page, findings: &Findings) {
    page.gap();
    symmetry(page, findings);
    nominal(page, findings);
    strong(page, findings);
    if findings.satisfied {
        fragility(page, findings);
    }
}

fn symmetry(page: &mut Page, findings: &Findings) {
    let check = &findings.check;
    if check.symmetry {
        let reason = "every source has a leader, and no two robots look alike";
        return page.row("Symmetry", &format!("holds: {reason}"));
    }
    let shared = check.cells.iter().filter(|cell| cell.len() > 1);
    let faults = [
        (check.leaderless_sources.len(), "leaderless source"),
        (shared.clone().count(), "shared cell"),
    ];
    let faults = faults.into_iter().filter(|&(count, _)| count > 0);
    let faults = some(faults.map(|(count, noun)| counted(count, noun)));
    page.row("Symmetry", &format!("fails: {faults}"));
    let sources = check.leaderless_sources.iter();
    page.details(sources.map(|source| leaderless(findings, source)));
    page.details(shared.map(|cell| format!("{} share a cell", some(findings.ids(cell)))));
}

fn leaderless(findings: &Findings, source: &SourceComponent) -> String {
    let robots = some(findings.ids(&source.robots));
    match source.layer {
        Some(layer) => format!("no leader reaches {robots} in layer {}", layer + 1),
        None => format!("no leader reaches {robots}"),
    }
}

fn nominal(page: &mut Page, findings: &Findings) {
    let check = &findings.check;
    let cause = findings.not_computed().unwrap_or_default();
    let Some(rank) = check.nominal_rank else {
        return page.row("Nominal", &format!("not computed: {cause}"));
    };
    let figure = format!("rank {rank} of {}", check.states);
    let text = match check.margin {
        _ if rank < check.states => format!("fails: {figure}"),
        Some(margin) if check.nominal => format!("holds: {figure}, margin {margin:.1e}"),
        Some(margin) => {
            let threshold = check.margin_threshold;
            format!("fails: {figure}, but margin {margin:.1e} is not above {threshold:.0e}")
        }
        None => format!("{figure}, margin not computed: {cause}"),
    };
    page.row("Nominal", &text);
}

fn strong(page: &mut Page, findings: &Findings) {
    let check = &findings.check;
    let outcome = if check.strong { "holds" } else { "not proven" };
    let (forced, states) = (check.forced_states, counted(check.states, "state"));
    page.row(
        "Strong",
        &format!("{outcome}: forcing reaches {forced} of {states}"),
    );
    if check.rests_on_promises {
        page.row("", "this rests on promises that weights stay invertible");
    }
    if !check.strong {
        let unforced = some(findings.ids(&check.unforced));
        page.row("", &format!("not forced: {unforced}"));
        page.details(check.stalls.iter().map(|stall| stalled(findings, stall)));
    }
}

fn stalled(findings: &Findings, stall: &Stall) -> String {
    let robot = findings.network.id(stall.robot);
    match findings.ids(&stall.unforced_listeners)[..] {
        [only] => format!("stalls at {robot}: its weight to {only} may be singular"),
        ref several => format!(
            "stalls at {robot}, whose unforced listeners are {}",
            some(several)
        ),
    }
}

fn fragility(page: &mut Page, findings: &Findings) {
    let found = match &findings.fragility {
        Ok(found) => found,
        Err(cause) => return page.row("Fragility", &format!("not computed: {cause}")),
    };
    let (network, guarantee) = (&findings.network, findings.guarantee);
    if found.links.is_empty() && found.robots.is_empty() {
        let text = format!("`{guarantee}` survives the loss of any one link or robot");
        return page.row("Fragility", &text);
    }
    let text = format!("`{guarantee}` breaks with the loss of any one of these");
    page.row("Fragility", &text);
    let links = found.links.iter();
    let links = links.map(|&(from, to)| format!("{} -> {}", network.id(from), network.id(to)));
    let kinds = [
        (found.links.len(), "link", some(links)),
        (
            found.robots.len(),
            "robot",
            some(findings.ids(&found.robots)),
        ),
    ];
    for (count, noun, names) in kinds.into_iter().filter(|kind| kind.0 > 0) {
        page.row("", &format!("{}: {names}", counted(count, noun)));
    }
}
