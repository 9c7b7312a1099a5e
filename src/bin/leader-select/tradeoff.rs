//! `leader-select tradeoff`.

use std::sync::Arc;
use std::time::Duration;

use leader_selection::selection::Observer;
use leader_selection::selection::budget::tradeoff;

use crate::arguments::Tradeoff;
use crate::budget::Budget;
use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::{curve, direction, input, json, output, text};

/// Returns whether any budget can be met.
pub fn run(arguments: &Tradeoff) -> Result<bool, Failure> {
    let file = input::read(&arguments.source, None)?;
    if file.may_be_undirected() {
        direction::warn("the answer may differ");
    }
    let network = Arc::new(file.network);

    let interrupt = Interrupt::start(Duration::MAX);
    let plans = tradeoff(&network, &interrupt).into_iter();
    let budgets = plans.map(|(most, plan)| Budget::new(most, plan, network.clone(), &interrupt));
    let budgets: Vec<Budget> = budgets.collect();
    let interrupted = interrupt.should_stop();
    drop(interrupt);

    if arguments.json {
        output::json(&json::Tradeoff::new(&network, &budgets, interrupted))?;
    } else {
        output::text(&text::tradeoff(&network, &budgets, interrupted))?;
    }
    match &arguments.draw {
        Some(_) if budgets.is_empty() => output::note("--draw: there is no curve to draw"),
        Some(path) => output::file(path, &curve::svg(&budgets))?,
        None => {}
    }
    Ok(!budgets.is_empty())
}
