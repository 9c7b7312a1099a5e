//! Nested regions of a network, each with few links to the rest.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::network::{Network, RobotIndex};

#[derive(Default)]
pub(super) struct Region {
    /// Ascending.
    pub robots: Vec<RobotIndex>,
    /// The next larger region around this one, which comes later in the list.
    pub parent: Option<usize>,
}

/// Two regions, and the number of links between them.
type Border = ([usize; 2], usize);

/// Regions from single robots, in order, up to the whole network, which comes last.
///
/// Round after round, the most tightly linked regions pair up, as in the coarsening phase of a
/// graph partitioner. The cuts are small in practice, with no guarantee.
pub(super) fn nested_regions(network: &Network) -> Vec<Region> {
    let mut regions = Vec::from_iter(network.indices().map(|robot| Region {
        robots: vec![robot],
        parent: None,
    }));
    let mut borders = Vec::from_iter(network.links().map(|it| ([it.from.get(), it.to.get()], 1)));
    while !borders.is_empty() {
        borders = between_outermost(&borders, &regions);
        sort_tightest_first(&mut borders, &regions);
        for (ends, _) in &borders {
            if ends.iter().all(|&end| regions[end].parent.is_none()) {
                enclose(&mut regions, ends);
            }
        }
        // A region that is left over joins a neighbour's pair, so a round at least halves them.
        for &([a, b], _) in &borders {
            match (regions[a].parent, regions[b].parent) {
                (None, Some(parent)) => adopt(&mut regions, parent, a),
                (Some(parent), None) => adopt(&mut regions, parent, b),
                _ => {}
            }
        }
    }
    let outermost = Vec::from_iter(regions.iter().positions(|it| it.parent.is_none()));
    if outermost.len() > 1 {
        enclose(&mut regions, &outermost);
    }
    regions.iter_mut().for_each(|it| it.robots.sort_unstable());
    regions
}

/// Replaces each end of `borders` by its parent, and adds up the borders that then coincide.
fn between_outermost(borders: &[Border], regions: &[Region]) -> Vec<Border> {
    let mut totals = FxHashMap::default();
    for (ends, links) in borders {
        let [a, b] = ends.map(|end| regions[end].parent.unwrap_or(end));
        if a != b {
            *totals.entry([a.min(b), a.max(b)]).or_insert(0) += links;
        }
    }
    totals.into_iter().collect()
}

/// A border is tight if it has much of one region's outside links, and both regions are small.
fn sort_tightest_first(borders: &mut [Border], regions: &[Region]) {
    let mut outside_links = vec![0; regions.len()];
    for &([a, b], links) in borders.iter() {
        outside_links[a] += links;
        outside_links[b] += links;
    }
    borders.sort_by_cached_key(|&([a, b], links)| {
        let size = regions[a].robots.len() + regions[b].robots.len();
        let outside = outside_links[a].min(outside_links[b]);
        let looseness = (size as f64).sqrt() * outside as f64 / links as f64;
        // Positive floats are in the order of their bits.
        (looseness.to_bits(), a, b)
    });
}

fn enclose(regions: &mut Vec<Region>, children: &[usize]) {
    let parent = regions.len();
    regions.push(Region::default());
    children.iter().for_each(|&it| adopt(regions, parent, it));
}

fn adopt(regions: &mut [Region], parent: usize, child: usize) {
    regions[child].parent = Some(parent);
    let robots = regions[child].robots.clone();
    regions[parent].robots.extend(robots);
}
