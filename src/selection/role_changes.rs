//! For a fleet that has leaders already: which can be dropped, and how to change few of them.

use itertools::Itertools;

use super::prune::{prune, substitute};
use super::{Leader, Observer, Reason, Search};
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex, Role};

/// The `leaders` that can all be dropped together, tried in the order given. What is left is
/// minimal, unless `observer` stops the search.
///
/// The robots that must lead count as leading, and are never returned. If the leaders achieve less
/// than the roles permit, none is dropped.
///
/// # Errors
///
/// As for [`select`](super::select).
pub fn needless(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<RobotIndex>, NotComputed> {
    let mut search = Search::new(network, guarantee, observer)?;
    let leaders = free_to_choose(network, leaders);
    Ok(without(&leaders, &prune(&mut search, &leaders)))
}

/// Like [`needless`], but only the leaders among `candidates` may be dropped, in that order.
pub(crate) fn spare(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
    candidates: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<RobotIndex>, NotComputed> {
    let mut candidates = candidates.to_vec();
    candidates.retain(|&robot| leaders.contains(&robot) && !network.must_lead(robot));
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let mut search = Search::new(network, guarantee, observer)?;
    search.criterion.add_all(&without(leaders, &candidates));
    Ok(without(&candidates, &prune(&mut search, &candidates)))
}

/// Swaps leaders of `proposed` one for one for robots of `present`, for as long as a swap keeps
/// the guarantee. The result is no larger than `proposed`.
pub(crate) fn closest_to(
    network: &Network,
    guarantee: Guarantee,
    proposed: &[Leader],
    present: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<Leader>, NotComputed> {
    let mut search = Search::new(network, guarantee, observer)?;
    let mut leaders = proposed.iter().map(|leader| leader.robot).collect_vec();
    loop {
        let newcomers = without(&leaders, present);
        let (staying, leaving) = (without(&leaders, &newcomers), without(present, &leaders));
        let swap = |search: &mut Search| substitute(search, &newcomers, |_, _| leaving.clone());
        let swapped = search.with(&staying, swap);
        if swapped == newcomers {
            break;
        }
        leaders = [staying, swapped].concat();
    }
    let with_reason = |robot| {
        let original = proposed.iter().find(|leader| leader.robot == robot);
        let reason = original.map_or(Reason::Exchange, |leader| leader.reason);
        Leader { robot, reason }
    };
    Ok(leaders.into_iter().map(with_reason).collect())
}

/// The members of `robots` whose role neither demands nor forbids leading, without repeats.
pub(super) fn free_to_choose(network: &Network, robots: &[RobotIndex]) -> Vec<RobotIndex> {
    let is_free = |&robot: &RobotIndex| network.robot(robot).role == Role::Any;
    robots.iter().copied().filter(is_free).unique().collect()
}

fn without(robots: &[RobotIndex], others: &[RobotIndex]) -> Vec<RobotIndex> {
    let others = others.iter().copied().sorted_unstable().collect_vec();
    let is_left = |robot: &RobotIndex| others.binary_search(robot).is_err();
    robots.iter().copied().filter(is_left).collect()
}
