//! A number of leaders that no choice of links can go below.

use itertools::Itertools;
use petgraph::algo::{articulation_points::articulation_points, dinics};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use super::{Problem, problem::Edge};
use crate::analysis::source_components;
use crate::network::RobotIndex;
use crate::selection::structure::connected_components;

/// Adds up, over the connected components of the network, the best of four bounds on each.
pub(super) fn fewest_leaders(problem: &Problem) -> usize {
    let (network, robots) = (problem.network, problem.robot_count());
    // Each robot that must lead is a leader, and so is one of each source that has no such robot.
    let must_lead = |robot: &RobotIndex| network.must_lead(*robot);
    let mut certain = Vec::from_iter(network.indices().map(|it| usize::from(must_lead(&it))));
    for source in source_components(network) {
        if source.layer.is_none() && !source.robots.iter().any(must_lead) {
            certain[source.robots[0].get()] = 1;
        }
    }
    // The other bounds count chains. With singular weights, one robot can force several.
    if !problem.is_zero_forcing {
        return certain.iter().sum();
    }

    // A chain of k robots has k - 1 links. No robot has two successors or two predecessors, and
    // none has more than two neighbours in its chain.
    let ends = |edge: &Edge| (edge.speaker as usize, edge.listener as usize);
    let directed = problem.edges.iter().map(ends);
    let directed = directed.filter(|&(_, to)| !must_lead(&RobotIndex::new(to)));
    let is_first_direction = |it: &&Edge| it.reverse.is_none() || it.speaker < it.listener;
    let pairs = Vec::from_iter(problem.edges.iter().filter(is_first_direction).map(ends));
    let successors = largest_matching(robots, directed, 1);
    let neighbours = largest_matching(robots, both_ways(&pairs), 2);
    let dead_ends = dead_ends(robots, &pairs);
    let bound = |part: Vec<RobotIndex>| {
        let sum = |counts: &[usize]| part.iter().map(|it| counts[it.get()]).sum::<usize>();
        let chains = part.len() - sum(&successors).min(sum(&neighbours) / 2);
        chains.max(sum(&dead_ends).div_ceil(2)).max(sum(&certain))
    };
    connected_components(network).into_iter().map(bound).sum()
}

/// Chooses as many `pairs` as possible, with no robot first or second in more than `limit` of
/// them. Returns, by robot, the number of chosen pairs in which it is first.
fn largest_matching(
    robots: usize,
    pairs: impl Iterator<Item = (usize, usize)>,
    limit: u32,
) -> Vec<usize> {
    let (source, sink) = (2 * robots, 2 * robots + 1);
    let pairs = pairs.map(|(a, b)| (a, robots + b, 1)).collect_vec();
    let mut counts = vec![0; robots];
    if !pairs.is_empty() {
        let limits = (0..robots).flat_map(|at| [(source, at, limit), (robots + at, sink, limit)]);
        let graph = DiGraph::<(), u32, usize>::from_edges(pairs.iter().copied().chain(limits));
        let (_, flows) = dinics(&graph, NodeIndex::new(source), NodeIndex::new(sink));
        std::iter::zip(pairs, flows).for_each(|(pair, flow)| counts[pair.0] += flow as usize);
    }
    counts
}

/// By robot: 1 for one robot of each group that is joined to the rest through a single robot. A
/// chain that enters such a group cannot leave it, so each holds an end of a chain.
fn dead_ends(robots: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let cut_robots = articulation_points(&UnGraph::<(), (), usize>::from_edges(pairs));
    let is_cut = |robot: usize| cut_robots.contains(&NodeIndex::new(robot));
    let mut groups = UnionFind::new(robots);
    for &(a, b) in pairs.iter().filter(|&&(a, b)| !is_cut(a) && !is_cut(b)) {
        groups.union(a, b);
    }
    let exits = both_ways(pairs).filter(|&(a, b)| !is_cut(a) && is_cut(b));
    let mut counts = vec![0; robots];
    for (group, _) in exits.map(|(a, b)| (groups.find(a), b)).sorted().dedup() {
        counts[group] += 1;
    }
    counts.iter().map(|&it| usize::from(it == 1)).collect()
}

fn both_ways(pairs: &[(usize, usize)]) -> impl Iterator<Item = (usize, usize)> {
    pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)])
}
