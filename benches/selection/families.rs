//! The defaults on the shapes that trap a careless algorithm.

use leader_selection::selection::{Options, select};

use crate::measure::{milliseconds, print_header, swarm, timed};
use crate::support::families;
use crate::support::sketch::Sketch;

type Family = fn(usize) -> Sketch;

pub fn run() {
    let usual = [1000, 10_000];
    let shapes: [(&str, Family, [usize; 2]); 7] = [
        ("star", families::star, usual),
        ("clique", families::clique, [100, 1000]),
        ("path", families::path, usual),
        ("ring", families::ring, usual),
        (
            "lattice",
            |robots| families::lattice(robots.isqrt(), robots.isqrt()),
            usual,
        ),
        ("isolated", families::isolated, usual),
        ("swarm", |robots| swarm(robots, 0), usual),
    ];
    print_header(&["family", "robots", "d = 1", "d = 3", "d = 12"]);
    for (family, shape, sizes) in shapes {
        for sketch in sizes.map(shape) {
            let figures = [1, 3, 12].map(|dimension| {
                let network = sketch.with_identity_weights(dimension);
                let (selection, seconds) = timed(|| select(&network, &Options::default()).unwrap());
                assert!(selection.satisfied);
                format!("{} in {}", selection.leaders.len(), milliseconds(seconds))
            });
            println!("| {family} | {} | {} |", sketch.len(), figures.join(" | "));
        }
    }
}
