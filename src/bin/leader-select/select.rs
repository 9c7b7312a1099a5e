//! `leader-select select`.

use std::fs;
use std::sync::Arc;

use leader_selection::analysis::{Guarantee, MAX_RANK_STATES};
use leader_selection::files::to_yaml;
use leader_selection::selection::{budget, select_observed};

use crate::arguments::Select;
use crate::budget::{Budget, chain_links};
use crate::direction::OtherReading;
use crate::failure::Failure;
use crate::findings::{Effort, Findings};
use crate::interrupt::Interrupt;
use crate::picture::drawing;
use crate::{input, json, output, text};

/// Up to these sizes, the explanation adds about a tenth of a second.
const QUICK_MARGIN_STATES: usize = 200;
const QUICK_NOMINAL_FRAGILITY_STATES: usize = 30;
/// The number of losses to try, times the size of the network.
const QUICK_FRAGILITY_COST: usize = 1_000_000;

/// Returns whether the guarantee holds and any budget is met.
pub fn run(arguments: &Select) -> Result<bool, Failure> {
    let (common, options) = (&arguments.common, arguments.options());
    refuse_conflicts(arguments)?;
    let file = input::read(&common.source, common.draw.as_ref())?;
    let other_reading = OtherReading::of(&file, options.guarantee);

    let interrupt = Interrupt::start(options.time_limit);
    let (selection, network, budget) = match arguments.max_leaders {
        None => (
            select_observed(&file.network, &options, &interrupt)?,
            file.network,
            None,
        ),
        Some(most) => {
            let (plan, selection) = budget::select(&file.network, most, &options, &interrupt);
            let reduced = plan.network(&file.network);
            let budget = Budget::new(most, plan, Arc::new(file.network), &interrupt);
            (selection, reduced, Some(budget))
        }
    };
    let mut findings = Findings::outline(network, selection.robots(), options.guarantee);
    findings.satisfied = selection.satisfied;
    let effort = match common.thorough {
        true => Effort::FULL,
        false => quick_effort(&findings),
    };
    findings.deepen(effort, &interrupt);
    drop(interrupt);
    other_reading.compare(&findings, Some(&options));

    if common.json {
        output::json(&json::Selected::new(&findings, &selection, budget.as_ref()))?;
    } else {
        output::text(&text::selected(&findings, &selection, budget.as_ref()))?;
    }
    match &arguments.save {
        Some(path) if findings.satisfied => output::file(path, &to_yaml(&findings.network))?,
        Some(_) => output::note("--save: nothing was proven, so nothing was saved"),
        None => {}
    }
    if let Some(picture) = &common.draw {
        let drawing = match &budget {
            None => drawing(&findings.network, &findings),
            Some(budget) => drawing(&budget.whole, &findings)
                .with_ignored_links(&budget.plan.ignored)
                .with_chain_links(&chain_links(&selection)),
        };
        picture.draw(&drawing.with_positions(&file.positions))?;
    }
    Ok(findings.satisfied && budget.is_none_or(|budget| budget.plan.within_budget))
}

fn refuse_conflicts(arguments: &Select) -> Result<(), Failure> {
    let common = &arguments.common;
    if arguments.max_leaders.is_some() && common.guarantee != Guarantee::Strong {
        return Err(Failure::BudgetNeedsStrong);
    }
    let saved = arguments
        .save
        .as_ref()
        .and_then(|path| fs::canonicalize(path).ok());
    match saved.is_some() && saved == fs::canonicalize(&common.source.file).ok() {
        true => Err(Failure::SavesOverInput),
        false => Ok(()),
    }
}

/// The parts of the explanation that take no noticeable time, and those that the verdict needs.
fn quick_effort(findings: &Findings) -> Effort {
    let network = &findings.network;
    let states = network.state_count();
    let size = states + network.link_count();
    let is_slow = states > QUICK_MARGIN_STATES && network.robot_count() <= MAX_RANK_STATES;
    Effort {
        numbers: !is_slow || !findings.check.strong || findings.guarantee == Guarantee::Nominal,
        fragility: match findings.guarantee {
            Guarantee::Nominal => states <= QUICK_NOMINAL_FRAGILITY_STATES,
            // Only the links that the proof uses are tried.
            Guarantee::Strong => states.saturating_mul(size) <= QUICK_FRAGILITY_COST,
            _ => size.saturating_mul(size) <= QUICK_FRAGILITY_COST,
        },
    }
}
