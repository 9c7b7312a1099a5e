//! Lower bounds on the leaders for zero forcing that take about linear time.
//!
//! Each robot forces at most one other, so forcing covers the network with *chains*: paths that
//! each start at a leader. Every bound here is a bound on the number of chains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Branches;
use crate::network::{Network, RobotIndex};
use crate::selection::{Search, structure::connected_components};

/// By robot: the robots with which it has a link in both directions.
type Adjacency = [FxHashSet<RobotIndex>];

/// The first robot to force leads, and so do all its listeners but one. This bound costs next to
/// nothing and is exact on rings and cliques, so [`lower_bound`] need not be computed for those.
pub fn fewest_listeners(network: &Network) -> usize {
    let listeners = |robot| network.links_from(robot).len();
    network.indices().map(listeners).min().unwrap_or(0)
}

/// The tips of the branches, plus the best of three bounds for each connected part of the trunk.
/// It counts the robots that must lead. It is exact on a tree without roles, and is often far below
/// the minimum elsewhere.
pub fn lower_bound(search: &mut Search, branches: Option<&Branches>) -> usize {
    let trunk = branches.map(|branches| branches.trunk(search.network));
    let trunk = trunk.as_ref().unwrap_or(search.network);
    let mut adjacency = Vec::from_iter(trunk.indices().map(|robot| two_way(trunk, robot)));
    let mut bound = branches.map_or(0, |branches| branches.tips.len());
    for part in connected_components(trunk) {
        if branches.is_none_or(|branches| !branches.is_cut[part[0].get()]) {
            bound += by_chain_ends(trunk, &adjacency, &part)
                .max(by_clique_cover(trunk, &adjacency, &part))
                .max(by_contraction(search, &mut adjacency, &part));
        }
    }
    bound
}

fn two_way(network: &Network, robot: RobotIndex) -> FxHashSet<RobotIndex> {
    let mut speakers = network.links_into(robot).map(|link| link.from).peekable();
    let mut both = FxHashSet::with_capacity_and_hasher(speakers.len(), Default::default());
    for link in network.links_from(robot) {
        while speakers.next_if(|&speaker| speaker < link.to).is_some() {}
        both.extend(speakers.next_if_eq(&link.to));
    }
    both
}

/// A robot that nobody hears is the last of its chain. A robot with one neighbour is one of the two
/// ends of its chain.
fn by_chain_ends(network: &Network, adjacency: &Adjacency, part: &[RobotIndex]) -> usize {
    let (mut unheard, mut ends) = (0, 0);
    for &robot in part {
        unheard += usize::from(network.links_from(robot).len() == 0);
        let neighbours = network.neighbours(robot).count() - adjacency[robot.get()].len();
        ends += usize::from(neighbours == 1);
    }
    unheard.max(ends.div_ceil(2)).max(1)
}

/// Within a clique, only the last robot to be forced can be forced by another member. So if c
/// cliques cover all links, at most c robots are forced. A one-way link counts as a clique.
fn by_clique_cover(network: &Network, adjacency: &Adjacency, part: &[RobotIndex]) -> usize {
    let pair = |a: RobotIndex, b: RobotIndex| (a.min(b), a.max(b));
    let mut covered = FxHashSet::default();
    let links = part.iter().flat_map(|&robot| network.links_from(robot));
    let mut cliques = 0;
    for link in links {
        if cliques == part.len() {
            break;
        }
        if covered.contains(&pair(link.from, link.to)) {
            continue;
        }
        cliques += 1;
        let mut ends = [link.from, link.to];
        ends.sort_by_key(|end| adjacency[end.get()].len());
        if !adjacency[ends[0].get()].contains(&ends[1]) {
            continue;
        }
        // The robots that could join, each with the number of links that it would newly cover.
        let mut joiners = Vec::from_iter(adjacency[ends[0].get()].iter().map(|&robot| (0, robot)));
        let mut clique = Vec::new();
        while let Some(new) =
            (ends.get(clique.len()).copied()).or_else(|| Some(joiners.iter().max()?.1))
        {
            covered.extend(clique.iter().map(|&member| pair(member, new)));
            clique.push(new);
            joiners.retain(|(_, robot)| adjacency[new.get()].contains(robot));
            for (gain, robot) in &mut joiners {
                *gain += usize::from(!covered.contains(&pair(*robot, new)));
            }
        }
    }
    part.len() - cliques
}

/// At any moment only the newest robot of each chain can have an unforced listener, so there are
/// at least as many chains as the pathwidth. That is at least the least degree of any graph that
/// comes from contracting links. This contracts at the least degree until one robot is left.
fn by_contraction(search: &mut Search, adjacency: &mut Adjacency, part: &[RobotIndex]) -> usize {
    let key =
        |adjacency: &Adjacency, robot: RobotIndex| Reverse((adjacency[robot.get()].len(), robot));
    let mut queue = BinaryHeap::from_iter(part.iter().map(|&robot| key(adjacency, robot)));
    let (mut bound, mut left) = (0, part.len());
    while left > bound + 1
        && !search.should_stop()
        && let Some(entry @ Reverse((degree, robot))) = queue.pop()
    {
        if degree == 0 || entry != key(adjacency, robot) {
            continue;
        }
        (bound, left) = (bound.max(degree), left - 1);
        let neighbours = std::mem::take(&mut adjacency[robot.get()]);
        let least = neighbours.iter().max_by_key(|&&it| key(adjacency, it));
        let Some(&into) = least else { continue };
        for &other in &neighbours {
            adjacency[other.get()].remove(&robot);
            if other != into && adjacency[other.get()].insert(into) {
                adjacency[into.get()].insert(other);
            } else if other != into {
                queue.push(key(adjacency, other));
            }
        }
        queue.push(key(adjacency, into));
    }
    bound
}
