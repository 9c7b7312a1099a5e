//! Structure that saves a search time: connected components, and twins.

use std::collections::HashMap;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::network::{Network, PatternIndex, RobotIndex};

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

/// Splits `robots` into classes of twins, which can swap places without changing any link's
/// pattern. Each class keeps their order.
///
/// Twins that hear each other are found only if that link has the same pattern as the first link
/// from them. Missing some costs time only.
pub(super) fn twin_classes(network: &Network, robots: &[RobotIndex]) -> Vec<Vec<RobotIndex>> {
    let mut class_of: HashMap<[Vec<(RobotIndex, PatternIndex)>; 2], usize> = HashMap::new();
    let mut classes: Vec<Vec<RobotIndex>> = Vec::new();
    for &robot in robots {
        let listeners = network
            .patterns_from(robot)
            .map(|(pattern, to)| (to, pattern));
        let speakers = network.links_into(robot).map(|it| (it.from, it.pattern));
        let neighbours = [listeners.collect_vec(), speakers.collect_vec()];
        // Twins that hear each other have the same neighbours once each also hears itself.
        let mut with_itself = neighbours.clone();
        if let Some(&(_, pattern)) = neighbours[0].first() {
            for side in &mut with_itself {
                let place = side.partition_point(|&(other, _)| other < robot);
                side.insert(place, (robot, pattern));
            }
        }
        match class_of
            .get(&neighbours)
            .or_else(|| class_of.get(&with_itself))
        {
            Some(&class) => classes[class].push(robot),
            None => {
                class_of.extend([(neighbours, classes.len()), (with_itself, classes.len())]);
                classes.push(vec![robot]);
            }
        }
    }
    classes
}
