//! Orders of robots that keep neighbours close together.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::network::{Network, RobotIndex};

/// Every robot, by a breadth-first search of each connected part from one of its far ends.
pub(crate) fn breadth_first_order(network: &Network) -> Vec<RobotIndex> {
    let search_from = |start: RobotIndex, seen: &mut FixedBitSet| {
        breadth_first(network, &[start], usize::MAX, |robot| {
            !seen.put(robot.get())
        })
    };
    // A first search of each part finds its far end, and a second gives the order.
    let mut explored = FixedBitSet::with_capacity(network.robot_count());
    let mut ordered = explored.clone();
    let mut order = Vec::with_capacity(network.robot_count());
    for robot in network.indices() {
        if let Some(&far_end) = search_from(robot, &mut explored).last() {
            order.extend(search_from(far_end, &mut ordered));
        }
    }
    order
}

/// Up to `limit` robots, nearest to `starts` first, along links in either direction.
pub(crate) fn nearest(network: &Network, starts: &[RobotIndex], limit: usize) -> Vec<RobotIndex> {
    let mut seen = FxHashSet::default();
    breadth_first(network, starts, limit, |robot| seen.insert(robot))
}

fn breadth_first(
    network: &Network,
    starts: &[RobotIndex],
    limit: usize,
    mut is_new: impl FnMut(RobotIndex) -> bool,
) -> Vec<RobotIndex> {
    let mut reached = starts.to_vec();
    reached.retain(|&start| is_new(start));
    let mut next = 0;
    while next < reached.len() && reached.len() < limit {
        let new = network.neighbours(reached[next]).filter(|&it| is_new(it));
        reached.extend(new.take(limit - reached.len()));
        next += 1;
    }
    reached
}
