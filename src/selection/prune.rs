//! Dropping the leaders that the guarantee does not need.

use super::search::sort_by_preference;
use super::zero_forcing::{MANY_LEADERS, Marking, prune_in_order_of_need};
use super::{Search, Stage};
use crate::network::{Network, RobotIndex};

/// Drops redundant leaders in the order of [`in_demotion_order`]. Returns the rest, earliest first.
pub(super) fn prune_least_preferred_first(
    search: &mut Search,
    leaders: Vec<RobotIndex>,
) -> Vec<RobotIndex> {
    search.report(Stage::Reduce, search.criterion.depth() + leaders.len());
    let mut kept = match (leaders.len() >= MANY_LEADERS).then(|| Marking::new(search)) {
        Some(Some(marking)) => prune_in_order_of_need(search, marking, &leaders),
        _ => prune(search, &in_demotion_order(search.network, leaders)),
    };
    kept.reverse();
    kept
}

/// The order in which to try dropping leaders: the least preferred first, and then the last listed.
pub(crate) fn in_demotion_order(network: &Network, mut robots: Vec<RobotIndex>) -> Vec<RobotIndex> {
    sort_by_preference(network, &mut robots);
    robots.reverse();
    robots
}

/// Tries to drop each of `leaders` in turn, and returns the rest in the same order. Fewer leaders
/// never achieve more, so one that was needed at its turn is still needed at the end.
pub(super) fn prune(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    revise(search, leaders, 1, &mut |_, needed| needed.to_vec())
}

/// Like [`prune`], but swaps each needed leader for the first of its `substitutes` that does as well.
pub(super) fn substitute(
    search: &mut Search,
    leaders: &[RobotIndex],
    substitutes: impl Fn(&Search, RobotIndex) -> Vec<RobotIndex>,
) -> Vec<RobotIndex> {
    revise(search, leaders, 1, &mut |search, alone| {
        let found = (substitutes(search, alone[0]).into_iter())
            .find(|&robot| search.criterion.is_wanted(robot) && search.holds_with(&[robot]));
        vec![found.unwrap_or(alone[0])]
    })
}

/// Visits `leaders` in order, in groups of at most `group_size`, with all others leading. A group
/// that the criterion holds without is dropped, and any other is replaced by what `replace` returns.
///
/// A criterion can only take back its latest leader. Halving the list makes that enough, and adds
/// each leader O(log k) times. Starting from scratch for each group would add it k times.
pub(super) fn revise(
    search: &mut Search,
    leaders: &[RobotIndex],
    group_size: usize,
    replace: &mut impl FnMut(&mut Search, &[RobotIndex]) -> Vec<RobotIndex>,
) -> Vec<RobotIndex> {
    if leaders.is_empty() || search.should_stop() {
        return leaders.to_vec();
    }
    if search.criterion.holds() {
        return Vec::new();
    }
    if leaders.len() <= group_size {
        return replace(search, leaders);
    }
    let (front, back) = leaders.split_at(leaders.len() / 2);
    let mut kept = search.with(back, |search| revise(search, front, group_size, replace));
    kept.extend(search.with(&kept, |search| revise(search, back, group_size, replace)));
    kept
}
