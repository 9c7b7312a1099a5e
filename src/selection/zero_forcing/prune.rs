//! Pruning for large networks.
//!
//! Pruning tests each leader by forcing without it, and pays for the difference between one test
//! and the next. In a random network, tests in an arbitrary order differ by much of the network,
//! which makes the whole quadratic. But without a leader, forcing mostly stalls where the critical
//! path of the proof first depends on it. In that order, neighbouring tests differ little.

use std::cmp::Reverse;

use super::Marking;
use crate::network::RobotIndex;
use crate::selection::{Search, in_demotion_order};

/// A subset of `leaders` that forces as much as they do, and from which none can be dropped unless
/// the search is stopped. The least preferred are dropped first, and come first in the result.
///
/// The order affects only the time and which subset is found. The worst case is still quadratic.
pub fn prune_in_order_of_need(
    search: &mut Search,
    mut marking: Marking,
    leaders: &[RobotIndex],
) -> Vec<RobotIndex> {
    let mut leaders = leaders.to_vec();
    leaders.retain(|&leader| !marking.is_marked(leader));
    marking.lead(&leaders);
    let needs = first_needs(&marking, search.network.robot_count());
    marking.rollback(0);
    leaders.sort_by_key(|leader| needs[leader.get()]);
    let leaders = in_demotion_order(search.network, leaders);
    keep_needed(search, &mut marking, leaders, &[])
}

/// By robot: the last step of the longest critical path that depends on its mark, and the first step
/// of that path which does. Steps are places in the trail, counted from one.
fn first_needs(marking: &Marking, robot_count: usize) -> Vec<(Reverse<usize>, usize)> {
    let mut steps = vec![0; robot_count];
    for (&(robot, _), step) in marking.trail().iter().zip(1..) {
        steps[robot.get()] = step;
    }
    // Each robot starts as the end of its own path. It is on a path if it is needed at its own step.
    let mut needs = Vec::from_iter(steps.iter().map(|&step| (Reverse(step), step)));
    for &(robot, forcer) in marking.trail().iter().rev() {
        let Some(forcer) = forcer else { break };
        let (path, needed_at) = needs[robot.get()];
        let premises = marking.neighbourhood(forcer).filter(|&it| it != robot);
        let latest = premises.clone().max_by_key(|premise| steps[premise.get()]);
        for premise in premises {
            let is_on_path = needed_at == steps[robot.get()] && Some(premise) == latest;
            let at = premise.get();
            let step = if is_on_path { steps[at] } else { needed_at };
            needs[at] = needs[at].min((path, step));
        }
    }
    needs
}

/// Drops each leader of `group` in turn if the rest and `others` force it, and returns what is left.
/// It halves the group as [`revise`](crate::selection::prune::revise) does, but stops
/// forcing once the whole group is forced, where that function goes on to the end of the network.
fn keep_needed(
    search: &mut Search,
    marking: &mut Marking,
    mut group: Vec<RobotIndex>,
    others: &[RobotIndex],
) -> Vec<RobotIndex> {
    if search.should_stop() {
        return group;
    }
    let marked = marking.trail().len();
    marking.lead_until(others, |marking| {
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
