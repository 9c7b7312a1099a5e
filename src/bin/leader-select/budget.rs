//! What a leader budget adds to a selection.

use leader_selection::network::Network;
use leader_selection::selection::budget::{Plan, settling_rate};

use crate::interrupt::Interrupt;

/// A plan, and what it costs.
pub struct Budget<'a> {
    pub max_leaders: usize,
    pub plan: Plan,
    /// The network with all its links.
    pub whole: &'a Network,
    pub settling_rate: Option<f64>,
    /// What the same leaders would have if no link were ignored.
    pub settling_rate_with_all_links: Option<f64>,
}

impl<'a> Budget<'a> {
    /// Leaves the settling rates out on Ctrl-C.
    pub fn new(max_leaders: usize, plan: Plan, whole: &'a Network, interrupt: &Interrupt) -> Self {
        let (networks, leaders) = ([plan.network(whole), whole.clone()], plan.leaders.clone());
        let job = move || networks.map(|network| settling_rate(&network, &leaders));
        let rates = interrupt.unless_interrupted("computing the settling rate", job);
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
