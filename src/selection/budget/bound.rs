//! A number of leaders that no choice of links can go below.

use petgraph::algo::articulation_points::articulation_points;
use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use super::graph::{Edge, Graph};
use crate::analysis::source_components;
use crate::network::RobotIndex;

/// Adds up, over the connected parts of the network, the best of four bounds on each.
pub(super) fn fewest_leaders(graph: &Graph) -> usize {
    let (network, robots) = (graph.network, graph.robot_count());
    let mut parts = UnionFind::new(robots);
    for edge in &graph.edges {
        parts.union(edge.speaker as usize, edge.listener as usize);
    }
    let part_of = parts.into_labeling();
    let count_by_part = |members: Vec<usize>| {
        let mut counts = vec![0usize; robots];
        members
            .iter()
            .for_each(|&robot| counts[part_of[robot]] += 1);
        counts
    };

    // Each source component has a leader, and a robot that must lead counts as one of its own.
    let must_lead = |robot: &RobotIndex| network.must_lead(*robot);
    let sources = source_components(network).into_iter();
    let sources = sources
        .filter(|source| source.layer.is_none() && !source.robots.iter().any(must_lead))
        .map(|source| source.robots[0]);
    let certain = sources.chain(network.indices().filter(must_lead));
    let certain = count_by_part(certain.map(RobotIndex::get).collect());
    // The other bounds count chains. With singular weights, one robot can force several.
    if !graph.is_zero_forcing {
        return certain.iter().sum();
    }

    // A chain of k robots has k - 1 links. No robot has two successors or two predecessors, and
    // none has more than two neighbours in its chain.
    let ends = |edge: &Edge| (edge.speaker as usize, edge.listener as usize);
    let directed = graph.edges.iter().map(ends);
    let directed = directed.filter(|&(_, to)| !must_lead(&RobotIndex::new(to)));
    let once = graph.edges.iter();
    let once = once.filter(|edge| edge.reverse.is_none() || edge.speaker < edge.listener);
    let pairs: Vec<_> = once.map(ends).collect();
    let both_ways = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);

    let sizes = count_by_part((0..robots).collect());
    let successors = count_by_part(largest_matching(robots, directed, 1));
    let neighbours = count_by_part(largest_matching(robots, both_ways, 2));
    let dead_ends = count_by_part(dead_ends(robots, &pairs));
    let bound = |part: usize| {
        let most_links = successors[part].min(neighbours[part] / 2);
        let chains = (sizes[part] - most_links).max(dead_ends[part].div_ceil(2));
        chains.max(certain[part])
    };
    (0..robots).map(bound).sum()
}

/// Chooses as many `pairs` as possible, with no robot first or second in more than `limit` of
/// them. Returns the first robot of each.
fn largest_matching(
    robots: usize,
    pairs: impl Iterator<Item = (usize, usize)>,
    limit: u32,
) -> Vec<usize> {
    let (source, sink) = (2 * robots, 2 * robots + 1);
    let pairs: Vec<_> = pairs.map(|(a, b)| (a, robots + b, 1)).collect();
    let limits = (0..robots).flat_map(|at| [(source, at, limit), (robots + at, sink, limit)]);
    let edges = pairs.iter().copied().chain(limits);
    let flow = DiGraph::<(), u32, usize>::from_edges(edges);
    if pairs.is_empty() {
        return Vec::new();
    }
    let (_, flows) = dinics(&flow, NodeIndex::new(source), NodeIndex::new(sink));
    let chosen = pairs.iter().zip(flows).filter(|&(_, flow)| flow > 0);
    chosen.map(|(pair, _)| pair.0).collect()
}

/// One robot from each group that is joined to the rest through a single robot. A chain that
/// enters such a group cannot leave it, so each holds an end of a chain.
fn dead_ends(robots: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let cut_robots = articulation_points(&UnGraph::<(), (), usize>::from_edges(pairs));
    let is_cut = |robot: usize| cut_robots.contains(&NodeIndex::new(robot));
    let mut groups = UnionFind::new(robots);
    for &(a, b) in pairs.iter().filter(|&&(a, b)| !is_cut(a) && !is_cut(b)) {
        groups.union(a, b);
    }
    let both_ways = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let exits = both_ways.filter(|&(a, b)| !is_cut(a) && is_cut(b));
    let mut exits: Vec<_> = exits.map(|(a, b)| (groups.find(a), b)).collect();
    exits.sort_unstable();
    exits.dedup();
    let by_group = exits.chunk_by(|a, b| a.0 == b.0);
    let single = by_group.filter(|exits| exits.len() == 1);
    single.map(|exits| exits[0].0).collect()
}
