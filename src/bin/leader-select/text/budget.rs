//! What a leader budget costs, in words for a person.

use leader_selection::network::Network;
use leader_selection::text::counted;

use super::page::{Page, many};
use super::{INTERRUPTED, sizes};
use crate::budget::Budget;
use crate::output::{BAD, DOUBTFUL, GOOD};

pub fn headline(page: &mut Page, budget: &Budget) {
    let (plan, most) = (&budget.plan, budget.max_leaders);
    let allowed = counted(most, "leader");
    if !plan.satisfied {
        return;
    }
    if !plan.within_budget {
        let outcome = match plan.lower_bound > most {
            true => "cannot be met",
            false => "was not met",
        };
        let (found, bound) = (plan.leaders.len(), plan.lower_bound);
        let text = format!(
            "The budget of {allowed} {outcome}: the fewest found is {found}, and any plan needs \
             at least {bound}."
        );
        page.headline(BAD, text);
    }
    if !plan.ignored.is_empty() {
        let text = "The proof holds only while the robots ignore the links listed below.";
        page.headline(DOUBTFUL, text);
    } else if plan.within_budget {
        let text = format!("The budget of {allowed} is met with all links in use.");
        page.headline(GOOD, text);
    }
}

pub fn rows(page: &mut Page, budget: &Budget) {
    let (network, ignored) = (budget.whole, &budget.plan.ignored);
    let links = ignored.iter().filter_map(|&(from, to)| {
        let (speaker, listener) = (network.id(from), network.id(to));
        match ignored.binary_search(&(to, from)) {
            Ok(_) => (from < to).then(|| format!("{speaker} <-> {listener}")),
            Err(_) => Some(format!("{speaker} -> {listener}")),
        }
    });
    page.gap();
    page.row("Ignore", many(links));
    let kept = budget.links_kept();
    let all = counted(network.link_count(), "one-way link");
    page.row("Kept", format!("{kept} of {all}, or {}", percent(budget)));
    if let (Some(now), Some(before)) = (budget.settling_rate, budget.settling_rate_with_all_links) {
        let (now, before) = (rate(now), rate(before));
        let text = format!("errors decay at a rate of {now}, against {before} with all links");
        page.row("Settling", text);
    } else if budget.plan.leaders.len() < network.robot_count() {
        page.row("Settling", "not computed");
    }
}

pub fn tradeoff(network: &Network, budgets: &[Budget], interrupted: bool) -> String {
    let mut page = Page::default();
    if interrupted {
        page.headline(DOUBTFUL, INTERRUPTED);
    }
    let Some(least) = budgets.first() else {
        if !interrupted {
            let text =
                "No budget was met: the robots that may lead were not proven to steer the rest.";
            page.headline(BAD, text);
        }
        return page.0;
    };
    page.row("Network", sizes(network));
    let (found, bound) = (counted(least.max_leaders, "leader"), least.plan.lower_bound);
    let fewest = format!("{found} found; any plan needs at least {bound}");
    page.row("Fewest", fewest);
    page.gap();

    page.0 += "budget  links ignored  links kept  settling rate  with all links\n";
    for budget in budgets {
        let (most, ignored) = (budget.max_leaders, budget.plan.ignored.len());
        let kept = percent(budget);
        let rates = [budget.settling_rate, budget.settling_rate_with_all_links];
        let [now, before] = rates.map(|value| value.map_or_else(|| "-".to_owned(), rate));
        page.0 += &format!("{most:>6}  {ignored:>13}  {kept:>10}  {now:>13}  {before:>14}\n");
    }
    page.0 + "\n`select --max-leaders BUDGET` names the leaders and the links.\n"
}

/// Rounded down, so that 100% means every link.
fn percent(budget: &Budget) -> String {
    let percent = (100 * budget.links_kept()).checked_div(budget.whole.link_count());
    format!("{}%", percent.unwrap_or(100))
}

/// With about three significant digits.
pub fn rate(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        0.01..0.1 => format!("{value:.4}"),
        0.1..100.0 => format!("{value:.3}"),
        _ => format!("{value:.2e}"),
    }
}
