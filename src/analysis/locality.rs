//! Orders of robots that keep neighbours close together.

use rustc_hash::FxHashSet;

use crate::network::{Network, RobotIndex};

/// Every robot, in waves that cross each connected part from one of its far ends.
pub(crate) fn breadth_first_order(network: &Network) -> Vec<RobotIndex> {
    let mut scouted = vec![false; network.robot_count()];
    let mut ordered = scouted.clone();
    let mut order = Vec::with_capacity(network.robot_count());
    for robot in network.indices() {
        if let Some(&far_end) = wave(network, robot, &mut scouted).last() {
            order.extend(wave(network, far_end, &mut ordered));
        }
    }
    order
}

fn wave(network: &Network, start: RobotIndex, seen: &mut [bool]) -> Vec<RobotIndex> {
    let is_new = |robot: RobotIndex| !std::mem::replace(&mut seen[robot.get()], true);
    spread(network, &[start], usize::MAX, is_new)
}

/// Up to `limit` robots, nearest to `starts` first, following links in either direction.
pub(crate) fn nearest(network: &Network, starts: &[RobotIndex], limit: usize) -> Vec<RobotIndex> {
    let mut seen = FxHashSet::default();
    spread(network, starts, limit, |robot| seen.insert(robot))
}

fn spread(
    network: &Network,
    starts: &[RobotIndex],
    limit: usize,
    mut is_new: impl FnMut(RobotIndex) -> bool,
) -> Vec<RobotIndex> {
    let mut reached: Vec<RobotIndex> = starts
        .iter()
        .copied()
        .filter(|&start| is_new(start))
        .collect();
    let mut next = 0;
    while next < reached.len() && reached.len() < limit {
        let fresh = network
            .neighbours(reached[next])
            .filter(|&robot| is_new(robot));
        reached.extend(fresh.take(limit - reached.len()));
        next += 1;
    }
    reached
}
