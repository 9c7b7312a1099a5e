//! Source components: groups of robots that hear nobody outside.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::network::{Csr, Link, Network, RobotIndex};

/// A strongly connected component that no link enters.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceComponent {
    /// The layer whose links are meant, or `None` for all links together. Without a leader in a
    /// source of the whole graph nothing steers it. A layer's source matters only to `symmetry`.
    pub layer: Option<usize>,
    /// Its robots, in order.
    pub robots: Vec<RobotIndex>,
}

/// The sources of each layer in turn, over the robots with a link in it, and then those of the
/// whole graph. A layer with exactly the links of an earlier one is skipped.
pub(crate) fn source_components(network: &Network) -> Vec<SourceComponent> {
    let patterns = network.patterns();
    let links: Vec<&Link> = network.links().collect();
    let by_pattern = links
        .iter()
        .enumerate()
        .map(|(position, link)| (link.pattern.get(), position));
    let links_of_pattern = Csr::collect(patterns.len(), by_pattern);

    let mut patterns_of_layer = vec![Vec::new(); network.model().layer_count()];
    for (index, pattern) in patterns.iter().enumerate() {
        for layer in pattern.layers() {
            patterns_of_layer[layer].push(index);
        }
    }

    let of_graph = graph_sources(network);
    let mut seen = HashSet::new();
    let mut components = Vec::new();
    for (layer, present) in patterns_of_layer.iter().enumerate() {
        if !seen.insert(present) {
            continue;
        }
        if present.len() == patterns.len() {
            // A layer with every link has the graph's own sources, isolated robots aside.
            let linked = of_graph
                .iter()
                .filter(|source| network.listeners(source.robots[0]).len() > 0);
            components.extend(linked.map(|source| SourceComponent {
                layer: Some(layer),
                robots: source.robots.clone(),
            }));
        } else {
            let positions = present
                .iter()
                .flat_map(|&pattern| links_of_pattern.of(pattern));
            let graph = graph_of(positions.map(|&position| links[position]));
            components.extend(sources_of(&graph, Some(layer)));
        }
    }
    components.extend(of_graph);
    components
}

/// The sources of the whole graph, isolated robots included. No two share a robot.
fn graph_sources(network: &Network) -> Vec<SourceComponent> {
    let mut graph = DiGraph::with_capacity(network.robot_count(), network.link_count());
    let nodes = Vec::from_iter(network.indices().map(|robot| graph.add_node(robot)));
    for from in network.indices() {
        for to in network.listeners(from) {
            graph.add_edge(nodes[from.get()], nodes[to.get()], ());
        }
    }
    sources_of(&graph, None)
}

/// The graph of `links`, with only the robots that they join.
fn graph_of<'a>(links: impl Iterator<Item = &'a Link>) -> DiGraph<RobotIndex, ()> {
    let mut graph = DiGraph::new();
    let mut nodes: FxHashMap<RobotIndex, NodeIndex> = FxHashMap::default();
    for link in links {
        let [from, to] = [link.from, link.to]
            .map(|robot| *nodes.entry(robot).or_insert_with(|| graph.add_node(robot)));
        graph.add_edge(from, to, ());
    }
    graph
}

/// The source components of `graph`, in order of their first robot.
fn sources_of(graph: &DiGraph<RobotIndex, ()>, layer: Option<usize>) -> Vec<SourceComponent> {
    // petgraph's Tarjan recurses, and a long convoy would overflow the stack.
    let components = kosaraju_scc(graph);
    let mut component_of = vec![0; graph.node_count()];
    for (component, nodes) in components.iter().enumerate() {
        for node in nodes {
            component_of[node.index()] = component;
        }
    }
    let mut entered = FixedBitSet::with_capacity(components.len());
    for edge in graph.raw_edges() {
        let [from, to] = [edge.source(), edge.target()].map(|node| component_of[node.index()]);
        if from != to {
            entered.insert(to);
        }
    }
    let mut sources = Vec::from_iter(entered.zeroes().map(|source| {
        let mut robots = Vec::from_iter(components[source].iter().map(|&node| graph[node]));
        robots.sort_unstable();
        SourceComponent { layer, robots }
    }));
    sources.sort_unstable_by_key(|source| source.robots[0]);
    sources
}
