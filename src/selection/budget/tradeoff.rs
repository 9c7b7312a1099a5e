//! The plans for a range of budgets.

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::{Plan, Problem, offline::plan_from, select_with_all_links};
use crate::network::Network;
use crate::selection::{Observer, Options};

/// With more budgets than this to try, they are spaced out.
const MAX_BUDGETS: usize = 64;

/// Each budget with its plan, from the least that can be met to the first that ignores no link.
///
/// Each is what [`plan`](super::plan) gives for that budget. If there are more than
/// 64 budgets, they are spaced out, most widely among the large ones. The list is empty if the
/// roles allow no proof. The budgets are spread over all cores, which does not change the result.
pub fn tradeoff(network: &Network, observer: &dyn Observer) -> Vec<(usize, Plan)> {
    let ordinary = select_with_all_links(network, &Options::default(), observer).robots();
    let plan_for = |budget| {
        plan_from(
            &Problem::new(network, budget, &[], observer),
            ordinary.clone(),
        )
    };
    let fewest = plan_for(0);
    if !fewest.satisfied {
        return Vec::new();
    }
    // The roles may allow no proof with all links, and then `ordinary` is no upper limit.
    let most = match plan_for(ordinary.len()) {
        plan if plan.ignored.is_empty() => ordinary.len(),
        _ => network.indices().filter(|&at| network.may_lead(at)).count(),
    };
    let mut plans: Vec<_> = (budgets(fewest.leaders.len(), most).par_bridge())
        .filter(|_| !observer.should_stop())
        .map(|budget| (budget, plan_for(budget)))
        .filter(|(_, plan)| plan.satisfied && plan.within_budget && !plan.interrupted)
        .collect();
    plans.sort_by_key(|&(budget, _)| budget);
    if let Some(last) = plans.iter().position(|(_, plan)| plan.ignored.is_empty()) {
        plans.truncate(last + 1);
    }
    plans
}

/// From `least` to `most`, with gaps that widen if there are too many.
fn budgets(least: usize, most: usize) -> impl Iterator<Item = usize> {
    let range = most.saturating_sub(least);
    let steps = range.clamp(1, MAX_BUDGETS - 1);
    let skipped = range.saturating_sub(steps);
    (0..=steps.min(range)).map(move |step| least + step + skipped * step * step / (steps * steps))
}
