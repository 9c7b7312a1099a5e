//! What each guarantee costs on random swarms, and how often the paper's set fails.

use leader_selection::analysis::{Guarantee, Verdict, check};
use leader_selection::network::Network;
use leader_selection::selection::{Algorithm, Options, needless, select};

use crate::measure::{print_header, swarm};
use crate::support::papers_method;

const SWARMS: u64 = 300;

pub fn run() {
    print_header(&[
        "robots",
        "the paper's set",
        "uncontrollable",
        "not minimal",
        "`symmetry`",
        "`nominal`",
        "`strong`",
    ]);
    for robots in [10, 20, 50, 100] {
        let networks: Vec<Network> = (0..SWARMS)
            .map(|seed| swarm(robots, seed).network())
            .collect();
        let mean = |count: &dyn Fn(&Network) -> usize| {
            networks.iter().map(count).sum::<usize>() as f64 / SWARMS as f64
        };
        let papers = |network: &Network| {
            select(network, &papers_method(Algorithm::Pem))
                .unwrap()
                .robots()
        };

        let size = mean(&|network| papers(network).len());
        let uncontrollable = mean(&|network| {
            usize::from(check(network, &papers(network)).verdict() == Verdict::Uncontrollable)
        });
        let not_minimal = mean(&|network| {
            needless(network, Guarantee::Symmetry, &papers(network), &())
                .unwrap()
                .len()
                .min(1)
        });
        let minimal_sizes =
            [Guarantee::Symmetry, Guarantee::Nominal, Guarantee::Strong].map(|guarantee| {
                let options = Options::default().with_guarantee(guarantee);
                format!(
                    "{:.1}",
                    mean(&|network| select(network, &options).unwrap().leaders.len())
                )
            });
        println!(
            "| {robots} | {size:.1} | {:.0}% | {:.0}% | {} |",
            100.0 * uncontrollable,
            100.0 * not_minimal,
            minimal_sizes.join(" | ")
        );
    }
}
