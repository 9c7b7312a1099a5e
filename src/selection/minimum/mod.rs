//! Step 4 under `minimum`: an exact search.

use std::time::Instant;

use super::Stage;
use super::search::Search;
use crate::analysis::Guarantee;
use crate::network::RobotIndex;

/// Returns the smallest set found before `deadline`, which is minimal and no larger than the
/// minimal set `best`. Neither lists the robots that must lead. Raises `search.lower_bound`.
pub(super) fn search_minimum(
    search: &mut Search,
    _guarantee: Guarantee,
    best: Vec<RobotIndex>,
    deadline: Option<Instant>,
) -> Vec<RobotIndex> {
    let candidates = search.priority.candidates().to_vec();
    let required = search.required.len();
    while search.lower_bound < required + best.len() {
        search.report(Stage::Minimum, required + best.len());
        match complete(search, &candidates, search.lower_bound - required, deadline) {
            Ok(Some(smallest)) => return smallest,
            Ok(None) => search.lower_bound += 1,
            Err(OutOfTime) => break,
        }
    }
    best
}

struct OutOfTime;

fn complete(
    search: &mut Search,
    candidates: &[RobotIndex],
    size: usize,
    deadline: Option<Instant>,
) -> Result<Option<Vec<RobotIndex>>, OutOfTime> {
    if size == 0 {
        return Ok(search.criterion.holds().then(Vec::new));
    }
    for (place, &robot) in candidates.iter().enumerate() {
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) || search.should_stop() {
            return Err(OutOfTime);
        }
        let later = &candidates[place + 1..];
        if let Some(mut set) = search.with(&[robot], |search| {
            complete(search, later, size - 1, deadline)
        })? {
            set.insert(0, robot);
            return Ok(Some(set));
        }
    }
    Ok(None)
}
