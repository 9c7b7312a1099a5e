//! Splits a network into leaders that need no search, and parts that can be searched separately.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::analysis::Guarantee;
use crate::network::{Gain, Link, Network, RobotIndex, Role};
use crate::selection::structure::{connected_components, twin_classes};
use crate::selection::{Search, zero_forcing::Branches};

/// Some robots as a network of their own, in which the outside robots that they hear must lead.
///
/// Under `symmetry` and `strong`, the members of any set that meets the guarantee in the whole
/// network meet it here. For a connected component the converse holds too, for its own robots.
pub(super) struct Part {
    pub network: Network,
    /// By robot: its index in the whole network. Ascending.
    pub originals: Vec<RobotIndex>,
    /// With the robots that must lead, these meet the guarantee here.
    pub leaders: Vec<RobotIndex>,
}

impl Part {
    /// Takes `robots` in ascending order, and `leaders` among them. Those in `fixed` must lead.
    pub fn new(
        whole: &Network,
        robots: &[RobotIndex],
        leaders: &[RobotIndex],
        fixed: &BTreeSet<RobotIndex>,
    ) -> Self {
        let links = robots.iter().flat_map(|&robot| whole.links_into(robot));
        let is_outside = |robot: &RobotIndex| robots.binary_search(robot).is_err();
        let outside = links.clone().map(|link| link.from).filter(is_outside);
        let originals = Vec::from_iter(outside.chain(robots.iter().copied()).sorted().dedup());
        let members = originals.iter().map(|original| {
            let mut robot = whole.robot(*original).clone();
            if fixed.contains(original) || is_outside(original) {
                robot.role = Role::Leader;
            }
            robot
        });
        let local = |robot| RobotIndex::new(originals.partition_point(|&other| other < robot));
        let links = links.map(|link| (local(link.from), local(link.to), link.gain.clone()));
        Self {
            network: Network::assemble(whole.model().clone(), members.collect(), links),
            leaders: leaders.iter().copied().map(local).collect(),
            originals,
        }
    }
}

/// Returns fixed leaders and parts, which have no more leaders in all than `leaders`, a set that
/// meets the guarantee. With a smallest set for each part, the fixed leaders make a smallest set for
/// the whole network. With a minimal set for each part, they make a minimal one.
pub(super) fn split(search: &mut Search, leaders: &[RobotIndex]) -> (Vec<RobotIndex>, Vec<Part>) {
    let branches = Branches::cut(search, leaders);
    let (network, leaders, tips) = match &branches {
        Some(cut) => (
            &cut.trunk(search.network),
            &cut.trunk_leaders[..],
            &cut.tips[..],
        ),
        None => (search.network, leaders, &[][..]),
    };
    let leaders = BTreeSet::from_iter(leaders.iter().copied());
    let fixed = unavoidable_among(network, search.guarantee, &leaders);
    let open = &leaders - &fixed;
    // The margin of `nominal` is relative to the norm of the whole system, so it has one part.
    let components = match search.guarantee {
        Guarantee::Nominal => vec![network.indices().collect()],
        _ => connected_components(network),
    };
    let parts = components.into_iter().filter_map(|robots| {
        let leaders = Vec::from_iter(robots.iter().copied().filter(|it| open.contains(it)));
        // A part with no leader to choose has nothing to gain.
        (!leaders.is_empty()).then(|| Part::new(network, &robots, &leaders, &fixed))
    });
    (fixed.iter().chain(tips).copied().collect(), parts.collect())
}

/// Returns members of `leaders` that some smallest set has too. `leaders` must meet the guarantee.
///
/// A robot that hears nobody has to lead. Of robots that can swap places all but one have to, since
/// no guarantee holds while two of them are followers, and it does not matter which is left out.
fn unavoidable_among(
    network: &Network,
    guarantee: Guarantee,
    leaders: &BTreeSet<RobotIndex>,
) -> BTreeSet<RobotIndex> {
    let (hearing_nobody, listening): (Vec<_>, Vec<_>) = (network.indices())
        .filter(|&robot| network.robot(robot).role == Role::Any)
        .partition(|&robot| network.links_into(robot).len() == 0);
    let mut unavoidable = &BTreeSet::from_iter(hearing_nobody) & leaders;
    for mut twins in twin_classes(network, &listening) {
        let first = twins[0];
        twins.retain(|&twin| twin == first || can_swap(network, guarantee, first, twin));
        let leading = twins.iter().filter(|twin| leaders.contains(twin));
        unavoidable.extend(leading.take(twins.len() - 1));
    }
    unavoidable
}

/// Whether swapping two robots with the same patterns also keeps all else that the guarantee tests.
fn can_swap(network: &Network, guarantee: Guarantee, a: RobotIndex, b: RobotIndex) -> bool {
    let same = |x: &Gain, y: &Gain| match guarantee {
        Guarantee::Nominal => x.kept_coefficients() == y.kept_coefficients(),
        Guarantee::Symmetry | Guarantee::Strong => x.same_pattern(y),
    };
    let links = |robot, twin| {
        let both_ways = network.links_from(robot).chain(network.links_into(robot));
        let is_between = move |link: &&Link| link.from == twin || link.to == twin;
        let to_others = both_ways.clone().filter(move |link| !is_between(link));
        to_others.chain(both_ways.filter(is_between))
    };
    std::iter::zip(links(a, b), links(b, a)).all(|(x, y)| same(&x.gain, &y.gain))
}
