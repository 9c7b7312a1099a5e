//! Seeded networks of the families that robots form, and of those that could trap a search.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::cases::Case;
use crate::support::families::{self, pairs};
use crate::support::sketch::Sketch;

type Family = fn(usize, &mut Pcg64Mcg) -> Sketch;

const FAMILIES: [(&str, &[usize], Family); 14] = [
    ("swarm", &[30, 50, 70, 100, 200, 10_000], swarm),
    ("two_axes", &[20, 30, 50], two_axes),
    ("cubic", &[60, 80], cubic),
    ("small_world", &[60, 80], |robots, random| {
        families::small_world(robots, 2, random)
    }),
    ("power_grid", &[100, 200, 300, 500], power_grid),
    ("directed", &[50, 100], directed),
    ("tree", &[100, 1_000, 10_000], families::random_tree),
    ("lattice", &[64, 144, 10_000], |robots, _| {
        families::lattice(robots.isqrt(), robots.isqrt())
    }),
    ("torus", &[64, 144], |robots, _| {
        families::torus(robots.isqrt(), robots.isqrt())
    }),
    ("ring", &[100, 10_000], |robots, _| families::ring(robots)),
    ("star", &[10_000], |robots, _| families::star(robots)),
    ("clique", &[1_000], |robots, _| families::clique(robots)),
    ("twins", &[10_000], |robots, _| {
        families::twin_clusters(robots / 4, 4)
    }),
    ("isolated", &[10_000], |robots, _| {
        families::isolated(robots)
    }),
];

pub fn cases(seed: u64) -> Vec<Case> {
    let mut cases = Vec::new();
    for (name, sizes, family) in FAMILIES {
        cases.extend(sizes.iter().map(|&robots| Case {
            name: format!("{name}_{robots}_"),
            sketch: family(robots, &mut Pcg64Mcg::seed_from_u64(seed ^ robots as u64)),
            known: None,
        }));
    }
    cases
}

fn swarm(robots: usize, random: &mut Pcg64Mcg) -> Sketch {
    families::swarm(robots, 7, random)
}

/// A swarm in the plane, in which some robots measure a neighbour along one axis only.
fn two_axes(robots: usize, random: &mut Pcg64Mcg) -> Sketch {
    let mut sketch = swarm(robots, random);
    (sketch.d, sketch.dynamics) = (2, vec![0; 4]);
    sketch.basis = vec![vec![1, 0, 0, 0], vec![0, 0, 0, 1]];
    for link in &mut sketch.links {
        link.coefficients = [[1, 0], [0, 1], [1, 1]][random.random_range(0..3)].to_vec();
    }
    sketch
}

/// Pairs three ends for each robot at random, until no link is a loop or a repeat.
fn cubic(robots: usize, random: &mut Pcg64Mcg) -> Sketch {
    let mut ends = Vec::from_iter((0..3 * robots).map(|end| end / 3));
    loop {
        ends.shuffle(random);
        let links = ends.chunks(2).map(|pair| (pair[0], pair[1]));
        let sketch = Sketch::undirected(robots, links.filter(|(a, b)| a != b));
        if sketch.links.len() == ends.len() {
            return sketch;
        }
    }
}

/// Each new station joins the nearest earlier one, and two in five the next nearest too.
fn power_grid(robots: usize, random: &mut Pcg64Mcg) -> Sketch {
    let places: Vec<(f64, f64)> = (0..robots).map(|_| random.random()).collect();
    let mut links = Vec::new();
    for (new, (x, y)) in places.iter().enumerate() {
        let distance = |old: usize| (places[old].0 - x).hypot(places[old].1 - y);
        let mut earlier = Vec::from_iter(0..new);
        earlier.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        earlier.truncate(1 + usize::from(random.random_bool(0.4)));
        links.extend(earlier.into_iter().map(|old| (old, new)));
    }
    Sketch::undirected(robots, links)
}

/// Each robot hears three others on average.
fn directed(robots: usize, random: &mut Pcg64Mcg) -> Sketch {
    let both_ways = pairs(robots).flat_map(|(a, b)| [(a, b), (b, a)]);
    let density = 3.0 / robots as f64;
    Sketch::directed(robots, both_ways.filter(|_| random.random_bool(density)))
}
