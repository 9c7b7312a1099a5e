//! Nested regions of a network, each with few links to the rest.

use rustc_hash::FxHashMap;

use crate::network::{Network, RobotIndex};

pub(super) struct Region {
    /// Ascending.
    pub robots: Vec<RobotIndex>,
    /// The next larger region around this one, which comes later in the list.
    pub parent: Option<usize>,
}

/// Regions from single robots, in order, up to the whole network, which comes last.
///
/// Round after round, the most tightly linked regions pair up, as in the coarsening phase of a
/// graph partitioner. The cuts are small in practice, with no guarantee.
pub(super) fn nested_regions(network: &Network) -> Vec<Region> {
    let single = |robot| Region {
        robots: vec![robot],
        parent: None,
    };
    let mut regions: Vec<Region> = network.indices().map(single).collect();
    let mut borders: Vec<Border> = (network.links())
        .map(|link| Border {
            ends: [link.from.get(), link.to.get()],
            links: 1,
        })
        .collect();
    loop {
        borders = between_outermost(&borders, &regions);
        if borders.is_empty() {
            break;
        }
        sort_tightest_first(&mut borders, &regions);
        merge_round(&borders, &mut regions);
    }
    let mut outermost = Vec::from_iter(0..regions.len());
    outermost.retain(|&region| regions[region].parent.is_none());
    if outermost.len() > 1 {
        enclose(&mut regions, &outermost);
    }
    for region in &mut regions {
        region.robots.sort_unstable();
    }
    regions
}

/// The links between two regions.
struct Border {
    ends: [usize; 2],
    links: usize,
}

/// Moves `borders` up to the regions of the latest round, and adds up those that then coincide.
fn between_outermost(borders: &[Border], regions: &[Region]) -> Vec<Border> {
    let mut totals = FxHashMap::default();
    for border in borders {
        let [a, b] = border.ends.map(|end| regions[end].parent.unwrap_or(end));
        if a != b {
            *totals.entry([a.min(b), a.max(b)]).or_insert(0) += border.links;
        }
    }
    let border = |(ends, links)| Border { ends, links };
    totals.into_iter().map(border).collect()
}

/// A border is tight if it has much of one region's outside links, and both regions are small.
fn sort_tightest_first(borders: &mut [Border], regions: &[Region]) {
    let mut boundaries = vec![0; regions.len()];
    for border in borders.iter() {
        for end in border.ends {
            boundaries[end] += border.links;
        }
    }
    borders.sort_by_cached_key(|&Border { ends, links }| {
        let [a, b] = ends;
        let size = regions[a].robots.len() + regions[b].robots.len();
        let boundary = boundaries[a].min(boundaries[b]);
        let looseness = (size as f64).sqrt() * boundary as f64 / links as f64;
        // Positive floats are in the order of their bits.
        (looseness.to_bits(), ends)
    });
}

/// Pairs regions along the first borders. One that is left over joins a neighbour's pair, so each
/// round at least halves their number.
fn merge_round(borders: &[Border], regions: &mut Vec<Region>) {
    for border in borders {
        if border.ends.iter().all(|&end| regions[end].parent.is_none()) {
            enclose(regions, &border.ends);
        }
    }
    for &Border { ends: [a, b], .. } in borders {
        match (regions[a].parent, regions[b].parent) {
            (None, Some(parent)) => adopt(regions, parent, a),
            (Some(parent), None) => adopt(regions, parent, b),
            _ => {}
        }
    }
}

fn enclose(regions: &mut Vec<Region>, children: &[usize]) {
    let parent = regions.len();
    regions.push(Region {
        robots: Vec::new(),
        parent: None,
    });
    for &child in children {
        adopt(regions, parent, child);
    }
}

fn adopt(regions: &mut [Region], parent: usize, child: usize) {
    regions[child].parent = Some(parent);
    let robots = regions[child].robots.clone();
    regions[parent].robots.extend(robots);
}
