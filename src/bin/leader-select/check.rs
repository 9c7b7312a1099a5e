//! `leader-select check`.

use std::collections::HashSet;

use leader_selection::analysis::{Guarantee, NotComputed};
use leader_selection::network::{RobotIndex, Role};
use leader_selection::selection::{Observer, Options, extend};
use leader_selection::text::quoted;

use crate::arguments::Check;
use crate::direction::OtherReading;
use crate::failure::Failure;
use crate::findings::{Effort, Findings};
use crate::interrupt::Interrupt;
use crate::picture::drawing;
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
    let file = input::read(&common.source, common.draw.as_ref())?;
    let leaders = input::leaders(&file.network, &arguments.leaders)?;
    let other_reading = OtherReading::of(&file, common.guarantee);
    let mut findings = Findings::outline(file.network, leaders, common.guarantee);
    note_broken_roles(&findings);

    let interrupt = Interrupt::start(options.time_limit);
    findings.deepen(Effort::FULL, &interrupt);
    require_answer(&findings)?;
    let is_affordable = common.thorough || findings.check.states <= QUICK_FIX_STATES;
    let fix = (!findings.satisfied && is_affordable)
        .then(|| Fix::find(&findings, &options, &interrupt))
        .transpose()?;
    findings.interrupted = interrupt.should_stop();
    drop(interrupt);
    other_reading.compare(&findings, None);

    if common.json {
        output::json(&json::Checked::new(&findings, fix.as_ref()))?;
    } else {
        output::text(&text::checked(&findings, fix.as_ref()))?;
    }
    if let Some(picture) = &common.draw {
        let fix = fix.filter(|fix| fix.satisfied);
        let drawing = drawing(&findings.network, &findings).with_positions(&file.positions);
        picture.draw(&drawing.with_leaders_to_add(&fix.map_or_else(Vec::new, |fix| fix.add)))?;
    }
    Ok(findings.satisfied)
}

/// Without the rank and the margin, `nominal` neither holds nor fails, so there is no answer.
fn require_answer(findings: &Findings) -> Result<(), Failure> {
    match findings.check.not_computed {
        _ if findings.guarantee != Guarantee::Nominal => Ok(()),
        Some(NotComputed::Skipped) => Err(Failure::Interrupted),
        Some(cause) => Err(cause.into()),
        None => Ok(()),
    }
}

/// Roles play no part in a guarantee, but a set that breaks them is likely a slip.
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

impl Fix {
    fn find(
        findings: &Findings,
        options: &Options,
        interrupt: &Interrupt,
    ) -> Result<Self, NotComputed> {
        let fixed = extend(&findings.network, options, &findings.leaders, interrupt)?;
        let robots = fixed.robots();
        Ok(Self {
            add: difference(&robots, &findings.leaders),
            remove: difference(&findings.leaders, &robots),
            satisfied: fixed.satisfied,
            out_of_reach: fixed.out_of_reach,
        })
    }
}

fn difference(robots: &[RobotIndex], others: &[RobotIndex]) -> Vec<RobotIndex> {
    let others: HashSet<_> = others.iter().collect();
    let mut rest = robots.to_vec();
    rest.retain(|robot| !others.contains(robot));
    rest.sort_unstable();
    rest
}
