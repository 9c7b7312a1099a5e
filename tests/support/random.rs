//! Seeded random networks: directed, with several layers, roles, preferences and promises.

use leader_selection::network::Role;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_pcg::Pcg64Mcg;

use super::families::{self, pairs};
use super::property::for_each_sketch;
use super::reference::integer_rank;
use super::sketch::Sketch;

/// Runs `property` on `count` networks of up to `max_robots`. Every other one is symmetric, since
/// a random network seldom reaches Phase II. A failing network is shrunk, and then printed.
pub fn for_random_networks(
    count: u64,
    max_robots: usize,
    property: impl FnMut(&Sketch, &mut Pcg64Mcg),
) {
    let draw = |seed, random: &mut _| random_sketch(seed % 2 == 1, max_robots, random);
    for_each_sketch(count, draw, property);
}

/// The same for trees with a few more links, some of them one-way, and one state a robot. Their
/// smallest sets are the hardest to find for their size.
pub fn for_sparse_networks(
    count: u64,
    max_robots: usize,
    property: impl FnMut(&Sketch, &mut Pcg64Mcg),
) {
    let draw = |seed, random: &mut Pcg64Mcg| {
        let robots = random.random_range(max_robots / 2..=max_robots);
        let mut links = Vec::from_iter((1..robots).map(|new| (random.random_range(0..new), new)));
        let density = random.random_range(0.0..2.5) / robots as f64;
        links.extend(pairs(robots).filter(|_| random.random_bool(density)));
        let mut sketch = Sketch::undirected(robots, links);
        if seed % 3 == 0 {
            sketch.links.retain(|_| random.random_bool(0.85));
        }
        relabel(&mut sketch, random);
        add_roles_and_preferences(&mut sketch, random);
        sketch
    };
    for_each_sketch(count, draw, property);
}

pub fn random_leaders(sketch: &Sketch, random: &mut impl Rng) -> Vec<usize> {
    let share = random.random_range(0.0..0.7);
    (0..sketch.len())
        .filter(|_| random.random_bool(share))
        .collect()
}

/// The same patterns with new weights: small, so that terms often cancel, and invertible where
/// that is promised.
pub fn with_admissible_weights(sketch: &Sketch, random: &mut impl Rng) -> Sketch {
    let mut redrawn = sketch.clone();
    for link in &mut redrawn.links {
        loop {
            for coefficient in link
                .coefficients
                .iter_mut()
                .filter(|coefficient| **coefficient != 0)
            {
                *coefficient = *[-2, -1, -1, 1, 1, 2].choose(random).unwrap();
            }
            if !link.promised || is_invertible(sketch.d, &sketch.weight(link)) {
                break;
            }
        }
    }
    redrawn
}

pub fn is_invertible(d: usize, matrix: &[i64]) -> bool {
    let rows = matrix
        .chunks(d)
        .map(|row| row.iter().map(|&entry| entry.into()).collect());
    integer_rank(rows.collect()) == d
}

fn random_sketch(symmetric: bool, max_robots: usize, random: &mut impl Rng) -> Sketch {
    let robots = random.random_range(2..=max_robots);
    let mut sketch = if symmetric {
        symmetric_shape(robots, random)
    } else {
        random_shape(robots, random)
    };
    (sketch.d, sketch.basis) = random_basis(random);
    let dynamics_share = *[0.0, 0.3, 0.6].choose(random).unwrap();
    sketch.dynamics = sparse_integers(sketch.d * sketch.d, dynamics_share, random);

    // Symmetry survives only if a link's weight depends on little.
    let kinds = if symmetric {
        random.random_range(1..=2)
    } else {
        4
    };
    let weights: Vec<_> = (0..kinds)
        .map(|_| nonzero_integers(sketch.basis.len(), random))
        .collect();
    let promises = random.random_bool(0.3);
    for at in 0..sketch.links.len() {
        let link = &mut sketch.links[at];
        let kind = if symmetric {
            link.from.abs_diff(link.to) % kinds
        } else {
            random.random_range(0..kinds)
        };
        link.coefficients.clone_from(&weights[kind]);
        sketch.links[at].promised = promises
            && random.random_bool(0.7)
            && is_invertible(sketch.d, &sketch.weight(&sketch.links[at]));
    }
    relabel(&mut sketch, random);
    add_roles_and_preferences(&mut sketch, random);
    sketch
}

