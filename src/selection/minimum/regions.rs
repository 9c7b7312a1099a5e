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
    let mut ties: Vec<Tie> = (network.links())
        .map(|link| Tie {
            ends: [link.from.get(), link.to.get()],
            links: 1,
        })
        .collect();
    loop {
        ties = between_outermost(&ties, &regions);
        if ties.is_empty() {
            break;
        }
        sort_tightest_first(&mut ties, &regions);
        merge_round(&ties, &mut regions);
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
struct Tie {
    ends: [usize; 2],
    links: usize,
}

/// Moves `ties` up to the regions of the latest round, and adds up those that then coincide.
fn between_outermost(ties: &[Tie], regions: &[Region]) -> Vec<Tie> {
    let mut totals = FxHashMap::default();
    for tie in ties {
        let [a, b] = tie.ends.map(|end| regions[end].parent.unwrap_or(end));
        if a != b {
            *totals.entry([a.min(b), a.max(b)]).or_insert(0) += tie.links;
        }
    }
    let tie = |(ends, links)| Tie { ends, links };
    totals.into_iter().map(tie).collect()
}

/// A tie is tight if it takes up much of one end's boundary, and both ends are small.
fn sort_tightest_first(ties: &mut [Tie], regions: &[Region]) {
    let mut boundaries = vec![0; regions.len()];
    for tie in ties.iter() {
        for end in tie.ends {
            boundaries[end] += tie.links;
        }
    }
    ties.sort_by_cached_key(|&Tie { ends, links }| {
        let [a, b] = ends;
        let size = regions[a].robots.len() + regions[b].robots.len();
        let boundary = boundaries[a].min(boundaries[b]);
        let looseness = (size as f64).sqrt() * boundary as f64 / links as f64;
        // Positive floats are in the order of their bits.
        (looseness.to_bits(), ends)
    });
}

/// Pairs regions along the first ties. One that is left over joins a neighbour's pair, so each
/// round at least halves their number.
fn merge_round(ties: &[Tie], regions: &mut Vec<Region>) {
    for tie in ties {
        if tie.ends.iter().all(|&end| regions[end].parent.is_none()) {
            enclose(regions, &tie.ends);
        }
    }
    for &Tie { ends: [a, b], .. } in ties {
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
