//! Submodular bound maximisation (Zhao, Algorithm 2).

use super::lookahead::greedy_lookahead;
use super::search::Search;
use crate::network::RobotIndex;

/// While a cell is shared, adds the robot that gives the most cells.
///
/// Despite the name the cell count is not submodular: the set has no approximation ratio, and an
/// old gain is no bound on a new one.
pub(super) fn greedy_sbm(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    greedy_lookahead(search, leaders, |_cell_size| 1)
}
