//! The three tests, what goes wrong in each, and how fragile the answer is.

use leader_selection::analysis::{SourceComponent, Stall};
use leader_selection::text::counted;

use super::page::{Page, some};
use crate::findings::Findings;

pub fn add(page: &mut Page, findings: &Findings) {
    page.gap();
    strong(page, findings);
    nominal(page, findings);
    symmetry(page, findings);
    if findings.satisfied {
        fragility(page, findings);
    }
}

fn symmetry(page: &mut Page, findings: &Findings) {
    let check = &findings.check;
    if check.symmetry {
        return page.row(
            "Layout",
            "a leader reaches every robot, and no two robots look alike",
        );
    }
    page.row("Layout", "the leaders do not single out every robot");
    let alike = check.cells.iter().filter(|cell| cell.len() > 1);
    let sources = check.leaderless_sources.iter();
    page.details(sources.map(|source| leaderless(findings, source)));
    page.details(alike.map(|cell| format!("{} look alike", some(findings.ids(cell)))));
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
        return page.row("Weights", &format!("not computed: {cause}"));
    };
    let figure = format!(
        "the given ones have controllability rank {rank} of {}",
        check.states
    );
    let text = match check.margin {
        _ if rank < check.states => format!("{figure}, which falls short"),
        Some(margin) if check.nominal => format!("{figure}, at {margin:.1e} from uncontrollable"),
        Some(margin) => {
            let threshold = check.margin_threshold;
            format!(
                "{figure}, but at {margin:.1e} from uncontrollable, which is not above {threshold:.0e}"
            )
        }
        None => format!("{figure}, distance from uncontrollable not computed: {cause}"),
    };
    page.row("Weights", &text);
}

fn strong(page: &mut Page, findings: &Findings) {
    let check = &findings.check;
    let outcome = if check.strong {
        "complete"
    } else {
        "incomplete"
    };
    let (forced, states) = (check.forced_states, counted(check.states, "state"));
    page.row(
        "Proof",
        &format!("{outcome}: covers {forced} of {states}, for link weights of any size"),
    );
    if check.rests_on_promises {
        page.row("", "this rests on promises that weights stay invertible");
    }
    if !check.strong {
        let unforced = some(findings.ids(&check.unforced));
        page.row("", &format!("not covered: {unforced}"));
        page.details(check.stalls.iter().map(|stall| stalled(findings, stall)));
    }
}

fn stalled(findings: &Findings, stall: &Stall) -> String {
    let robot = findings.network.id(stall.robot);
    match findings.ids(&stall.unforced_listeners)[..] {
        [only] => format!("stops at {robot}: its weight to {only} may be singular"),
        ref several => format!(
            "stops at {robot}, because these all follow it: {}",
            some(several)
        ),
    }
}

fn fragility(page: &mut Page, findings: &Findings) {
    let found = match &findings.fragility {
        Ok(found) => found,
        Err(cause) => return page.row("Fragility", &format!("not computed: {cause}")),
    };
    let network = &findings.network;
    if found.links.is_empty() && found.robots.is_empty() {
        return page.row(
            "Fragility",
            "the goal survives the loss of any one link or robot",
        );
    }
    page.row(
        "Fragility",
        "the goal fails with the loss of any one of these",
    );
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
