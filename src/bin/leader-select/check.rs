//! `leader-select check`.

use std::collections::BTreeSet;

use leader_selection::analysis::{Guarantee, NotComputed};
use leader_selection::network::{RobotIndex, Role};
use leader_selection::selection::{Observer, Options, extend};
use leader_selection::text::quoted;

use crate::arguments::Check;
use crate::direction::Undirected;
use crate::failure::Failure;
use crate::findings::Findings;
use crate::interrupt::Interrupt;
use crate::{input, json, output, text};

/// Finding a fix is a selection, which takes far longer than a check on a large network.
const QUICK_FIX_STATES: usize = 20_000;

/// The change to a failed leader set that meets the guarantee, or comes as near as the roles allow.
pub struct Fix {
    pub add: Vec<RobotIndex>,
    /// Leaders whose role forbids it.
    pub remove: Vec<RobotIndex>,
    pub satisfied: bool,
    pub out_of_reach: Vec<RobotIndex>,
}

/// Returns whether the guarantee holds.
pub fn run(arguments: &Check) -> Result<bool, Failure> {
    let common = &arguments.common;
    let options = Options::default().with_guarantee(common.guarantee);
    let file = input::read(&common.source, common.draw.as_deref())?;
    let leaders = input::leaders(&file.network, &arguments.leaders)?;
    let undirected = Undirected::of(&file, common.guarantee);
    let mut findings = Findings::new(file.network, leaders, common.guarantee);
    note_broken_roles(&findings);

    let interrupt = Interrupt::start(options.time_limit);
    findings.add_slow_parts(true, &interrupt);
    // Without the rank and the margin, `nominal` neither holds nor fails.
    match findings.check.not_computed {
        _ if common.guarantee != Guarantee::Nominal => {}
        Some(NotComputed::Skipped) => return Err(Failure::Interrupted),
        Some(cause) => return Err(cause.into()),
        None => {}
    }
    let mut fix = None;
    if !findings.satisfied && (common.thorough || findings.check.states <= QUICK_FIX_STATES) {
        let fixed = extend(&findings.network, &options, &findings.leaders, &interrupt)?;
        fix = Some(Fix {
            add: difference(&fixed.robots(), &findings.leaders),
            remove: difference(&findings.leaders, &fixed.robots()),
            satisfied: fixed.satisfied,
            out_of_reach: fixed.out_of_reach,
        });
    }
    findings.interrupted = interrupt.should_stop();
    drop(interrupt);
    undirected.compare(&findings, None);

    match common.json {
        true => output::json(|object| json::checked(object, &findings, fix.as_ref()))?,
        false => output::text(&text::checked(&findings, fix.as_ref()))?,
    }
    if let Some(path) = &common.draw {
        let to_add = fix.filter(|fix| fix.satisfied).map(|fix| fix.add);
        let drawing = findings.drawing(&findings.network);
        let drawing = drawing.with_leaders_to_add(&to_add.unwrap_or_default());
        output::picture(path, &drawing.with_positions(&file.positions))?;
    }
    Ok(findings.satisfied)
}

/// Roles play no part in a guarantee, but a set that breaks them is probably a mistake.
fn note_broken_roles(findings: &Findings) {
    let network = &findings.network;
    let rules = [
        (Role::Follower, true, "in --leaders"),
        (Role::Leader, false, "not in --leaders"),
    ];
    for (role, leads, place) in rules {
        let breakers = network.indices().filter(|robot| {
            network.robot(*robot).role == role
                && findings.leaders.binary_search(robot).is_ok() == leads
        });
        let names: Vec<_> = breakers.map(|robot| quoted(network.id(robot))).collect();
        if !names.is_empty() {
            let names = text::some(names);
            output::note(format!("{place}, despite the role {role}: {names}"));
        }
    }
}

/// In order.
fn difference(robots: &[RobotIndex], others: &[RobotIndex]) -> Vec<RobotIndex> {
    let [robots, others] = [robots, others].map(BTreeSet::from_iter);
    robots.difference(&others).map(|&&robot| robot).collect()
}
