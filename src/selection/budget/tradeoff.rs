//! The plans for a range of budgets.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::offline::plan_from;
use super::{Plan, select_with_all_links};
use crate::network::Network;
use crate::selection::{Observer, Options};

/// With more budgets than this to try, they are spaced out.
const MAX_BUDGETS: usize = 64;

/// Each budget with its plan, from the least that can be met to the first that ignores no link.
///
/// Each is what [`plan`](super::plan) gives for that budget. If there are more than
/// 64 budgets, they are spaced out, most widely among the large ones. The list is empty if the
/// roles allow no proof. The work is spread over all cores, which does not change the result.
pub fn tradeoff(network: &Network, observer: &dyn Observer) -> Vec<(usize, Plan)> {
    let ordinary = select_with_all_links(network, &Options::default(), observer).robots();
    let plan_for = |budget| plan_from(network, budget, ordinary.clone(), observer);
    let fewest = plan_for(0);
    if !fewest.satisfied {
        return Vec::new();
    }
    // The roles may allow no proof with all links, and then `ordinary` is no upper limit.
    let most = match plan_for(ordinary.len()) {
        plan if plan.ignored.is_empty() => ordinary.len(),
        _ => network.indices().filter(|&at| network.may_lead(at)).count(),
    };
    let budgets = budgets(fewest.leaders.len(), most);

    let next = AtomicUsize::new(0);
    let work = || {
        let mut plans = Vec::new();
        while let Some(&budget) = budgets.get(next.fetch_add(1, Ordering::Relaxed))
            && !observer.should_stop()
        {
            plans.push((budget, plan_for(budget)));
        }
        plans
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let mut plans = thread::scope(|scope| {
        let workers = Vec::from_iter((0..threads.min(budgets.len())).map(|_| scope.spawn(work)));
        let results = workers.into_iter().map(|worker| worker.join());
        let results = results.map(|plans| plans.unwrap_or_else(|panic| resume_unwind(panic)));
        results.flatten().collect::<Vec<_>>()
    });
    plans.retain(|(_, plan)| plan.satisfied && plan.within_budget && !plan.interrupted);
    plans.sort_by_key(|&(budget, _)| budget);
    if let Some(last) = plans.iter().position(|(_, plan)| plan.ignored.is_empty()) {
        plans.truncate(last + 1);
    }
    plans
}

/// From `least` to `most`, with gaps that widen if there are too many.
fn budgets(least: usize, most: usize) -> Vec<usize> {
    let range = most.saturating_sub(least);
    let steps = range.clamp(1, MAX_BUDGETS - 1);
    let skipped = range.saturating_sub(steps);
    let budget = |step: usize| least + step + skipped * step * step / (steps * steps);
    (0..=steps.min(range)).map(budget).collect()
}
