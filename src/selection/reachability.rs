//! Phase I of Zhao's paper: a leader for every group of robots that hears nobody outside.

use super::Search;
use crate::analysis::SourceComponent;
use crate::network::{Network, RobotIndex};

/// Gives each source that has no leader yet its robot of highest summed out-degree, and returns
/// those robots. A source in which nobody may lead is passed over.
pub(super) fn lead_sources(
    search: &Search,
    sources: &[SourceComponent],
    leaders: &[RobotIndex],
) -> Vec<RobotIndex> {
    let mut leads = vec![false; search.network.robot_count()];
    leaders.iter().for_each(|leader| leads[leader.get()] = true);
    let mut roots = Vec::new();
    for SourceComponent { robots, .. } in sources {
        let candidates = robots.iter().filter(|&&it| search.network.may_lead(it));
        if !robots.iter().any(|robot| leads[robot.get()])
            && let Some(&root) = candidates.max_by_key(|&&robot| search.by_out_degree(robot))
        {
            leads[root.get()] = true;
            roots.push(root);
        }
    }
    roots
}

/// How many leaders every guarantee needs beside those that must lead: one for each source of the
/// whole graph. A layer's source does not count, since another layer can carry the states.
pub(super) fn lower_bound(network: &Network, sources: &[SourceComponent]) -> usize {
    let needs_one = |source: &&SourceComponent| {
        source.layer.is_none()
            && source.robots.iter().any(|&robot| network.may_lead(robot))
            && !source.robots.iter().any(|&robot| network.must_lead(robot))
    };
    sources.iter().filter(needs_one).count()
}
