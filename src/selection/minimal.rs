//! The reduction to `minimal`: a set from which no leader can be dropped, and usually a small one.

use super::Search;
use super::exchange::{exchange, replacements_near};
use super::prune::{prune, prune_least_preferred_first, substitute};
use super::zero_forcing::{self, Branches, MANY_LEADERS, Marking};
use crate::network::RobotIndex;

/// Returns a set from which no leader can be dropped, and which is no larger than `leaders`. Those
/// must meet the criterion, and come in the order chosen. Raises `search.lower_bound`.
///
/// It is usually a smallest set for tens of robots, but that is not guaranteed.
pub(super) fn reduce(search: &mut Search, mut leaders: Vec<RobotIndex>) -> Vec<RobotIndex> {
    if leaders.len() >= MANY_LEADERS
        && let Some(marking) = Marking::new(search)
        && let greedy = zero_forcing::greedy_deepest_first(search, marking, &leaders)
        && greedy.len() < leaders.len()
    {
        leaders = greedy;
    }
    let leaders = prune_least_preferred_first(search, leaders);
    let mut exchanged = find_smaller(search, &leaders).unwrap_or_else(|| leaders.clone());
    if has_preferences(search) {
        exchanged = substitute(search, &exchanged, preferred_nearby);
    }
    if exchanged == leaders {
        return leaders;
    }
    // A robot that was swapped in late can make a leader redundant that was tested earlier.
    prune_least_preferred_first(search, exchanged)
}

/// Swaps leaders of a minimal set for more preferred robots nearby, and keeps it minimal. If that
/// is stopped, `leaders` come back as they were.
pub(super) fn swap_in_preferred(search: &mut Search, leaders: Vec<RobotIndex>) -> Vec<RobotIndex> {
    if !has_preferences(search) {
        return leaders;
    }
    let swapped = substitute(search, &leaders, preferred_nearby);
    let swapped = prune(search, &swapped);
    if search.interrupted { leaders } else { swapped }
}

/// Solves the tree-like branches exactly, and exchanges the other leaders. None unless that gives
/// fewer: among sets of one size, `leaders` are the ones that were chosen by preference and id.
fn find_smaller(search: &mut Search, leaders: &[RobotIndex]) -> Option<Vec<RobotIndex>> {
    let has_bounds = search.is_zero_forcing() && search.out_of_reach.is_none();
    if has_bounds {
        search.lower_bound = zero_forcing::fewest_listeners(search.network).max(search.lower_bound);
    }
    if search.meets_bound(leaders.len()) || search.interrupted {
        return None;
    }
    let branches = Branches::cut(search, leaders);
    if has_bounds {
        let bound = zero_forcing::lower_bound(search, branches.as_ref());
        search.lower_bound = bound.max(search.lower_bound);
    }
    let found = match branches {
        _ if search.meets_bound(leaders.len()) => return None,
        Some(branches) => search.with(&branches.tips, |search| {
            let others = prune_least_preferred_first(search, branches.trunk_leaders);
            [&branches.tips[..], &exchange(search, &others)].concat()
        }),
        None => exchange(search, leaders),
    };
    (found.len() < leaders.len()).then_some(found)
}

fn has_preferences(search: &Search) -> bool {
    let preference = |&robot: &RobotIndex| search.network.robot(robot).preference;
    search.candidates.first().map(preference) != search.candidates.last().map(preference)
}

/// The robots near `leader` that are preferred to it, best first.
fn preferred_nearby(search: &Search, leader: RobotIndex) -> Vec<RobotIndex> {
    let preference = |robot| search.network.robot(robot).preference;
    let mut robots = replacements_near(search.network, &[leader]);
    robots.retain(|&robot| preference(robot) > preference(leader));
    robots.sort_unstable_by_key(|&robot| search.rank(robot));
    robots
}
