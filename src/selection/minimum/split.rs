//! Splits a network into the leaders that need no search, and parts that can be searched apart.

use petgraph::unionfind::UnionFind;

use super::subnetwork::Subnetwork;
use super::unavoidable::unavoidable_among;
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex};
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
        let stays = |robot: RobotIndex| !branches.is_cut[robot.get()];
        let trunk = (search.network).with_links_where(|link| stays(link.from) && stays(link.to));
        let mut split = Self::by_parts(&trunk, search.guarantee, &branches.trunk_leaders);
        split.settled.extend(branches.tips);
        split
    }

    fn by_parts(network: &Network, guarantee: Guarantee, leaders: &[RobotIndex]) -> Self {
        let unavoidable = unavoidable_among(network, guarantee, leaders);
        let is_fixed = |robot| unavoidable.contains(&robot);
        let mut chosen = leaders.to_vec();
        chosen.retain(|&robot| !is_fixed(robot));

        let parts = independent_parts(network, guarantee, &chosen).into_iter();
        Self {
            parts: parts
                .map(|(robots, leaders)| (Subnetwork::new(network, &robots, is_fixed), leaders))
                .collect(),
            settled: unavoidable.into_iter().collect(),
        }
    }
}

/// The parts whose leaders can be chosen apart, each as its robots and those of `leaders` in it.
/// A part with none of them has nothing to gain, and is left out.
///
/// These are the connected parts, except under `nominal`, whose margin is relative to the norm of
/// the whole system.
fn independent_parts(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
) -> Vec<(Vec<RobotIndex>, Vec<RobotIndex>)> {
    if guarantee == Guarantee::Nominal {
        return vec![(network.indices().collect(), leaders.to_vec())];
    }
    let mut connected = UnionFind::new(network.robot_count());
    for link in network.links() {
        connected.union(link.from.get(), link.to.get());
    }
    let labels = connected.into_labeling();
    let mut parts = vec![(Vec::new(), Vec::new()); network.robot_count()];
    for robot in network.indices() {
        parts[labels[robot.get()]].0.push(robot);
    }
    for &leader in leaders {
        parts[labels[leader.get()]].1.push(leader);
    }
    parts.retain(|(_, leaders)| !leaders.is_empty());
    parts
}
