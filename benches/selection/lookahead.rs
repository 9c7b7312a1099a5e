//! SBM and PEM against the paper's pseudocode.

use leader_selection::selection::{Algorithm, select};

use crate::measure::{milliseconds, phase_two_families, print_header, timed};
use crate::support::sketch::numbers;
use crate::support::{papers_method, reference};

pub fn run() {
    print_header(&[
        "family",
        "algorithm",
        "leaders",
        "pseudocode",
        "ours",
        "times faster",
    ]);
    for (family, sketch) in phase_two_families(400) {
        let network = sketch.network();
        // Only our side pays for Phase I, whose reference is needlessly slow.
        let roots = reference::roots(&sketch);
        for algorithm in [Algorithm::Sbm, Algorithm::Pem] {
            let (expected, plain) =
                timed(|| reference::break_symmetry(&sketch, algorithm, roots.clone()));
            let (selection, ours) = timed(|| select(&network, &papers_method(algorithm)).unwrap());
            assert_eq!(
                numbers(&selection.robots()),
                expected,
                "{family}, {algorithm}"
            );
            println!(
                "| {family} | {algorithm} | {} | {} | {} | {:.0} |",
                expected.len(),
                milliseconds(plain),
                milliseconds(ours),
                plain / ours
            );
        }
    }
}
