//! Splits a network into the leaders that need no search, and parts that can be searched apart.

use super::subnetwork::Subnetwork;
use super::unavoidable::unavoidable_among;
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex};
use crate::selection::components::connected_components;
use crate::selection::search::Search;
use crate::selection::zero_forcing::Branches;

/// The settled leaders and a smallest set for each part make a smallest set for the whole. With a
/// minimal set for each part they make a minimal one.
pub(super) struct Split {
    pub settled: Vec<RobotIndex>,
    /// Each with leaders that suffice for it.
    pub parts: Vec<(Subnetwork, Vec<RobotIndex>)>,
}

impl Split {
    /// `leaders` must meet the guarantee. The split has no more leaders than those.
    pub fn new(search: &mut Search, leaders: &[RobotIndex]) -> Self {
        let Some(branches) = Branches::cut(search, leaders) else {
            return Self::by_parts(search.network, search.guarantee, leaders);
        };
        let trunk = branches.trunk(search.network);
        let mut split = Self::by_parts(&trunk, search.guarantee, &branches.trunk_leaders);
        split.settled.extend(branches.tips);
        split
    }

    fn by_parts(network: &Network, guarantee: Guarantee, leaders: &[RobotIndex]) -> Self {
        let unavoidable = unavoidable_among(network, guarantee, leaders);
        let is_fixed = |robot| unavoidable.contains(&robot);
        let mut is_chosen = vec![false; network.robot_count()];
        for &leader in leaders {
            is_chosen[leader.get()] = !is_fixed(leader);
        }
        // The margin of `nominal` is relative to the norm of the whole system, so it has one part.
        let components = match guarantee {
            Guarantee::Nominal => vec![network.indices().collect()],
            _ => connected_components(network),
        };
        let parts = components.into_iter().filter_map(|robots| {
            let mut chosen = robots.clone();
            chosen.retain(|robot| is_chosen[robot.get()]);
            // A part with no leader to choose has nothing to gain.
            (!chosen.is_empty()).then(|| (Subnetwork::new(network, &robots, is_fixed), chosen))
        });
        Self {
            parts: parts.collect(),
            settled: unavoidable.into_iter().collect(),
        }
    }
}
