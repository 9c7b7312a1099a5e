//! Whatever the network, a selection is the paper's where it claims to be, and its claims are true.

use leader_selection::analysis::{Guarantee, check, holds};
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::{Algorithm, Options, Reason, Reduce, extend, needless, select};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::random::{for_random_networks, random_leaders, with_admissible_weights};
use crate::support::sketch::{Sketch, indices, numbers};
use crate::support::{papers_method, reference};

fn random_options(random: &mut impl Rng) -> Options {
    Options::default()
        .with_algorithm(*Algorithm::ALL.choose(random).unwrap())
        .with_guarantee(*Guarantee::ALL.choose(random).unwrap())
        .with_reduce(*Reduce::ALL.choose(random).unwrap())
}

fn can_drop(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
    dropped: RobotIndex,
) -> bool {
    let rest: Vec<_> = leaders
        .iter()
        .copied()
        .filter(|&leader| leader != dropped)
        .collect();
    holds(network, guarantee, &rest).unwrap()
}

fn assert_roles_respected(sketch: &Sketch, leaders: &[RobotIndex]) {
    let mut leaders = numbers(leaders);
    assert!(
        sketch
            .must_lead()
            .iter()
            .all(|robot| leaders.contains(robot))
    );
    assert!(
        leaders
            .iter()
            .all(|robot| sketch.may_lead().contains(robot))
    );
    leaders.sort_unstable();
    assert!(leaders.is_sorted_by(|a, b| a < b), "a leader is repeated");
}

#[test]
fn the_three_greedy_sets_equal_the_reference() {
    let mut reached_phase_two = 0;
    for_random_networks(1500, 24, |sketch, _| {
        let network = sketch.network();
        for algorithm in [Algorithm::Gwls, Algorithm::Sbm, Algorithm::Pem] {
            let selection = select(&network, &papers_method(algorithm)).unwrap();
            assert_eq!(
                numbers(&selection.robots()),
                reference::greedy(sketch, algorithm),
                "{algorithm}"
            );
            let breakers = selection
                .leaders
                .iter()
                .filter(|leader| leader.reason == Reason::Symmetry);
            reached_phase_two += usize::from(breakers.count() > 1);
        }
    });
    assert!(
        reached_phase_two > 1000,
        "only {reached_phase_two} runs had two rounds of Phase II"
    );
}

#[test]
fn each_set_meets_its_guarantee_whenever_the_roles_allow() {
    for_random_networks(1500, 9, |sketch, random| {
        let (network, options) = (sketch.network(), random_options(random));
        let selection = select(&network, &options).unwrap();
        assert_roles_respected(sketch, &selection.robots());

        let found = check(&network, &selection.robots());
        let utmost = check(&network, &indices(&network, &sketch.may_lead()));
        assert_eq!(
            selection.satisfied,
            found.holds(options.guarantee),
            "{options:?}"
        );
        assert_eq!(
            selection.satisfied,
            utmost.holds(options.guarantee),
            "{options:?}"
        );
        assert_eq!(selection.satisfied, selection.out_of_reach.is_empty());
        match options.guarantee {
            Guarantee::Symmetry => assert_eq!(found.cells, utmost.cells),
            Guarantee::Nominal => assert_eq!(found.nominal_rank, utmost.nominal_rank),
            _ => assert_eq!(found.unforced, selection.out_of_reach),
        }
    });
}

#[test]
fn no_leader_of_a_minimal_set_can_be_dropped() {
    for_random_networks(600, 14, |sketch, random| {
        let (network, options) = (
            sketch.network(),
            random_options(random).with_reduce(Reduce::Minimal),
        );
        let selection = select(&network, &options).unwrap();
        assert_eq!(selection.minimal, selection.satisfied);
        for leader in selection
            .leaders
            .iter()
            .filter(|leader| leader.reason != Reason::Role)
        {
            assert!(
                !can_drop(
                    &network,
                    options.guarantee,
                    &selection.robots(),
                    leader.robot
                ),
                "{options:?}"
            );
        }
    });
}

