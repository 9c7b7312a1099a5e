//! Every figure of tests/cases/expected.json, which has the paper's three topologies.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use leader_selection::analysis::{Guarantee, check};
use leader_selection::files::{ReadOptions, read_network};
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::{Algorithm, Options, Reason, Reduce, select};
use serde::Deserialize;

use crate::support::papers_method;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    states: usize,
    roots: Vec<String>,
    greedy: BTreeMap<String, Vec<String>>,
    pem_set: PemSet,
    minimum_size: BTreeMap<String, usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PemSet {
    nominal_rank: usize,
    forced_states: usize,
}

fn path_of(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(file)
}

pub fn case(file: &str) -> Network {
    read_network(&path_of(file), &ReadOptions::default()).unwrap()
}

pub fn named(network: &Network, ids: &[&str]) -> Vec<RobotIndex> {
    ids.iter().map(|id| network.index_of(id).unwrap()).collect()
}

pub fn ids<'a>(network: &'a Network, robots: &[RobotIndex]) -> Vec<&'a str> {
    robots.iter().map(|&robot| network.id(robot)).collect()
}

fn cases() -> impl Iterator<Item = (String, Network, Expected)> {
    let text = std::fs::read_to_string(path_of("expected.json")).unwrap();
    let expected: BTreeMap<String, Expected> = serde_json::from_str(&text).unwrap();
    assert_eq!(expected.len(), 11);
    expected
        .into_iter()
        .map(|(file, expected)| (file.clone(), case(&file), expected))
}

#[test]
fn roots_and_greedy_sets_come_in_the_expected_order() {
    for (file, network, expected) in cases() {
        for (algorithm, greedy) in &expected.greedy {
            let mut selection =
                select(&network, &papers_method(algorithm.parse().unwrap())).unwrap();
            assert_eq!(
                &ids(&network, &selection.robots()),
                greedy,
                "{file}, {algorithm}"
            );
            selection
                .leaders
                .retain(|leader| leader.reason == Reason::Source);
            assert_eq!(ids(&network, &selection.robots()), expected.roots, "{file}");
        }
    }
}

#[test]
fn pem_sets_have_the_expected_rank_and_forced_states() {
    for (file, network, expected) in cases() {
        let found = check(
            &network,
            &select(&network, &papers_method(Algorithm::Pem))
                .unwrap()
                .robots(),
        );
        assert_eq!(found.states, expected.states, "{file}");
        assert_eq!(
            found.nominal_rank,
            Some(expected.pem_set.nominal_rank),
            "{file}"
        );
        assert_eq!(
            found.forced_states, expected.pem_set.forced_states,
            "{file}"
        );
    }
}

#[test]
fn minimum_sizes_are_found_and_proven() {
    for (file, network, expected) in cases() {
        for (guarantee, &size) in &expected.minimum_size {
            let guarantee: Guarantee = guarantee.parse().unwrap();
            let options = Options::default()
                .with_guarantee(guarantee)
                .with_reduce(Reduce::Minimum);
            let selection = select(&network, &options).unwrap();
            assert_eq!(
                (selection.leaders.len(), selection.lower_bound),
                (size, size),
                "{file}, {guarantee}"
            );
            assert!(
                selection.proven_minimum && check(&network, &selection.robots()).holds(guarantee)
            );
        }
    }
}

#[test]
fn the_ring_led_from_one_robot_keeps_its_mirror() {
    let ring = case("ring.yaml");
    let found = check(&ring, &named(&ring, &["v1"]));
    let cells: Vec<_> = found.cells.iter().map(|cell| ids(&ring, cell)).collect();
    assert_eq!(
        cells,
        [vec!["v1"], vec!["v2", "v6"], vec!["v3", "v5"], vec!["v4"]]
    );
    assert!((found.entropy - 1.3297).abs() < 5e-5);
    assert_eq!((found.forced_states, found.nominal_rank), (2, Some(8)));
    assert_eq!(found.stalls.len(), 1);
    assert_eq!(
        ids(&ring, &found.stalls[0].unforced_listeners),
        ["v2", "v6"]
    );
}

#[test]
fn a_proof_says_whether_it_rests_on_a_promise() {
    let network = case("full_blocks.yaml");
    assert!(
        select(&network, &Options::default())
            .unwrap()
            .rests_on_promises
    );
    assert!(!check(&network, &named(&network, &["r1", "r2", "r3"])).rests_on_promises);
}
