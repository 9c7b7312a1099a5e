//! The answers, in words for a person.

mod budget;
mod evidence;
mod page;

pub use budget::{rate, tradeoff};
use leader_selection::analysis::Verdict;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::{Reason, Selection};
use leader_selection::text::{counted, list};
pub use page::some;
use page::{Page, many};

use crate::budget::Budget;
use crate::check::Mend;
use crate::findings::{Findings, SKIPPED};
use crate::output::{BAD, DOUBTFUL, GOOD};

const INTERRUPTED: &str = "Interrupted: this is the best answer so far.";
const MOST_PER_REASON: usize = 30;

pub fn selected(findings: &Findings, selection: &Selection, budget: Option<&Budget>) -> String {
    let mut page = opening(findings, budget);
    reasons(&mut page, findings, selection);
    if selection.satisfied {
        page.row("Size", &size(selection));
    }
    out_of_reach(&mut page, findings, &selection.out_of_reach);
    page.row("Algorithm", selection.algorithm.name());
    if let Some(budget) = budget {
        budget::rows(&mut page, budget);
    }
    evidence::add(&mut page, findings);
    page.finish()
}

pub fn checked(findings: &Findings, mend: Option<&Mend>) -> String {
    let mut page = opening(findings, None);
    match mend {
        Some(mend) => mending(&mut page, findings, mend),
        None if findings.satisfied => {}
        None => page.row("To mend", SKIPPED),
    }
    evidence::add(&mut page, findings);
    page.finish()
}

/// The answer in one line.
pub fn caption(findings: &Findings) -> String {
    format!(
        "{}, {} {}: {}",
        counted(findings.leaders.len(), "leader"),
        findings.guarantee,
        outcome(findings),
        findings.verdict()
    )
}

fn outcome(findings: &Findings) -> &'static str {
    match findings.satisfied {
        true => "holds",
        false => "does not hold",
    }
}

fn opening(findings: &Findings, budget: Option<&Budget>) -> Page {
    let (network, verdict) = (&findings.network, findings.verdict());
    let style = match verdict {
        Verdict::Proven | Verdict::Nominal if findings.satisfied => GOOD,
        Verdict::NotProven if findings.satisfied => DOUBTFUL,
        _ => BAD,
    };
    let mut page = Page::default();
    if findings.interrupted {
        page.headline(DOUBTFUL, INTERRUPTED);
    }
    let (guarantee, outcome) = (findings.guarantee, outcome(findings));
    page.headline(style, &format!("The guarantee `{guarantee}` {outcome}."));
    page.headline(
        style,
        &format!("With these leaders the network is {verdict}."),
    );
    if let Some(budget) = budget {
        budget::headline(&mut page, budget);
    }
    page.gap();
    page.row(
        "Network",
        &sizes(budget.map_or(network, |budget| &budget.whole)),
    );
    page.row("Leaders", &in_order(findings, &findings.leaders));
    page
}

fn sizes(network: &Network) -> String {
    let sizes = [
        counted(network.robot_count(), "robot"),
        counted(network.link_count(), "one-way link"),
        counted(network.state_count(), "state"),
    ];
    sizes.join(", ")
}

fn in_order(findings: &Findings, robots: &[RobotIndex]) -> String {
    let mut robots = robots.to_vec();
    robots.sort_unstable();
    many(findings.ids(&robots))
}

fn reasons(page: &mut Page, findings: &Findings, selection: &Selection) {
    let mut groups: Vec<(Reason, Vec<RobotIndex>)> = Vec::new();
    for leader in &selection.leaders {
        match groups.iter_mut().find(|group| group.0 == leader.reason) {
            Some((_, robots)) => robots.push(leader.robot),
            None => groups.push((leader.reason, vec![leader.robot])),
        }
    }
    for (place, (reason, robots)) in groups.iter_mut().enumerate() {
        let label = if place == 0 { "Why" } else { "" };
        robots.sort_unstable();
        let robots = list(findings.ids(robots), MOST_PER_REASON);
        page.row(label, &format!("{reason}: {robots}"));
    }
}

fn size(selection: &Selection) -> String {
    let (size, bound) = (
        counted(selection.leaders.len(), "leader"),
        selection.lower_bound,
    );
    if selection.proven_minimum {
        format!("{size}, the proven minimum")
    } else if selection.minimal {
        format!("{size}, and none can be dropped; any set needs at least {bound}")
    } else {
        format!("{size}, of which some may be needless; any set needs at least {bound}")
    }
}

fn mending(page: &mut Page, findings: &Findings, mend: &Mend) {
    if mend.satisfied {
        page.row("To mend", &format!("add {}", in_order(findings, &mend.add)));
        if !mend.remove.is_empty() {
            let robots = in_order(findings, &mend.remove);
            page.row("", &format!("and remove those that may not lead: {robots}"));
        }
    }
    out_of_reach(page, findings, &mend.out_of_reach);
}

fn out_of_reach(page: &mut Page, findings: &Findings, robots: &[RobotIndex]) {
    if !robots.is_empty() {
        let robots = in_order(findings, robots);
        page.row(
            "Roles",
            &format!("out of reach even if everyone leads who may: {robots}"),
        );
    }
}