#[test]
fn a_swarm_too_large_to_exchange_at_once_ends_minimal() {
    let mut random = <rand_pcg::Pcg64Mcg as rand::SeedableRng>::seed_from_u64(1);
    let mut sketch = crate::support::families::swarm(400, 7, &mut random);
    sketch.preferences.fill_with(|| random.random_range(0..3));
    let network = sketch.network();
    let leaders = select(&network, &Options::default()).unwrap().robots();
    assert_eq!(reference::forced_states(&sketch, &numbers(&leaders)), 400);
    assert!(
        !leaders
            .iter()
            .any(|&leader| can_drop(&network, Guarantee::Strong, &leaders, leader))
    );
}

#[test]
fn a_strong_set_has_a_valid_proof_and_full_rank_under_any_admissible_weights() {
    for_random_networks(300, 6, |sketch, random| {
        let options = random_options(random).with_guarantee(Guarantee::Strong);
        let selection = select(&sketch.network(), &options).unwrap();
        assert_eq!(selection.forcing_order.is_some(), selection.satisfied);
        let (leaders, states) = (numbers(&selection.robots()), sketch.len() * sketch.d);
        if let Some(steps) = &selection.forcing_order {
            assert_eq!(reference::replay(sketch, &leaders, steps), states);
            for _ in 0..4 {
                let redrawn = with_admissible_weights(sketch, random);
                assert_eq!(
                    reference::kalman_rank(&redrawn, &leaders),
                    states,
                    "{redrawn:?}"
                );
            }
        }
    });
}

#[test]
fn shuffling_the_input_changes_nothing() {
    for_random_networks(400, 11, |sketch, random| {
        let (network, shuffled) = (sketch.network(), sketch.shuffled_network(random));
        let options = random_options(random);
        let selection = select(&network, &options).unwrap();
        assert_eq!(select(&shuffled, &options).unwrap(), selection);
        assert_eq!(
            check(&shuffled, &selection.robots()),
            check(&network, &selection.robots())
        );
    });
}

#[test]
fn extending_keeps_the_present_leaders_and_adds_no_needless_one() {
    for_random_networks(1000, 10, |sketch, random| {
        let (network, options) = (sketch.network(), random_options(random));
        let present = random_leaders(sketch, random);
        let extended = extend(&network, &options, &indices(&network, &present), &()).unwrap();
        let leaders = extended.robots();
        assert_roles_respected(sketch, &leaders);
        for robot in present
            .iter()
            .filter(|robot| sketch.may_lead().contains(robot))
        {
            assert!(numbers(&leaders).contains(robot));
        }
        let is_possible = holds(
            &network,
            options.guarantee,
            &indices(&network, &sketch.may_lead()),
        );
        assert_eq!(Ok(extended.satisfied), is_possible);
        assert_eq!(holds(&network, options.guarantee, &leaders), is_possible);
        for leader in extended
            .leaders
            .iter()
            .filter(|leader| !matches!(leader.reason, Reason::Role | Reason::Kept))
        {
            assert!(!can_drop(
                &network,
                options.guarantee,
                &leaders,
                leader.robot
            ));
        }
    });
}

#[test]
fn needless_leaders_are_those_that_dropping_one_by_one_finds() {
    for_random_networks(600, 10, |sketch, random| {
        let (network, guarantee) = (sketch.network(), random_options(random).guarantee);
        let everyone = indices(&network, &sketch.may_lead());
        if holds(&network, guarantee, &everyone).unwrap() {
            let (mut kept, mut dropped) = (everyone.clone(), Vec::new());
            for &robot in everyone
                .iter()
                .filter(|robot| !sketch.must_lead().contains(&robot.get()))
            {
                if can_drop(&network, guarantee, &kept, robot) {
                    kept.retain(|&leader| leader != robot);
                    dropped.push(robot);
                }
            }
            assert_eq!(needless(&network, guarantee, &everyone, &()), Ok(dropped));
        }
    });
}
