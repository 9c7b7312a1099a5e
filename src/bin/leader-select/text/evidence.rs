//! The three tests, what goes wrong in each, and which single losses would break the goal.

use leader_selection::analysis::{SourceComponent, Stall};
use leader_selection::text::counted;

use super::page::{Page, first_few, some};
use crate::findings::Findings;

pub fn add(page: &mut Page, findings: &Findings) {
    page.gap();
    page.rows("Proof", strong(findings));
    page.row("Weights", nominal(findings));
    page.rows("Layout", symmetry(findings));
    if findings.satisfied {
        page.rows("Fragility", fragility(findings));
    }
}

fn strong(findings: &Findings) -> Vec<String> {
    let check = &findings.check;
    let outcome = match check.strong {
        true => "complete",
        false => "incomplete",
    };
    let (forced, states) = (check.forced_states, counted(check.states, "state"));
    let summary = format!("{outcome}: covers {forced} of {states}, for link weights of any size");
    let mut rows = vec![summary];
    if check.rests_on_promises {
        rows.push("this rests on promises that weights stay invertible".to_owned());
    }
    let stalled = |stall: &Stall| {
        let robot = findings.network.id(stall.robot);
        let listeners = findings.ids(&stall.unforced_listeners);
        match (&listeners[..], some(&listeners)) {
            ([only], _) => format!("stops at {robot}: its weight to {only} may be singular"),
            (_, several) => format!("stops at {robot}, because these all follow it: {several}"),
        }
    };
    if !check.strong {
        let unforced = some(findings.ids(&check.unforced));
        rows.push(format!("not covered: {unforced}"));
        rows.extend(first_few(check.stalls.iter().map(stalled)));
    }
    rows
}

fn nominal(findings: &Findings) -> String {
    let (check, cause) = (&findings.check, findings.not_computed().unwrap_or_default());
    let (states, threshold) = (check.states, check.margin_threshold);
    let Some(rank) = check.nominal_rank else {
        return format!("not computed: {cause}");
    };
    let remark = match check.margin {
        _ if rank < states => "which falls short".to_owned(),
        Some(margin) if check.nominal => format!("at {margin:.1e} from uncontrollable"),
        Some(margin) => {
            format!("but at {margin:.1e} from uncontrollable, which is not above {threshold:.0e}")
        }
        None => format!("distance from uncontrollable not computed: {cause}"),
    };
    format!("the given ones have controllability rank {rank} of {states}, {remark}")
}

fn symmetry(findings: &Findings) -> Vec<String> {
    let check = &findings.check;
    if check.symmetry {
        return vec!["a leader reaches every robot, and no two robots look alike".to_owned()];
    }
    let leaderless = |source: &SourceComponent| {
        let robots = some(findings.ids(&source.robots));
        match source.layer {
            Some(layer) => format!("no leader reaches {robots} in layer {}", layer + 1),
            None => format!("no leader reaches {robots}"),
        }
    };
    let shared = check.cells.iter().filter(|cell| cell.len() > 1);
    let alike = shared.map(|cell| format!("{} look alike", some(findings.ids(cell))));
    let mut rows = vec!["the leaders do not single out every robot".to_owned()];
    rows.extend(first_few(check.leaderless_sources.iter().map(leaderless)));
    rows.extend(first_few(alike));
    rows
}

fn fragility(findings: &Findings) -> Vec<String> {
    let (links, robots) = match &findings.fragility {
        Ok(found) => (&found.links, findings.ids(&found.robots)),
        Err(cause) => return vec![format!("not computed: {cause}")],
    };
    if links.is_empty() && robots.is_empty() {
        return vec!["the goal survives the loss of any one link or robot".to_owned()];
    }
    let mut rows = vec!["the goal fails with the loss of any one of these".to_owned()];
    let mut list = |count, noun, names| {
        rows.extend((count > 0).then(|| format!("{}: {names}", counted(count, noun))));
    };
    let id = |robot| findings.network.id(robot);
    let arrow = |&(from, to)| format!("{} -> {}", id(from), id(to));
    list(links.len(), "link", some(links.iter().map(arrow)));
    list(robots.len(), "robot", some(robots));
    rows
}
