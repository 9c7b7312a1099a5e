//! Selections that the margin guides, and stops in the middle of a test.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use leader_selection::analysis::{Guarantee, check, holds};
use leader_selection::network::{Network, RobotIndex, Role};
use leader_selection::selection::{Observer, Reduce, extend, select, select_observed};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::nominal;
use crate::support::families;
use crate::support::formations::Drones;
use crate::support::sketch::{Sketch, numbers};

fn is_minimal(network: &Network, leaders: &[RobotIndex]) -> bool {
    (0..leaders.len()).all(|dropped| {
        let rest = [&leaders[..dropped], &leaders[dropped + 1..]].concat();
        holds(network, Guarantee::Nominal, &rest) == Ok(false)
    })
}

fn swarm() -> Sketch {
    families::swarm(110, 7, &mut Pcg64Mcg::seed_from_u64(0))
}

#[test]
fn a_selection_is_proven_and_minimal() {
    let mut one_way = swarm();
    one_way
        .links
        .retain(|link| (link.from + 2 * link.to) % 5 != 0);
    let mut drones = Drones::new(40, 1);
    let sketches = [
        swarm(),
        one_way,
        families::tree(110, 2),
        families::star(110),
    ];
    let networks = sketches.iter().map(Sketch::network);
    for network in networks.chain([drones.bearings(0.0), drones.bearings(0.02)]) {
        let selection = select(&network, &nominal()).unwrap();
        assert!(selection.satisfied && selection.minimal);
        assert!(check(&network, &selection.robots()).nominal);
        assert!(is_minimal(&network, &selection.robots()));
    }
}

#[test]
fn drifting_bearings_keep_their_leaders_and_a_lost_one_is_replaced() {
    let mut drones = Drones::new(60, 2);
    let leaders = select(&drones.bearings(0.0), &nominal()).unwrap().robots();
    let drifted = drones.bearings(0.0);
    let kept = extend(&drifted, &nominal(), &leaders, &()).unwrap();
    assert!(kept.satisfied && kept.robots() == leaders);

    let fixed = extend(&drifted, &nominal(), &leaders[1..], &()).unwrap();
    assert!(fixed.satisfied && fixed.robots().starts_with(&leaders[1..]));
    assert!(check(&drifted, &fixed.robots()).nominal);
}

#[test]
fn twins_that_may_not_lead_are_out_of_reach() {
    let links = (1..110)
        .map(|robot| (robot - 1, robot))
        .chain([(109, 110), (109, 111)]);
    let mut fork = Sketch::undirected(112, links);
    fork.roles[110..].fill(Role::Follower);
    let network = fork.network();
    let selection = select(&network, &nominal()).unwrap();
    assert!(!selection.satisfied);
    assert_eq!(numbers(&selection.out_of_reach), [110, 111]);
    assert_eq!(check(&network, &selection.robots()).nominal_rank, Some(111));
}

/// Says stop from a certain question on.
struct StopAt {
    question: usize,
    asked: AtomicUsize,
}

impl Observer for StopAt {
    fn should_stop(&self) -> bool {
        self.asked.fetch_add(1, Ordering::Relaxed) >= self.question
    }
}

#[test]
fn a_selection_stopped_at_any_moment_claims_only_what_is_true() {
    // A square lattice has an eigenvalue of high multiplicity, so its search has work to do.
    let mut lattice = families::lattice(11, 11);
    lattice.roles[60] = Role::Follower;
    let options = nominal()
        .with_reduce(Reduce::Minimum)
        .with_time_limit(Duration::MAX);
    for network in [lattice.network(), swarm().network()] {
        let enough = select(&network, &nominal()).unwrap().leaders.len();
        let mut verdicts = Vec::new();
        for question in (0..30).map(|step| 1.35f64.powi(step) as usize - 1) {
            let asked = AtomicUsize::new(0);
            let selection =
                select_observed(&network, &options, &StopAt { question, asked }).unwrap();
            let leaders = selection.robots();
            assert!(selection.interrupted || selection.proven_minimum);
            assert!(selection.out_of_reach.is_empty() && selection.lower_bound <= enough);
            assert!(!selection.satisfied || holds(&network, Guarantee::Nominal, &leaders).unwrap());
            assert!(!selection.minimal || is_minimal(&network, &leaders));
            verdicts.push(selection.satisfied);
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false));
    }
}

#[test]
fn with_no_time_a_large_selection_still_ends_with_a_proven_set() {
    let network = families::swarm(320, 7, &mut Pcg64Mcg::seed_from_u64(0)).network();
    let options = nominal()
        .with_reduce(Reduce::Minimum)
        .with_time_limit(Duration::ZERO);
    let selection = select(&network, &options).unwrap();
    assert!(selection.satisfied && !selection.minimal && !selection.interrupted);
    assert!(check(&network, &selection.robots()).nominal);
}
