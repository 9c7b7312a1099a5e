//! Adds leaders until the guarantee holds, where reachability and no symmetry were not enough.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::{Search, Stage};
use crate::analysis::breadth_first_order;
use crate::network::RobotIndex;

/// Every robot is tried in every round until this many operations are spent.
const EXHAUSTIVE_OPS: u64 = 1_000_000;
/// After that a round tries this many, the next ones in breadth-first order, which keeps the whole
/// repair close to linear.
const FRONT_WIDTH: usize = 24;

/// Adds the robot that gets furthest to the criterion until it holds, and returns the additions.
/// They stay in the criterion, so call this within [`Search::with`], which takes them back.
pub(super) fn greedy(search: &mut Search) -> Vec<RobotIndex> {
    let mut added = Vec::new();
    if search.criterion.holds() {
        return added;
    }
    let mut waiting = VecDeque::from(breadth_first_order(search.network));
    waiting.retain(|&robot| search.network.may_lead(robot));
    let exhaustive_until = search.criterion.work() + EXHAUSTIVE_OPS;
    while !search.criterion.holds()
        && !search.should_stop()
        && let Some(leader) = best_at_front(search, &mut waiting, exhaustive_until)
    {
        search.criterion.add(leader);
        added.push(leader);
        search.report(Stage::Repair, search.criterion.depth());
    }
    added
}

/// Also removes from the front of `waiting` the robots that can no longer help.
fn best_at_front(
    search: &mut Search,
    waiting: &mut VecDeque<RobotIndex>,
    exhaustive_until: u64,
) -> Option<RobotIndex> {
    let mut tried = Vec::new();
    let tries_all = search.criterion.rates_all_at_once();
    while (tries_all || tried.len() < FRONT_WIDTH || search.criterion.work() < exhaustive_until)
        && let Some(robot) = waiting.pop_front()
    {
        if search.should_stop() {
            return None;
        }
        if search.criterion.is_wanted(robot) {
            let appeal = search.criterion.appeal(robot);
            tried.push((appeal, Reverse(search.rank(robot)), robot));
        }
    }
    for &(_, _, robot) in tried.iter().rev() {
        waiting.push_front(robot);
    }
    tried.into_iter().max().map(|(_, _, robot)| robot)
}
