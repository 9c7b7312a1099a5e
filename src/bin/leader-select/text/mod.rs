//! The results, in words for a person.

mod budget;
mod evidence;
mod page;

pub use budget::{rate, tradeoff};
use itertools::Itertools;
use leader_selection::analysis::{Guarantee, Verdict};
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Selection;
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
    page.rows("Why", reasons(findings, selection));
    if selection.satisfied {
        page.row("Size", size(selection));
    }
    page.rows("Roles", out_of_reach(findings, &selection.out_of_reach));
    page.row("Algorithm", selection.algorithm.name());
    if let Some(budget) = budget {
        budget::rows(&mut page, budget);
    }
    evidence::add(&mut page, findings);
    page.0
}

pub fn checked(findings: &Findings, fix: Option<&Fix>) -> String {
    let mut page = opening(findings, None);
    match fix {
        Some(fix) => {
            page.rows("To fix", changes(findings, fix));
            page.rows("Roles", out_of_reach(findings, &fix.out_of_reach));
        }
        None if findings.satisfied => {}
        None => page.row("To fix", SKIPPED),
    }
    evidence::add(&mut page, findings);
    page.0
}

/// The result in one line.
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
    let summary = format!("With these leaders the network is {}.", verdict(findings));
    page.headline(style, summary);
    if let Some(budget) = budget {
        budget::headline(&mut page, budget);
    }
    page.gap();
    page.row("Network", sizes(budget.map_or(network, |it| it.whole)));
    page.row("Goal", goal(findings));
    page.row("Leaders", in_order(findings, &findings.leaders));
    page
}

fn sizes(network: &Network) -> String {
    let robots = counted(network.robot_count(), "robot");
    let links = counted(network.link_count(), "one-way link");
    let states = counted(network.state_count(), "state");
    format!("{robots}, {links}, {states}")
}

fn in_order(findings: &Findings, robots: &[RobotIndex]) -> String {
    many(robots.iter().sorted().map(|&it| findings.network.id(it)))
}

/// A row for each reason, in order of its first leader.
fn reasons(findings: &Findings, selection: &Selection) -> impl Iterator<Item = String> {
    let leaders = selection.leaders.iter();
    let reasons = leaders.clone().map(|leader| leader.reason);
    reasons.unique_by(|it| it.name()).map(move |reason| {
        let with_reason = leaders.clone().filter(|leader| leader.reason == reason);
        let robots = with_reason.map(|leader| leader.robot).sorted();
        let ids = robots.map(|robot| findings.network.id(robot));
        format!("{reason}: {}", list(ids, MOST_PER_REASON))
    })
}

fn size(selection: &Selection) -> String {
    let size = counted(selection.leaders.len(), "leader");
    let bound = selection.lower_bound;
    if selection.proven_minimum {
        format!("{size}, the proven minimum")
    } else if selection.minimal {
        format!("{size}, and none can be dropped; any set needs at least {bound}")
    } else {
        format!("{size}, of which some may be redundant; any set needs at least {bound}")
    }
}

fn changes(findings: &Findings, fix: &Fix) -> Vec<String> {
    let [add, remove] = [&fix.add, &fix.remove].map(|robots| in_order(findings, robots));
    let add = format!("add {add}");
    let remove = format!("and remove those that may not lead: {remove}");
    match fix.satisfied {
        true if fix.remove.is_empty() => vec![add],
        true => vec![add, remove],
        false => Vec::new(),
    }
}

fn out_of_reach(findings: &Findings, robots: &[RobotIndex]) -> Option<String> {
    let names = in_order(findings, robots);
    (!robots.is_empty()).then(|| format!("out of reach even if everyone leads who may: {names}"))
}
