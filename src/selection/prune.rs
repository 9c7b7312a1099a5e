//! Dropping the leaders that the guarantee does not need.

use super::search::Search;
use crate::network::RobotIndex;

/// Tries to drop each of `leaders` in turn, and returns the rest in the same order. Guarantees are
/// monotone, so none of the rest can be dropped afterwards either.
pub(super) fn prune(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    revise(search, leaders, 1, &mut |_, needed| needed.to_vec())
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
