//! Is the selector working with the model, the parameters and the clock that were meant?

use super::{Finding, Row, View, few_ids};
use crate::text::{counted, plain};

const MAX_MATRIX_CHARACTERS: usize = 400;
/// More numbers than this cannot fit in that many characters.
const MAX_NUMBERS: usize = MAX_MATRIX_CHARACTERS / 2;

pub(super) fn row(fleet: &View) -> Row {
    let node_info = fleet.node_info;
    let mut row = Row::new("setup");
    let (model, options) = (
        fleet.roster.members().model(),
        &fleet.solver.settings.options,
    );
    let d = model.state_dimension();
    if !fleet.clock.has_started() {
        row.report(
            Finding::NoClock,
            "use_sim_time is set and nothing has come on /clock",
        );
    }
    if !node_info.unknown_parameters.is_empty() {
        row.report(
            Finding::UnknownParameter,
            few_ids(&node_info.unknown_parameters),
        );
    }
    if row.findings.is_empty() {
        let (states, layers) = (counted(d, "state"), counted(model.layer_count(), "layer"));
        let detail = format!(
            "{} guarantee, {states} per robot, {layers}",
            options.guarantee
        );
        row.report(Finding::Configured, detail);
    }

    let has_dynamics = model.dynamics().iter().any(|&entry| entry != 0.0);
    let dynamics = has_dynamics.then(|| matrices(model.dynamics(), d));
    let basis = model.basis().map(|basis| matrices(&basis, d));
    let source = node_info.model_file.as_deref().unwrap_or("parameters");
    row.value("model from", source);
    row.value("state dimension", d);
    row.value("dynamics", dynamics.as_deref().unwrap_or("zero"));
    row.value("basis", basis.as_deref().unwrap_or("one matrix per entry"));
    row.value("layers", model.layer_count());
    row.value("zero tolerance", format!("{:e}", model.zero_tolerance()));
    row.value("algorithm", options.algorithm);
    row.value("guarantee", options.guarantee);
    row.value("reduce", options.reduce);
    row.value("clock", node_info.clock);
    row.value("other selectors", few_ids(fleet.standby.peers()));
    row
}

/// Writes d x d matrices as `[1 0; 0 1] [0 1; -1 0]`.
fn matrices(numbers: &[f64], d: usize) -> String {
    let mut text = String::new();
    for (position, number) in numbers.iter().take(MAX_NUMBERS + 1).enumerate() {
        let opening = if position % (d * d) == 0 { "[" } else { "" };
        let closing = match position + 1 {
            count if count % (d * d) == 0 => "] ",
            count if count % d == 0 => "; ",
            _ => " ",
        };
        text += &format!("{opening}{number}{closing}");
    }
    plain(text.trim_end(), MAX_MATRIX_CHARACTERS)
}
