//! The connected components of a network.

use petgraph::unionfind::UnionFind;

use crate::network::{Network, RobotIndex};

/// The groups of robots that links of either direction join, each in ascending order.
pub(super) fn connected_components(network: &Network) -> Vec<Vec<RobotIndex>> {
    let mut connected = UnionFind::new(network.robot_count());
    for link in network.links() {
        connected.union(link.from.get(), link.to.get());
    }
    let mut components = vec![Vec::new(); network.robot_count()];
    for (robot, label) in network.indices().zip(connected.into_labeling()) {
        components[label].push(robot);
    }
    components.retain(|robots| !robots.is_empty());
    components
}
