//! Pruning for large networks.
//!
//! Pruning tests each leader by forcing without it, and pays for the difference between one test
//! and the next. In a random network, tests in an arbitrary order differ by much of the network,
//! which makes the whole quadratic. But without a leader, forcing mostly stalls where the critical
//! path of the proof first depends on it. In that order, neighbouring tests differ little.

use std::cmp::Reverse;

use super::{ForcingGraph, Marking};
use crate::network::RobotIndex;
use crate::selection::in_demotion_order;
use crate::selection::search::Search;

/// A subset of `leaders` that forces as much as they do, and from which none can be dropped unless
/// the observer stops the work. The least preferred are dropped first.
///
/// The order affects only the time and which subset is found. The worst case is still quadratic.
pub fn prune_in_order_of_need(
    search: &mut Search,
    graph: &ForcingGraph,
    leaders: &[RobotIndex],
) -> Vec<RobotIndex> {
    let mut marking = Marking::new(graph);
    let leaders = graph.robots(&in_order_of_need(graph, &mut marking, leaders));
    let leaders = Vec::from_iter(graph.positions(&in_demotion_order(search.network, leaders)));
    let mut kept = keep_needed(search, &mut marking, leaders, &[]);
    kept.reverse();
    graph.robots(&kept)
}

/// Sorts `leaders` by the first step of a critical path that depends on them. The longest path
/// comes first, and then the paths to the robots that its end does not depend on.
fn in_order_of_need(
    graph: &ForcingGraph,
    marking: &mut Marking,
    leaders: &[RobotIndex],
) -> Vec<usize> {
    let mut leaders = Vec::from_iter(graph.positions(leaders));
    marking.force_from(leaders.iter().copied());
    let mut steps = vec![0; graph.unforced.len()];
    for (step, &(robot, _)) in marking.trail().iter().enumerate() {
        steps[robot] = step;
    }
    // By robot: the last step of a path, and the step of that path which first needs the robot.
    // Each starts as the end of its own path, and is on a path while it is needed at its own step.
    let mut needs = Vec::from_iter(steps.iter().map(|&step| (Reverse(step), step)));
    for &(robot, forcer) in marking.trail().iter().rev() {
        let Some(forcer) = forcer else { break };
        let (path, needed_at) = needs[robot];
        let premises = graph.speakers[forcer]
            .members()
            .filter(|&other| other != robot);
        let latest = premises.clone().max_by_key(|&premise| steps[premise]);
        for premise in premises {
            let is_on_path = needed_at == steps[robot] && Some(premise) == latest;
            let step = if is_on_path {
                steps[premise]
            } else {
                needed_at
            };
            needs[premise] = needs[premise].min((path, step));
        }
    }
    marking.rollback(0);
    leaders.sort_by_key(|&leader| needs[leader]);
    leaders
}

/// Those of `group` that stay when each in turn is dropped if the rest force it, with `others`
/// leading too. It halves the group as [`revise`](crate::selection::prune::revise) does, but stops
/// forcing once the whole group is forced, where that function goes on to the end of the network.
fn keep_needed(
    search: &mut Search,
    marking: &mut Marking,
    mut group: Vec<usize>,
    others: &[usize],
) -> Vec<usize> {
    if search.should_stop() {
        return group;
    }
    let marked = marking.trail().len();
    marking.force_until(others.iter().copied(), |marking| {
        while group.pop_if(|leader| marking.is_marked(*leader)).is_some() {}
        group.is_empty()
    });
    group.retain(|&leader| !marking.is_marked(leader));
    if group.len() > 1 {
        let back = group.split_off(group.len() / 2);
        group = keep_needed(search, marking, group, &back);
        group.extend(keep_needed(search, marking, back, &group));
    }
    marking.rollback(marked);
    group
}
