//! The answers, in words for a person.

mod budget;
mod evidence;
mod page;

pub use budget::{rate, tradeoff};
use leader_selection::analysis::{Guarantee, Verdict};
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::{Reason, Selection};
use leader_selection::text::{counted, list};
pub use page::some;
use page::{Page, many};

use crate::budget::Budget;
use crate::check::Fix;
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

pub fn checked(findings: &Findings, fix: Option<&Fix>) -> String {
    let mut page = opening(findings, None);
    match fix {
        Some(fix) => fix_rows(&mut page, findings, fix),
        None if findings.satisfied => {}
        None => page.row("To fix", SKIPPED),
    }
    evidence::add(&mut page, findings);
    page.finish()
}

/// The answer in one line.
pub fn caption(findings: &Findings) -> String {
    let leaders = counted(findings.leaders.len(), "leader");
    format!("{leaders}: {}", verdict(findings))
}

/// Completes "the network is".
fn verdict(findings: &Findings) -> &'static str {
    match findings.verdict() {
        Verdict::Proven => "proven controllable, for link weights of any size",
        Verdict::Nominal => "controllable with these link weights, not proven for others",
        Verdict::NearlyUncontrollable => "within rounding of uncontrollable",
        Verdict::Uncontrollable => "uncontrollable: some formations cannot be reached",
        _ => "not proven controllable",
    }
}

/// What `--guarantee` asked for, and whether it holds. The exit code depends on this.
fn goal(findings: &Findings) -> String {
    let goal = match findings.guarantee {
        Guarantee::Symmetry => "tell every robot apart, which alone proves nothing",
        Guarantee::Nominal => "steer every robot with these link weights",
        _ => "provably steer every robot, for link weights of any size",
    };
    let outcome = if findings.satisfied { "met" } else { "not met" };
    format!("{outcome}: {goal}")
}

fn opening(findings: &Findings, budget: Option<&Budget>) -> Page {
    let network = &findings.network;
    let style = match findings.verdict() {
        Verdict::Proven | Verdict::Nominal if findings.satisfied => GOOD,
        Verdict::NotProven if findings.satisfied => DOUBTFUL,
        _ => BAD,
    };
    let mut page = Page::default();
    if findings.interrupted {
        page.headline(DOUBTFUL, INTERRUPTED);
    }
    let verdict = verdict(findings);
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
    page.row("Goal", &goal(findings));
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
        format!("{size}, of which some may be redundant; any set needs at least {bound}")
    }
}

fn fix_rows(page: &mut Page, findings: &Findings, fix: &Fix) {
    if fix.satisfied {
        page.row("To fix", &format!("add {}", in_order(findings, &fix.add)));
        if !fix.remove.is_empty() {
            let robots = in_order(findings, &fix.remove);
            page.row("", &format!("and remove those that may not lead: {robots}"));
        }
    }
    out_of_reach(page, findings, &fix.out_of_reach);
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
