//! Phase II of Zhao's paper: three ways to add leaders until no two robots share a cell.

mod gwls;
mod lookahead;
mod pem;

use itertools::Itertools;

use super::{Algorithm, Search, Stage};
use crate::network::{Network, RobotIndex};

/// SBM and PEM try every robot in every round, which is quadratic at best. Up to this many robots
/// and links that takes 20 ms at most in docs/benchmarks.md, but for dense regular networks.
const MAX_LOOKAHEAD_ROBOTS: usize = 1000;
const MAX_LOOKAHEAD_LINKS: usize = 20_000;

/// Takes Zhao's advice for `auto`: GWLS for large networks, PEM for regular ones, otherwise SBM.
pub(super) fn resolve_auto(algorithm: Algorithm, network: &Network) -> Algorithm {
    let is_large =
        network.robot_count() > MAX_LOOKAHEAD_ROBOTS || network.link_count() > MAX_LOOKAHEAD_LINKS;
    let in_degree = |robot| network.links_into(robot).len();
    match algorithm {
        Algorithm::Auto if is_large => Algorithm::Gwls,
        Algorithm::Auto if network.indices().map(in_degree).all_equal() => Algorithm::Pem,
        Algorithm::Auto => Algorithm::Sbm,
        chosen => chosen,
    }
}

/// The robots to add to `leaders`, in the order chosen. They need not be a minimal set.
pub(super) fn break_symmetry(
    search: &mut Search,
    algorithm: Algorithm,
    leaders: &[RobotIndex],
) -> Vec<RobotIndex> {
    match algorithm {
        Algorithm::Gwls | Algorithm::Auto => gwls::greedy_gwls(search, leaders),
        Algorithm::Sbm => greedy_sbm(search, leaders),
        Algorithm::Pem => pem::greedy_pem(search, leaders),
    }
}

/// Submodular bound maximisation (Zhao, Algorithm 2): adds the robot that gives the most cells.
///
/// Despite the name the cell count is not submodular: the set has no approximation ratio, and an
/// old gain is no bound on a new one.
fn greedy_sbm(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    lookahead::greedy_lookahead(search, leaders, |_cell_size| 1)
}
