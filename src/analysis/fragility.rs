//! The single losses that would break a guarantee.

use std::collections::HashSet;

use super::{Guarantee, Proof, holds};
use crate::network::{Network, RobotIndex};

/// The limit on the number of losses to try times the cost of one test: a few seconds in all.
const MAX_COST: usize = 30_000_000;

/// The links and robots whose loss would break the guarantee, if the leaders stayed the same.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragility {
    /// As `(from, to)`. Each direction of a link is tried alone.
    pub links: Vec<(RobotIndex, RobotIndex)>,
    /// The robots whose loss, with their links, breaks the guarantee for the rest.
    pub robots: Vec<RobotIndex>,
}

/// Tries the loss of each link and each robot in turn.
///
/// Returns `None` if the guarantee does not hold to begin with, or if the trials would take more
/// than a few seconds. For a sparse swarm that is above about 1,400 robots under `strong`, 700
/// under `symmetry` and 80 states under `nominal`.
pub fn fragility(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
) -> Option<Fragility> {
    let at_risk = links_at_risk(network, guarantee, leaders);
    let losses = at_risk.len() + network.robot_count();
    if losses.saturating_mul(cost_of_test(network, guarantee)) > MAX_COST
        || holds(network, guarantee, leaders) != Ok(true)
    {
        return None;
    }
    let breaks =
        |rest: Network, leaders: &[RobotIndex]| holds(&rest, guarantee, leaders) != Ok(true);
    let links = at_risk
        .into_iter()
        .filter(|&lost| breaks(without_link(network, lost), leaders));
    let robots = network.indices().filter(|&lost| {
        // Removing the robot would renumber the others. A leader with no links has the same effect.
        let rest = network.with_links_where(|link| link.from != lost && link.to != lost);
        breaks(rest, &[leaders, &[lost]].concat())
    });
    Some(Fragility {
        links: links.collect(),
        robots: robots.collect(),
    })
}

fn without_link(network: &Network, (from, to): (RobotIndex, RobotIndex)) -> Network {
    let kept = network.reported_by(to).filter(|link| link.0 != from);
    let mut rest = network.clone();
    rest.replace_links_into(to, kept.map(|(speaker, gain)| (speaker, gain.clone())));
    rest
}

fn links_at_risk(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
) -> Vec<(RobotIndex, RobotIndex)> {
    let links = network.links().map(|link| (link.from, link.to));
    if guarantee != Guarantee::Strong {
        return links.collect();
    }
    // Losing a link only takes its coefficients out of the system matrix, so the proof survives
    // unless a step used one of them. A step within a robot may use those of any link into it.
    let steps = Proof::new(network, leaders).steps;
    let used: HashSet<_> = steps.into_iter().map(|step| step.ends()).collect();
    links
        .filter(|&(from, to)| used.contains(&(from, to)) || used.contains(&(to, to)))
        .collect()
}

fn cost_of_test(network: &Network, guarantee: Guarantee) -> usize {
    let layers = network.links().map(|link| link.gain.layers().len());
    let size = network.state_count() + layers.sum::<usize>();
    match guarantee {
        Guarantee::Nominal => size + network.state_count().saturating_pow(3) / 10,
        Guarantee::Symmetry | Guarantee::Strong => size,
    }
}
