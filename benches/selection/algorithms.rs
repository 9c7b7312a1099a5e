//! GWLS, SBM and PEM side by side: the table that the thresholds of `auto` come from.

use leader_selection::selection::{Algorithm, Options, select};

use crate::measure::{milliseconds, phase_two_families, print_header, timed};
use crate::support::{families, papers_method};

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Gwls, Algorithm::Sbm, Algorithm::Pem];

pub fn run() {
    print_header(&[
        "family",
        "robots",
        "GWLS",
        "SBM",
        "PEM",
        "each after `strong` and `minimal`",
    ]);
    for robots in [100, 1000, 10_000] {
        let dense = [("6-cube", 6), ("10-cube", 10)]
            .into_iter()
            .filter(|(_, k)| (robots / 2..2 * robots).contains(&(1 << k)));
        let dense = dense.map(|(name, dimension)| (name, families::cube(dimension)));
        for (family, sketch) in phase_two_families(robots).into_iter().chain(dense) {
            let network = sketch.network();
            let greedy = ALGORITHMS.map(|algorithm| {
                let (selection, seconds) =
                    timed(|| select(&network, &papers_method(algorithm)).unwrap());
                format!("{} in {}", selection.leaders.len(), milliseconds(seconds))
            });
            let finished = ALGORITHMS.map(|algorithm| {
                let selection =
                    select(&network, &Options::default().with_algorithm(algorithm)).unwrap();
                selection.leaders.len().to_string()
            });
            println!(
                "| {family} | {} | {} | {} |",
                sketch.len(),
                greedy.join(" | "),
                finished.join(", ")
            );
        }
    }
}
