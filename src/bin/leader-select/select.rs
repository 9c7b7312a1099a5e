//! `leader-select select`.

use std::fs;
use std::path::PathBuf;

use leader_selection::analysis::{ForcingStep, Guarantee};
use leader_selection::files::to_yaml;
use leader_selection::network::RobotIndex;
use leader_selection::selection::{Selection, budget, select_observed};

use crate::arguments::Select;
use crate::budget::Budget;
use crate::direction::Undirected;
use crate::failure::Failure;
use crate::findings::Findings;
use crate::interrupt::Interrupt;
use crate::{input, json, output, text};

/// Returns whether the guarantee holds and any budget is met.
pub fn run(arguments: &Select) -> Result<bool, Failure> {
    let (common, options) = (&arguments.common, arguments.options());
    if arguments.max_leaders.is_some() && common.guarantee != Guarantee::Strong {
        return Err(Failure::BudgetNeedsStrong);
    }
    let real_path = |path: &PathBuf| fs::canonicalize(path).ok();
    let saved = arguments.save.as_ref().and_then(real_path);
    if saved.is_some() && saved == real_path(&common.source.file) {
        return Err(Failure::SavesOverInput);
    }
    let file = input::read(&common.source, common.draw.as_deref())?;
    let (whole, undirected) = (&file.network, Undirected::of(&file, options.guarantee));

    let interrupt = Interrupt::start(options.time_limit);
    let (selection, budget) = match arguments.max_leaders {
        None => (select_observed(whole, &options, &interrupt)?, None),
        Some(most) => {
            let (plan, selection) = budget::select(whole, most, &options, &interrupt);
            (selection, Some(Budget::new(most, plan, whole, &interrupt)))
        }
    };
    let budget = budget.as_ref();
    let in_use = budget.map_or_else(|| whole.clone(), |budget| budget.plan.network(whole));
    let mut findings = Findings::new(in_use, selection.robots(), options.guarantee);
    findings.satisfied = selection.satisfied;
    findings.add_slow_parts(common.thorough, &interrupt);
    drop(interrupt);
    undirected.compare(&findings, Some(&options));

    match common.json {
        true => output::json(|object| json::selected(object, &findings, &selection, budget))?,
        false => output::text(&text::selected(&findings, &selection, budget))?,
    }
    match &arguments.save {
        Some(path) if findings.satisfied => output::file(path, &to_yaml(&findings.network))?,
        Some(_) => output::note("--save: nothing was proven, so nothing was saved"),
        None => {}
    }
    if let Some(path) = &common.draw {
        let mut drawing = findings.drawing(whole);
        if let Some(budget) = budget {
            drawing = drawing.with_ignored_links(&budget.plan.ignored);
            drawing = drawing.with_chain_links(&chain_links(&selection));
        }
        output::picture(path, &drawing.with_positions(&file.positions))?;
    }
    Ok(findings.satisfied && budget.is_none_or(|budget| budget.plan.within_budget))
}

/// The links along which the proof runs from the leaders.
fn chain_links(selection: &Selection) -> Vec<(RobotIndex, RobotIndex)> {
    let steps = selection.forcing_order.iter().flatten();
    let links = steps.filter_map(|step| match *step {
        ForcingStep::State { from, to, .. } | ForcingStep::Robot { from, to, .. } => {
            (from != to).then_some((from, to))
        }
        _ => None,
    });
    links.collect()
}
