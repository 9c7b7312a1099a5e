//! `leader-select select`.

use leader_selection::analysis::{Guarantee, MAX_RANK_STATES};
use leader_selection::selection::select_observed;

use crate::arguments::Select;
use crate::direction::OtherReading;
use crate::failure::Failure;
use crate::findings::{Effort, Findings};
use crate::interrupt::Interrupt;
use crate::{input, json, output, text};

/// Up to these sizes, the explanation adds about a tenth of a second.
const QUICK_MARGIN_STATES: usize = 200;
const QUICK_NOMINAL_FRAGILITY_STATES: usize = 30;
/// Losses to try, times the size of the network.
const QUICK_FRAGILITY_COST: usize = 1_000_000;

/// Returns whether the guarantee holds.
pub fn run(arguments: &Select) -> Result<bool, Failure> {
    let (common, options) = (&arguments.common, arguments.options());
    let file = input::read(common)?;
    let other_reading = OtherReading::of(&file, options.guarantee);
    let network = file.network;

    let interrupt = Interrupt::start(options.time_limit);
    let selection = select_observed(&network, &options, &interrupt)?;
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
        output::json(&json::Selected::new(&findings, &selection))?;
    } else {
        output::text(&text::selected(&findings, &selection))?;
    }
    if let Some(picture) = &common.draw {
        picture.draw(&findings, &file.positions, &[])?;
    }
    Ok(findings.satisfied)
}

/// What nobody will wait for, and whatever the verdict depends on.
fn quick_effort(findings: &Findings) -> Effort {
    let network = &findings.network;
    let states = network.state_count();
    let size = states + network.link_count();
    let is_slow = (QUICK_MARGIN_STATES + 1..=MAX_RANK_STATES).contains(&states);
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
