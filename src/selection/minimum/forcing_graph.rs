//! The `strong` guarantee as plain zero forcing on the robots.
//!
//! An invertible weight has a term from every state of its speaker. If all weights are invertible,
//! a forced robot with two unforced listeners therefore marks nothing by either rule, and with one
//! it marks all of it. Robots are then forced whole, whatever the state dimension.

use super::problem::Problem;
use crate::analysis::Guarantee;
use crate::network::{Link, Network, RobotIndex};

/// Whether the guarantee is `strong` and no weight can be singular.
pub(super) fn is_zero_forcing(network: &Network, guarantee: Guarantee) -> bool {
    let by_pattern = network.pattern_examples().into_iter();
    let always: Vec<_> = by_pattern
        .map(|gain| network.model().is_always_invertible(gain))
        .collect();
    let is_invertible =
        |link: &Link| always[link.pattern.get()] || link.gain.is_promised_invertible();
    guarantee == Guarantee::Strong && network.links().all(is_invertible)
}

/// A robot that can still force another. Its numbers are places in [`ForcingGraph::unforced`].
pub(super) struct Speaker {
    /// The robot itself, unless it is forced already.
    pub own: Option<usize>,
    /// Never empty.
    pub listeners: Vec<usize>,
}

impl Speaker {
    /// The speaker forces a listener once all the others of these are forced.
    pub fn members(&self) -> impl Iterator<Item = usize> + Clone {
        self.listeners.iter().copied().chain(self.own)
    }
}

/// What is left to force once the robots that must lead have done their part.
pub(super) struct ForcingGraph {
    pub unforced: Vec<RobotIndex>,
    pub speakers: Vec<Speaker>,
}

impl ForcingGraph {
    /// None unless [`is_zero_forcing`].
    pub fn new(problem: &mut Problem) -> Option<Self> {
        let network = problem.network();
        if !is_zero_forcing(network, problem.guarantee) {
            return None;
        }

        let criterion = &mut problem.search.criterion;
        let mut unforced: Vec<_> = network.indices().collect();
        unforced.retain(|&robot| criterion.is_wanted(robot));
        let place = |robot| unforced.binary_search(&robot).ok();
        let speaker = |robot| Speaker {
            own: place(robot),
            listeners: (network.links_from(robot).filter_map(|link| place(link.to))).collect(),
        };
        let mut speakers: Vec<_> = network.indices().map(speaker).collect();
        speakers.retain(|speaker| !speaker.listeners.is_empty());
        Some(Self { unforced, speakers })
    }
}
