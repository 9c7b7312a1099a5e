//! The `strong` guarantee as plain zero forcing on the robots.

use super::problem::Problem;
use crate::analysis::{Guarantee, forces_whole_robots};
use crate::network::{Network, RobotIndex};

pub(super) fn is_zero_forcing(network: &Network, guarantee: Guarantee) -> bool {
    guarantee == Guarantee::Strong && forces_whole_robots(network)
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
