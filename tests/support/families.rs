//! Well-known shapes, with one state a robot and links in both directions.

use rand::Rng;

use super::sketch::Sketch;

pub fn isolated(robots: usize) -> Sketch {
    Sketch::undirected(robots, [])
}

pub fn path(robots: usize) -> Sketch {
    Sketch::undirected(robots, (1..robots).map(|robot| (robot - 1, robot)))
}

pub fn ring(robots: usize) -> Sketch {
    Sketch::undirected(
        robots,
        (0..robots).map(|robot| (robot, (robot + 1) % robots)),
    )
}

pub fn star(robots: usize) -> Sketch {
    tree(robots, robots)
}

pub fn tree(robots: usize, children: usize) -> Sketch {
    Sketch::undirected(
        robots,
        (1..robots).map(|robot| ((robot - 1) / children, robot)),
    )
}

pub fn clique(robots: usize) -> Sketch {
    Sketch::undirected(robots, pairs(robots))
}

pub fn lattice(rows: usize, columns: usize) -> Sketch {
    let robots = rows * columns;
    let across = (1..robots)
        .filter(|robot| robot % columns != 0)
        .map(|robot| (robot - 1, robot));
    let down = (columns..robots).map(|robot| (robot - columns, robot));
    Sketch::undirected(robots, across.chain(down))
}

pub fn torus(rows: usize, columns: usize) -> Sketch {
    let robots = rows * columns;
    let links = (0..robots).flat_map(|robot| {
        let right = robot - robot % columns + (robot + 1) % columns;
        [(robot, right), (robot, (robot + columns) % robots)]
    });
    Sketch::undirected(robots, links)
}

pub fn cube(dimension: usize) -> Sketch {
    let robots = 1 << dimension;
    Sketch::undirected(
        robots,
        pairs(robots).filter(|(a, b)| (a ^ b).is_power_of_two()),
    )
}

pub fn petersen() -> Sketch {
    let links = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
    Sketch::undirected(10, links)
}

/// A ring in which each robot is also linked to the opposite one.
pub fn moebius_ladder(rungs: usize) -> Sketch {
    let robots = 2 * rungs;
    let links = (0..robots).flat_map(|i| [(i, (i + 1) % robots), (i, (i + rungs) % robots)]);
    Sketch::undirected(robots, links)
}

/// Cliques of `size` robots, whose first robots form a ring.
pub fn twin_clusters(clusters: usize, size: usize) -> Sketch {
    let robots = clusters * size;
    let links = (0..robots).step_by(size).flat_map(|first| {
        let within = pairs(size).map(move |(a, b)| (first + a, first + b));
        within.chain([(first, (first + size) % robots)])
    });
    Sketch::undirected(robots, links)
}

/// Robots scattered over a square, with the radio range that gives exactly this mean degree.
pub fn swarm(robots: usize, mean_degree: usize, random: &mut impl Rng) -> Sketch {
    let places: Vec<(f64, f64)> = (0..robots).map(|_| random.random()).collect();
    let squared_distance = |&(a, b): &(usize, usize)| {
        (places[a].0 - places[b].0).powi(2) + (places[a].1 - places[b].1).powi(2)
    };
    let surely_enough = 3.0 * mean_degree as f64 / robots as f64;
    let mut near: Vec<_> = pairs(robots)
        .filter(|pair| squared_distance(pair) < surely_enough)
        .collect();
    near.sort_by(|a, b| squared_distance(a).total_cmp(&squared_distance(b)));
    near.truncate(robots * mean_degree / 2);
    Sketch::undirected(robots, near)
}

/// Each robot joins an earlier one at random.
pub fn random_tree(robots: usize, random: &mut impl Rng) -> Sketch {
    let links = (1..robots).map(|robot| (random.random_range(0..robot), robot));
    Sketch::undirected(robots, links)
}

/// About `links` two-way links between random pairs (Erdos and Renyi).
pub fn random_graph(robots: usize, links: usize, random: &mut impl Rng) -> Sketch {
    let links = (0..links).map(|_| {
        let from = random.random_range(0..robots);
        (from, (from + random.random_range(1..robots)) % robots)
    });
    Sketch::undirected(robots, links)
}

/// A ring with links to `reach` robots on each side, three in ten of them moved at random (Watts
/// and Strogatz).
pub fn small_world(robots: usize, reach: usize, random: &mut impl Rng) -> Sketch {
    let links = (0..reach * robots).map(|link| {
        let step = if random.random_bool(0.3) {
            random.random_range(reach + 1..robots)
        } else {
            1 + link % reach
        };
        (link / reach, (link / reach + step) % robots)
    });
    Sketch::undirected(robots, links)
}

/// Each robot joins up to `joins` earlier ones, in proportion to their links (Barabasi and Albert).
pub fn scale_free(robots: usize, joins: usize, random: &mut impl Rng) -> Sketch {
    let mut links = vec![[0, 1]];
    for robot in 2..robots {
        let earlier_ends = 2 * links.len();
        for _ in 0..joins {
            let other = links.as_flattened()[random.random_range(0..earlier_ends)];
            links.push([other, robot]);
        }
    }
    Sketch::undirected(robots, links.into_iter().map(Into::into))
}

pub fn pairs(robots: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..robots).flat_map(|b| (0..b).map(move |a| (a, b)))
}
