//! `leader-select tradeoff`.

use std::time::Duration;

use leader_selection::selection::Observer;
use leader_selection::selection::budget::tradeoff;
use serde::ser::SerializeMap;

use crate::arguments::Tradeoff;
use crate::budget::Budget;
use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::{curve, direction, input, output, text};

/// Returns whether any budget can be met.
pub fn run(arguments: &Tradeoff) -> Result<bool, Failure> {
    let file = input::read(&arguments.source, None)?;
    if file.may_be_undirected() {
        direction::warn("the answer may differ");
    }
    let network = &file.network;

    let interrupt = Interrupt::start(Duration::MAX);
    let plans = tradeoff(network, &interrupt).into_iter();
    let budgets = plans.map(|(most, plan)| Budget::new(most, plan, network, &interrupt));
    let budgets: Vec<Budget> = budgets.collect();
    let interrupted = interrupt.should_stop();
    drop(interrupt);

    if arguments.json {
        output::json(|object| {
            object.serialize_entry("links", &network.link_count())?;
            object.serialize_entry("interrupted", &interrupted)?;
            object.serialize_entry("budgets", &budgets)
        })?;
    } else {
        output::text(&text::tradeoff(network, &budgets, interrupted))?;
    }
    match &arguments.draw {
        Some(_) if budgets.is_empty() => output::note("--draw: there is no curve to draw"),
        Some(path) => output::file(path, &curve::svg(&budgets))?,
        None => {}
    }
    Ok(!budgets.is_empty())
}
