//! Selections whose right answer is known.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use leader_selection::analysis::{
    Guarantee, MAX_NOMINAL_STATES, MAX_RANK_STATES, NotComputed, Verdict, check, holds,
};
use leader_selection::network::{Coupling, Model, NetworkBuilder, Role};
use leader_selection::selection::{Algorithm, Observer, Options, Reduce, select, select_observed};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::support::sketch::{Sketch, indices, numbers};
use crate::support::{families, papers_method};

fn default_leaders(sketch: &Sketch) -> Vec<usize> {
    numbers(
        &select(&sketch.network(), &Options::default())
            .unwrap()
            .robots(),
    )
}

#[test]
fn with_identity_weights_the_state_dimension_makes_no_difference() {
    let swarm = families::swarm(120, 7, &mut Pcg64Mcg::seed_from_u64(0));
    for dimension in [3, 12] {
        let network = swarm.with_identity_weights(dimension);
        let selection = select(&network, &Options::default()).unwrap();
        assert!(selection.satisfied);
        assert_eq!(numbers(&selection.robots()), default_leaders(&swarm));
    }
}

/// AIM Minimum Rank group, Linear Algebra Appl. 428 (2008), Table 1.
#[test]
fn known_zero_forcing_numbers_are_found_and_proven() {
    let lattices =
        [(1, 6), (2, 5), (3, 3), (4, 6), (5, 5)].map(|(s, t)| (families::lattice(s, t), s));
    let cubes = [1, 2, 3, 4].map(|k| (families::cube(k), 1 << (k - 1)));
    let ladders = [3, 4, 7].map(|rungs| (families::moebius_ladder(rungs), 4));
    for (sketch, number) in lattices
        .into_iter()
        .chain(cubes)
        .chain(ladders)
        .chain([(families::petersen(), 5)])
    {
        let selection = select(
            &sketch.network(),
            &Options::default().with_reduce(Reduce::Minimum),
        )
        .unwrap();
        assert_eq!(
            (selection.leaders.len(), selection.proven_minimum),
            (number, true),
            "{sketch:?}"
        );
    }
}

#[test]
fn the_defaults_reach_the_minimum_of_a_lattice() {
    for side in [4, 7, 10] {
        assert_eq!(default_leaders(&families::lattice(side, side)).len(), side);
    }
}

#[test]
fn a_tie_goes_to_the_preference_and_then_to_the_first_id() {
    let mut line = families::path(12);
    assert_eq!(default_leaders(&line), [0]);
    line.preferences[11] = 1;
    assert_eq!(default_leaders(&line), [11]);
}

#[test]
fn a_preference_does_not_cost_a_leader() {
    let mut line = families::path(6);
    line.preferences[2] = 1;
    assert_eq!(default_leaders(&line).len(), 1);
}

#[test]
fn robots_that_no_permitted_leader_reaches_are_named() {
    let mut fleet = Sketch::directed(4, [(0, 1), (2, 3)]);
    fleet.roles[2..].fill(Role::Follower);
    for &guarantee in Guarantee::ALL {
        let selection = select(
            &fleet.network(),
            &Options::default().with_guarantee(guarantee),
        )
        .unwrap();
        assert!(!selection.satisfied && !selection.minimal && !selection.proven_minimum);
        assert_eq!(numbers(&selection.robots()), [0], "{guarantee}");
        assert!(numbers(&selection.out_of_reach).contains(&2), "{guarantee}");
    }
}

#[test]
fn auto_follows_the_papers_advice() {
    let used = |sketch: Sketch| {
        select(&sketch.network(), &papers_method(Algorithm::Auto))
            .unwrap()
            .algorithm
    };
    assert_eq!(used(families::ring(12)), Algorithm::Pem);
    assert_eq!(used(families::tree(12, 2)), Algorithm::Sbm);
    assert_eq!(used(families::tree(5000, 2)), Algorithm::Gwls);
}

#[test]
fn an_empty_network_needs_no_leader() {
    let nobody = NetworkBuilder::new(Model::default()).build();
    for &guarantee in Guarantee::ALL {
        let options = Options::default()
            .with_guarantee(guarantee)
            .with_reduce(Reduce::Minimum);
        assert_eq!(select(&nobody, &options).unwrap().leaders, []);
    }
    assert_eq!(check(&nobody, &[]).nominal_rank, Some(0));
}

#[test]
fn a_long_convoy_does_not_overflow_the_stack() {
    let convoy = Sketch::directed(50_000, (1..50_000).map(|robot| (robot - 1, robot)));
    assert_eq!(default_leaders(&convoy), [0]);
}

#[test]
fn without_nominal_weights_there_is_no_rank_and_nominal_is_refused() {
    let mut builder = NetworkBuilder::new(Model::default());
    builder.link("r1", "r2", &Coupling::default()).unwrap();
    builder
        .link("r1", "r3", &Coupling::default().with_pattern_only(true))
        .unwrap();
    let network = builder.build();
    let found = check(&network, &indices(&network, &[0]));
    assert_eq!(
        (found.nominal_rank, found.margin, found.verdict()),
        (None, None, Verdict::NotProven)
    );
    let nominal = Options::default().with_guarantee(Guarantee::Nominal);
    assert_eq!(select(&network, &nominal), Err(NotComputed::PatternOnly));
    // A robot that hears no leader is uncontrollable whatever the weights.
    assert_eq!(
        check(&network, &indices(&network, &[1])).verdict(),
        Verdict::Uncontrollable
    );
}

#[test]
fn what_is_too_costly_is_not_computed_and_does_not_hold() {
    for limit in [MAX_NOMINAL_STATES, MAX_RANK_STATES] {
        let line = families::path(limit + 1).network();
        let found = check(&line, &indices(&line, &[0]));
        assert_eq!(found.nominal_rank, None);
        assert_eq!(
            found.not_computed,
            Some(NotComputed::TooLarge {
                states: limit + 1,
                limit
            })
        );
        assert!(found.strong && !found.nominal && found.margin.is_none());
        assert!(holds(&line, Guarantee::Nominal, &[]).is_err());
    }
}

#[test]
fn a_selection_stopped_at_any_moment_claims_only_what_is_true() {
    struct StopAfter(AtomicUsize);
    impl Observer for StopAfter {
        fn should_stop(&self) -> bool {
            self.0
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| {
                    left.checked_sub(1)
                })
                .is_err()
        }
    }
    let network = families::torus(4, 5).network();
    let mut stopped_with_a_set = 0;
    for questions in 0..300 {
        let selection =
            select_observed(&network, &Options::default(), &StopAfter(questions.into())).unwrap();
        assert!(selection.interrupted && !selection.minimal);
        assert_eq!(
            Ok(selection.satisfied),
            holds(&network, Guarantee::Strong, &selection.robots())
        );
        stopped_with_a_set += usize::from(selection.satisfied);
    }
    assert!(stopped_with_a_set > 0);
    assert!(
        !select_observed(&network, &Options::default(), &AtomicBool::new(false))
            .unwrap()
            .interrupted
    );
}
