//! What a leader budget adds to a selection.

use std::sync::Arc;

use leader_selection::analysis::ForcingStep;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Selection;
use leader_selection::selection::budget::{Plan, settling_rate};

use crate::interrupt::Interrupt;

/// A plan, and what it costs.
pub struct Budget {
    pub max_leaders: usize,
    pub plan: Plan,
    /// The network with all its links.
    pub whole: Arc<Network>,
    pub settling_rate: Option<f64>,
    /// What the same leaders would have if no link were ignored.
    pub settling_rate_with_all_links: Option<f64>,
}

impl Budget {
    /// Leaves the settling rates out on Ctrl-C.
    pub fn new(max_leaders: usize, plan: Plan, whole: Arc<Network>, interrupt: &Interrupt) -> Self {
        let (network, leaders) = (Arc::clone(&whole), plan.leaders.clone());
        let reduced = plan.network(&whole);
        let work = move || [&reduced, &*network].map(|network| settling_rate(network, &leaders));
        let rates = interrupt.unless_interrupted("computing the settling rate", work);
        let [settling_rate, settling_rate_with_all_links] = rates.unwrap_or_default();
        Self {
            max_leaders,
            plan,
            whole,
            settling_rate,
            settling_rate_with_all_links,
        }
    }

    pub fn links_kept(&self) -> usize {
        self.whole.link_count() - self.plan.ignored.len()
    }

    /// From 0 to 1.
    pub fn share_kept(&self) -> f64 {
        match self.whole.link_count() {
            0 => 1.0,
            links => self.links_kept() as f64 / links as f64,
        }
    }
}

/// The links along which the proof runs from the leaders.
pub fn chain_links(selection: &Selection) -> Vec<(RobotIndex, RobotIndex)> {
    let steps = selection.forcing_order.iter().flatten();
    let links = steps.filter_map(|step| match *step {
        ForcingStep::State { from, to, .. } | ForcingStep::Robot { from, to, .. } => {
            (from != to).then_some((from, to))
        }
        _ => None,
    });
    links.collect()
}
