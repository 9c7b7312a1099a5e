//! What the search minimises: a price for each ignored link and for each leader.

use super::{Problem, Robot};
use crate::network::{Csr, RobotIndex};

/// The price of one ignored direction of a link. Prices are integers, so that no comparison
/// depends on a machine's rounding.
pub(super) const LINK: i64 = 1 << 16;

/// The price of an edge that cannot be ignored. No edit gains enough to pay it.
const FORBIDDEN: i64 = i32::MAX as i64;

/// The robot at the other end of an edge, and what it costs to ignore that edge.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub robot: Robot,
    pub price: i32,
}

pub(super) struct Costs {
    /// By speaker. Edges that cost nothing are left out.
    pub listeners: Csr<Neighbour>,
    /// The same edges, by listener.
    pub speakers: Csr<Neighbour>,
    /// By robot: the robots that may come next in its chain.
    pub successors: Csr<Robot>,
    /// By robot: the price of leading, or `None` if its role forbids that.
    pub leading: Vec<Option<i64>>,
}

impl Costs {
    /// Takes the price of ignoring each edge, and of each robot leading.
    pub fn new(
        problem: &Problem,
        ignoring: impl Fn(usize) -> i64,
        leading: impl Fn(RobotIndex) -> i64,
    ) -> Self {
        let (network, robots) = (problem.network, problem.robot_count());
        let priced = problem.edges.iter().enumerate().map(|(number, edge)| {
            // A two-way link is ignored in both directions.
            let reverse = edge.reverse.filter(|&other| !problem.edges[other].is_fixed);
            let price = match edge.is_fixed {
                true => FORBIDDEN,
                false => ignoring(number) + reverse.map_or(0, &ignoring),
            };
            (edge.speaker, edge.listener, price as i32)
        });
        let priced: Vec<_> = priced.filter(|&(_, _, price)| price != 0).collect();
        let entry = |key: Robot, robot, price| (key as usize, Neighbour { robot, price });
        let listeners = priced.iter().map(|&(from, to, at)| entry(from, to, at));
        let speakers = priced.iter().map(|&(from, to, at)| entry(to, from, at));

        let must_lead = |robot: Robot| network.must_lead(RobotIndex::new(robot as usize));
        let successors = (problem.edges.iter())
            .filter(|edge| edge.can_force && !must_lead(edge.listener))
            .map(|edge| (edge.speaker as usize, edge.listener));
        let price_of = |robot| network.may_lead(robot).then(|| leading(robot));
        Self {
            listeners: Csr::collect(robots, listeners),
            speakers: Csr::collect(robots, speakers),
            successors: Csr::collect(robots, successors),
            leading: network.indices().map(price_of).collect(),
        }
    }

    pub fn is_successor(&self, robot: Robot, successor: Robot) -> bool {
        let successors = self.successors.of(robot as usize).iter();
        // Without an early exit the loop has no branch to mispredict, and is faster.
        successors.fold(false, |found, &other| found | (other == successor))
    }
}

/// By robot: a price of leading that falls as its preference rises. All leaders together cost less
/// than one link, so preferences only break ties.
pub(super) fn preference_prices(problem: &Problem, max_leaders: usize) -> Vec<i64> {
    let preferences = problem
        .network
        .robots()
        .iter()
        .map(|robot| robot.preference);
    let mut levels: Vec<f32> = preferences.clone().collect();
    levels.sort_by(|a, b| b.total_cmp(a));
    levels.dedup();
    let steps = (levels.len() * (max_leaders.min(problem.robot_count()) + 1)) as i64;
    let price = |own| levels.partition_point(|&level| level > own) as i64 * LINK / steps;
    preferences.map(price).collect()
}
