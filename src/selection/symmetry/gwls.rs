//! Greedy Weisfeiler-Lehman selection (Zhao, Algorithm 1).

use rustc_hash::FxHashMap;

use super::{Search, Stage};
use crate::analysis::{CellIndex, Partition};
use crate::network::RobotIndex;

/// While a cell is shared, takes the first robot that shares one, and from its cell adds the robot
/// of highest summed out-degree. Returns the additions, which need not be a minimal set.
///
/// The whole run costs about as much as one colour refinement.
pub(super) fn greedy_gwls(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut partition = Partition::new(search.network, leaders);
    // Each cell's candidates, best last. Cells only lose robots, so a list is sorted once.
    let mut queues: FxHashMap<CellIndex, Vec<RobotIndex>> = FxHashMap::default();
    let mut added = Vec::new();
    for first in search.network.indices() {
        while partition.shares_cell(first) && !search.should_stop() {
            let cell = partition.cell_of(first);
            let queue = queues
                .entry(cell)
                .or_insert_with(|| candidates(search, partition.members(cell)));
            let mut best_first = std::iter::from_fn(|| queue.pop());
            let Some(leader) = best_first.find(|&robot| partition.cell_of(robot) == cell) else {
                break;
            };
            partition.isolate(leader);
            added.push(leader);
            search.report(Stage::Symmetry, leaders.len() + added.len());
        }
    }
    added
}

fn candidates(search: &Search, cell: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut robots = cell.to_vec();
    robots.retain(|&robot| search.network.may_lead(robot));
    robots.sort_by_cached_key(|&robot| search.by_out_degree(robot));
    robots
}