fn random_shape(robots: usize, random: &mut impl Rng) -> Sketch {
    let density = (random.random_range(0.7..3.0) / robots as f64).min(0.8);
    let both_ways = pairs(robots).flat_map(|(a, b)| [(a, b), (b, a)]);
    Sketch::directed(robots, both_ways.filter(|_| random.random_bool(density)))
}

fn symmetric_shape(robots: usize, random: &mut impl Rng) -> Sketch {
    match random.random_range(0..8) {
        0 => families::tree(robots, random.random_range(2..=4)),
        1 if robots >= 6 => families::twin_clusters(robots / 3, 3),
        2 if robots >= 9 => families::torus(3, robots / 3),
        3 => families::lattice(2, robots / 2),
        4 => families::clique(robots.min(6)),
        5 => circulant(robots, random),
        _ => copies_under_a_hub(robots, random),
    }
}

fn circulant(robots: usize, random: &mut impl Rng) -> Sketch {
    let steps: Vec<usize> = (1..robots).filter(|_| random.random_bool(0.3)).collect();
    let links =
        (0..robots).flat_map(|from| steps.iter().map(move |step| (from, (from + step) % robots)));
    Sketch::directed(robots, links)
}

/// Copies of up to two random shapes, in which the same robots hear a hub.
fn copies_under_a_hub(robots: usize, random: &mut impl Rng) -> Sketch {
    let (mut used, mut links) = (1, Vec::new());
    for room in [robots / 2, robots] {
        let shape = random_shape(random.random_range(1..=4), random);
        let listeners: Vec<usize> = (0..shape.len())
            .filter(|_| random.random_bool(0.7))
            .collect();
        while used + shape.len() <= room {
            links.extend(
                shape
                    .links
                    .iter()
                    .map(|link| (used + link.from, used + link.to)),
            );
            links.extend(listeners.iter().map(|listener| (0, used + listener)));
            used += shape.len();
        }
    }
    Sketch::directed(used, links)
}

fn random_basis(random: &mut impl Rng) -> (usize, Vec<Vec<i64>>) {
    let per_entry = |d: usize| {
        (0..d * d)
            .map(|at| (0..d * d).map(|other| i64::from(at == other)).collect())
            .collect()
    };
    match random.random_range(0..8) {
        0..=2 => (1, per_entry(1)),
        3 => (2, per_entry(2)),
        4 => (2, vec![vec![1, 0, 0, 1], vec![0, 1, -1, 0]]),
        // Layers that overlap, so that terms can cancel within one link.
        5 => (
            2,
            vec![vec![1, 1, 0, 1], vec![1, 0, 0, 0], vec![1, 1, 1, 1]],
        ),
        6 => (
            2,
            vec![vec![1, 0, 0, 1], vec![0, 1, 1, 0], vec![0, 0, 1, 0]],
        ),
        _ => {
            let identity = vec![1, 0, 0, 0, 1, 0, 0, 0, 1];
            (
                3,
                vec![
                    identity,
                    vec![0, 1, 0, -1, 0, 0, 0, 0, 0],
                    vec![0, 0, 0, 1, 0, 0, 0, 1, 0],
                ],
            )
        }
    }
}

fn sparse_integers(count: usize, share: f64, random: &mut impl Rng) -> Vec<i64> {
    let mut draw = || {
        if random.random_bool(share) {
            *[-1, 1, 1, 2].choose(random).unwrap()
        } else {
            0
        }
    };
    (0..count).map(|_| draw()).collect()
}

fn nonzero_integers(count: usize, random: &mut impl Rng) -> Vec<i64> {
    let mut draws = std::iter::repeat_with(|| sparse_integers(count, 0.6, random));
    draws
        .find(|integers| integers.iter().any(|&integer| integer != 0))
        .unwrap()
}

pub fn relabel(sketch: &mut Sketch, random: &mut impl Rng) {
    let mut names: Vec<usize> = (0..sketch.len()).collect();
    names.shuffle(random);
    for link in &mut sketch.links {
        (link.from, link.to) = (names[link.from], names[link.to]);
    }
}

fn add_roles_and_preferences(sketch: &mut Sketch, random: &mut impl Rng) {
    if random.random_bool(0.5) {
        sketch.roles.fill_with(|| match random.random_range(0..10) {
            0 => Role::Leader,
            1 | 2 => Role::Follower,
            _ => Role::Any,
        });
    }
    if random.random_bool(0.4) {
        sketch.preferences.fill_with(|| random.random_range(-1..=1));
    }
}
