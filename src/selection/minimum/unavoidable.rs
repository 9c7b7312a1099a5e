//! Leaders that some smallest set contains, found without a search.

use std::collections::BTreeSet;

use crate::analysis::Guarantee;
use crate::network::{Gain, Link, Network, RobotIndex, Role};
use crate::selection::twins::twin_classes;

/// Those of `leaders`, a set that meets the guarantee, that some smallest set has too.
///
/// A robot that hears nobody has to lead. Of robots that can swap places all but one have to, since
/// no guarantee holds while two of them follow, and it does not matter which one is left out.
pub(super) fn unavoidable_among(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
) -> BTreeSet<RobotIndex> {
    let leaders = BTreeSet::from_iter(leaders.iter().copied());
    let (hearing_nobody, listening): (Vec<_>, Vec<_>) = network
        .indices()
        .filter(|&robot| network.robot(robot).role == Role::Any)
        .partition(|&robot| network.links_into(robot).len() == 0);

    let mut unavoidable = &BTreeSet::from_iter(hearing_nobody) & &leaders;
    for mut twins in twin_classes(network, &listening) {
        let first = twins[0];
        twins.retain(|&twin| twin == first || can_swap(network, guarantee, first, twin));
        let leading = twins.iter().filter(|twin| leaders.contains(twin));
        unavoidable.extend(leading.take(twins.len() - 1));
    }
    unavoidable
}

/// Whether swapping two robots with the same patterns also keeps all else that the guarantee sees.
fn can_swap(network: &Network, guarantee: Guarantee, a: RobotIndex, b: RobotIndex) -> bool {
    let same = |x: &Gain, y: &Gain| match guarantee {
        Guarantee::Nominal => x.terms() == y.terms(),
        Guarantee::Symmetry | Guarantee::Strong => x.same_pattern(y),
    };
    let links = |robot, twin| {
        let both_ways = network.links_from(robot).chain(network.links_into(robot));
        let is_between = move |link: &&Link| link.from == twin || link.to == twin;
        let to_others = both_ways.clone().filter(move |link| !is_between(link));
        to_others.chain(both_ways.filter(is_between))
    };
    let mut pairs = links(a, b).zip(links(b, a));
    pairs.all(|(x, y)| same(&x.gain, &y.gain))
}
