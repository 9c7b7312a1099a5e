//! Choices that keep the handovers of a live fleet few.

use super::priority::sort_by_preference;
use super::prune::{prune, revise};
use super::search::Search;
use super::{Leader, Observer, Reason};
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex};

/// Those of `candidates` that `leaders` can do without, all together, tried in the order given.
pub(crate) fn spare(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
    candidates: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<RobotIndex>, NotComputed> {
    let is_open = |robot: &RobotIndex| leaders.contains(robot) && !network.must_lead(*robot);
    let candidates: Vec<_> = candidates.iter().copied().filter(is_open).collect();
    if candidates.is_empty() {
        return Ok(candidates);
    }
    let mut search = Search::new(network, guarantee, observer)?;
    search.criterion.add_all(&without(leaders, &candidates));
    let needed = prune(&mut search, &candidates);
    Ok(without(&candidates, &needed))
}

/// Puts the least preferred leaders first, and among equal ones the latest.
pub(crate) fn in_demotion_order(
    network: &Network,
    mut leaders: Vec<RobotIndex>,
) -> Vec<RobotIndex> {
    sort_by_preference(network, &mut leaders);
    leaders.reverse();
    leaders
}

/// A set as good and as small as `proposed`, with as many of `present` as single swaps can give.
pub(crate) fn closest_to(
    network: &Network,
    guarantee: Guarantee,
    proposed: &[Leader],
    present: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<Leader>, NotComputed> {
    let mut search = Search::new(network, guarantee, observer)?;
    let robots: Vec<_> = proposed.iter().map(|leader| leader.robot).collect();
    let robots = swap_back(&mut search, robots, present);
    let explained = robots.into_iter().map(|robot| {
        let original = proposed.iter().find(|leader| leader.robot == robot);
        let reason = original.map_or(Reason::Exchange, |leader| leader.reason);
        Leader { robot, reason }
    });
    Ok(explained.collect())
}

/// Replaces newcomers one for one by robots of `present`, until none can be.
fn swap_back(
    search: &mut Search,
    mut leaders: Vec<RobotIndex>,
    present: &[RobotIndex],
) -> Vec<RobotIndex> {
    loop {
        let newcomers = without(&leaders, present);
        let staying = without(&leaders, &newcomers);
        let leaving = without(present, &leaders);
        let swapped = search.with(&staying, |search| {
            revise(search, &newcomers, 1, &mut |search, alone| {
                let substitute = leaving.iter().find(|&&robot| {
                    search.criterion.is_wanted(robot) && search.holds_with(&[robot])
                });
                vec![*substitute.unwrap_or(&alone[0])]
            })
        });
        if swapped == newcomers {
            return leaders;
        }
        leaders = [staying, swapped].concat();
    }
}

fn without(robots: &[RobotIndex], others: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut others = others.to_vec();
    others.sort_unstable();
    let rest = robots
        .iter()
        .filter(|robot| others.binary_search(robot).is_err());
    rest.copied().collect()
}
