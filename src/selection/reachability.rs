//! Phase I: a leader for every group of robots that hears nobody outside.

use super::search::Search;
use crate::analysis::SourceComponent;
use crate::network::{Network, RobotIndex};

/// Gives each source that has no leader yet its robot of highest summed out-degree, and returns
/// those. A source in which nobody may lead is passed over.
pub(super) fn lead_sources(
    search: &Search,
    sources: &[SourceComponent],
    leaders: &[RobotIndex],
) -> Vec<RobotIndex> {
    let mut leads = vec![false; search.network.robot_count()];
    leaders.iter().for_each(|leader| leads[leader.get()] = true);
    let mut roots = Vec::new();
    for source in sources {
        let robots = source.robots.iter().copied();
        let candidates = robots
            .clone()
            .filter(|&robot| search.network.may_lead(robot));
        if !robots.clone().any(|robot| leads[robot.get()])
            && let Some(root) = candidates.max_by_key(|&robot| search.priority.by_out_degree(robot))
        {
            leads[root.get()] = true;
            roots.push(root);
        }
    }
    roots
}

/// How many leaders every guarantee needs beside those that must lead: one for each source of the
/// whole graph. A layer's source does not count, since another layer can carry the states.
pub(super) fn unavoidable_leaders(network: &Network, sources: &[SourceComponent]) -> usize {
    let of_whole_graph = sources.iter().filter(|source| source.layer.is_none());
    let needing = of_whole_graph.filter(|source| {
        let mut robots = source.robots.iter();
        robots.clone().any(|&robot| network.may_lead(robot))
            && !robots.any(|&robot| network.must_lead(robot))
    });
    needing.count()
}
