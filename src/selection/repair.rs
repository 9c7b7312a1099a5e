//! Adds leaders, after the paper's two phases, until the guarantee holds.

use std::collections::VecDeque;

use super::Stage;
use super::search::Search;
use crate::analysis::breadth_first_order;
use crate::network::RobotIndex;

/// Every robot is tried in every round until this much work is spent.
const EXHAUSTIVE_WORK: u64 = 1_000_000;

/// After that a round tries this many, the next ones in breadth-first order, which keeps the whole
/// repair close to linear.
const FRONT_WIDTH: usize = 24;

/// Adds the most appealing robot until the criterion holds, and returns the additions.
pub(super) fn greedy_repair(search: &mut Search) -> Vec<RobotIndex> {
    if search.criterion.holds() {
        return Vec::new();
    }
    let mut waiting = VecDeque::from(breadth_first_order(search.network));
    waiting.retain(|&robot| search.network.may_lead(robot));
    let thorough_until = search.criterion.work() + EXHAUSTIVE_WORK;

    search.with(&[], |search| {
        let mut added = Vec::new();
        while !search.criterion.holds() && !search.should_stop() {
            let Some(leader) = most_appealing(search, &mut waiting, thorough_until) else {
                break;
            };
            search.criterion.add(leader);
            added.push(leader);
            search.report(Stage::Repair, search.criterion.depth());
        }
        added
    })
}

/// Looks at the front of `waiting`, and removes from it the robots that are no longer wanted.
fn most_appealing(
    search: &mut Search,
    waiting: &mut VecDeque<RobotIndex>,
    thorough_until: u64,
) -> Option<RobotIndex> {
    let mut tried = Vec::new();
    let tries_all = search.criterion.rates_all_at_once();
    while (tries_all || tried.len() < FRONT_WIDTH || search.criterion.work() < thorough_until)
        && let Some(robot) = waiting.pop_front()
    {
        if search.should_stop() {
            return None;
        }
        if search.criterion.is_wanted(robot) {
            tried.push((robot, search.criterion.appeal(robot)));
        }
    }
    tried
        .iter()
        .rev()
        .for_each(|&(robot, _)| waiting.push_front(robot));
    let best = tried
        .into_iter()
        .max_by_key(|&(robot, appeal)| (appeal, search.priority.in_tie(robot)));
    best.map(|(robot, _)| robot)
}
