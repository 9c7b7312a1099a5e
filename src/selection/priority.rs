//! Who wins when robots are equally good: the higher preference, then the first id.

use std::cmp::Reverse;

use crate::network::{Network, RobotIndex};

pub(super) struct Priority {
    /// The robots that may lead, winners first.
    candidates: Vec<RobotIndex>,
    /// By robot: its rank in `candidates`.
    ranks: Vec<usize>,
    /// By robot: its out-links, counted once for each of their layers.
    out_degrees: Vec<usize>,
}

impl Priority {
    pub fn new(network: &Network) -> Self {
        let mut candidates: Vec<_> = network
            .indices()
            .filter(|&robot| network.may_lead(robot))
            .collect();
        sort_by_preference(network, &mut candidates);
        let mut ranks = vec![usize::MAX; network.robot_count()];
        for (rank, robot) in candidates.iter().enumerate() {
            ranks[robot.get()] = rank;
        }
        let out_degree = |robot| {
            network
                .links_from(robot)
                .map(|link| link.gain.layers().len())
                .sum()
        };
        Self {
            candidates,
            ranks,
            out_degrees: network.indices().map(out_degree).collect(),
        }
    }

    pub fn candidates(&self) -> &[RobotIndex] {
        &self.candidates
    }

    /// A key that is greatest for the winner of a tie.
    pub fn in_tie(&self, robot: RobotIndex) -> impl Ord + use<> {
        Reverse(self.ranks[robot.get()])
    }

    /// A key that is greatest for the highest summed out-degree.
    pub fn by_out_degree(&self, robot: RobotIndex) -> impl Ord + use<> {
        (self.out_degrees[robot.get()], self.in_tie(robot))
    }
}

/// Puts higher preferences first, and keeps the order among equal ones.
pub(super) fn sort_by_preference(network: &Network, robots: &mut [RobotIndex]) {
    // Adding zero turns -0.0 into 0.0, which `total_cmp` would tell apart.
    let preference = |&robot: &RobotIndex| network.robot(robot).preference + 0.0;
    robots.sort_by(|a, b| preference(b).total_cmp(&preference(a)));
}
