//! Source components: groups of robots that hear nobody outside.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::network::{Network, RobotIndex};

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
    let mut links_of_pattern = vec![Vec::new(); patterns.len()];
    for link in network.links_by_listener() {
        links_of_pattern[link.pattern.get()].push([link.from, link.to]);
    }
    let mut patterns_of_layer = vec![Vec::new(); network.model().layer_count()];
    for (index, pattern) in patterns.iter().enumerate() {
        for layer in pattern.layers() {
            patterns_of_layer[layer].push(index);
        }
    }
    let mut of_graph = sources_of(network, links_of_pattern.iter().flatten());
    let mut components = Vec::new();
    let mut append = |layer, mut sources: Vec<Vec<RobotIndex>>| {
        sources.sort_unstable_by_key(|robots| robots[0]);
        let component = |robots| SourceComponent { layer, robots };
        components.extend(sources.into_iter().map(component));
    };
    let layers = patterns_of_layer.iter().enumerate();
    for (layer, present) in layers.unique_by(|&(_, present)| present) {
        let links = present.iter().flat_map(|&it| &links_of_pattern[it]);
        match present.len() == patterns.len() {
            true => append(Some(layer), of_graph.clone()),
            false => append(Some(layer), sources_of(network, links)),
        }
    }
    let is_isolated = |&robot: &RobotIndex| network.neighbours(robot).next().is_none();
    of_graph.extend(network.indices().filter(is_isolated).map(|it| vec![it]));
    append(None, of_graph);
    components
}

/// The source components of the graph of `links`, which has only the robots that they join.
fn sources_of<'a>(
    network: &Network,
    links: impl Iterator<Item = &'a [RobotIndex; 2]>,
) -> Vec<Vec<RobotIndex>> {
    let mut graph = DiGraph::<_, _>::with_capacity(network.robot_count(), network.link_count());
    let mut nodes = vec![None; network.robot_count()];
    for &[from, to] in links {
        let mut node = |it: RobotIndex| *nodes[it.get()].get_or_insert_with(|| graph.add_node(it));
        let (from, to) = (node(from), node(to));
        graph.add_edge(from, to, ());
    }
    // petgraph's Tarjan recurses, and a long convoy would overflow the stack.
    let components = kosaraju_scc(&graph);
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
    let robots_of = |source: usize| components[source].iter().map(|&node| graph[node]);
    let sources = entered.zeroes().map(|it| robots_of(it).sorted_unstable());
    sources.map(Vec::from_iter).collect()
}
