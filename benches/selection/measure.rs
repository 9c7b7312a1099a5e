//! Timing, and the Markdown tables that the figures go in.

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::support::families;
use crate::support::sketch::Sketch;

/// The result, and the median seconds of as many runs as fit in a third of a second.
pub fn timed<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let began = Instant::now();
    let mut seconds = Vec::new();
    loop {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        seconds.push(start.elapsed().as_secs_f64());
        if began.elapsed() > Duration::from_millis(333) {
            seconds.sort_by(f64::total_cmp);
            return (result, seconds[seconds.len() / 2]);
        }
    }
}

pub fn milliseconds(seconds: f64) -> String {
    let decimals = match seconds {
        ..0.001 => 2,
        ..0.01 => 1,
        _ => 0,
    };
    format!("{:.decimals$} ms", seconds * 1e3)
}

pub fn print_header(columns: &[&str]) {
    println!(
        "\n| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}

/// A range-limited swarm of mean degree 7.
pub fn swarm(robots: usize, seed: u64) -> Sketch {
    families::swarm(robots, 7, &mut Pcg64Mcg::seed_from_u64(seed))
}

/// The families on which Phase II has work to do, at about this size.
pub fn phase_two_families(robots: usize) -> [(&'static str, Sketch); 6] {
    [
        ("binary tree", families::tree(robots, 2)),
        ("4-ary tree", families::tree(robots, 4)),
        ("clusters of twins", families::twin_clusters(robots / 5, 5)),
        ("ring", families::ring(robots)),
        ("torus", families::torus(robots.isqrt(), robots.isqrt())),
        ("swarm", swarm(robots, 0)),
    ]
}
