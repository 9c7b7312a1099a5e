//! Is the leader budget met, and do the robots obey the plan?

use super::{Finding, Row, View, few_ids, many_ids};

/// Adds to the `leaders` row.
pub(super) fn describe(row: &mut Row, fleet: &View) {
    let receipts = fleet.roster.receipts();
    let disobedient = receipts.disobedient();
    if !disobedient.is_empty() {
        row.report(Finding::NotObeying, few_ids(&disobedient));
    }
    let (Some(budget), Some(solution)) = (
        fleet.solver.settings.budget(),
        fleet.solver.published.present(),
    ) else {
        let with_lists = receipts.with_lists();
        if !with_lists.is_empty() && receipts.unconfirmed_since().is_none() {
            row.report(Finding::ListsWithoutBudget, few_ids(with_lists));
        }
        row.value("budget", "none");
        return;
    };
    let network = solution.network();
    let lower_bound = fleet.solver.planner.lower_bound();
    if solution.leaders.len() > budget {
        let mut detail = format!(
            "{} lead, and the budget is {budget}",
            solution.leaders.len()
        );
        if lower_bound > budget {
            detail += &format!("; no plan has fewer than {lower_bound}");
        }
        row.report(Finding::OverBudget, detail);
    }
    let (used, reported) = (network.link_count(), fleet.roster.members().link_count());
    let share = (100 * used).checked_div(reported).unwrap_or(100);
    let ids = network.indices().map(|robot| network.id(robot));
    let unaware = ids.filter(|id| !receipts.can_be_asked(id) && !disobedient.contains(id));

    row.value("budget", budget);
    row.value("links in use", format!("{used} of {reported} ({share}%)"));
    row.value("plan revision", fleet.solver.planner.revision());
    row.value("receipt awaited", many_ids(receipts.unconfirmed()));
    row.value("sending no receipts", many_ids(unaware));
    row.value("not obeying", many_ids(disobedient));
}
