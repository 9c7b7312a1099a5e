//! The rank and the margin against their definitions.

use leader_selection::analysis::{
    Guarantee, MARGIN_THRESHOLD, MAX_NOMINAL_STATES, NotComputed, check, holds,
};
use leader_selection::network::{Model, Network, RobotIndex, Weight};
use nalgebra::{Complex, DMatrix};
use proptest::prelude::*;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::families;
use crate::support::formations::{Drones, reweighted, system_matrix};
use crate::support::property::seeded;
use crate::support::reference::kalman_rank;
use crate::support::sketch::{Sketch, indices};

/// A dense SVD at every eigenvalue, none of which may be defective.
fn margin_by_definition(network: &Network, leaders: &[RobotIndex]) -> f64 {
    let (system, d) = (system_matrix(network), network.model().state_dimension());
    let (size, system) = (system.nrows(), &system / system.singular_values().max());
    // nalgebra's test of convergence is relative to the diagonal, so keep that away from zero.
    let shifted = &system + DMatrix::identity(size, size) * 2.0;
    let eigenvalues = shifted
        .try_schur(1e-14, 100_000)
        .unwrap()
        .complex_eigenvalues();
    let margins = eigenvalues.iter().map(|eigenvalue| {
        let pencil = DMatrix::from_fn(size + d * leaders.len(), size, |row, column| {
            match row.checked_sub(size) {
                None if row == column => system[(column, row)] - (eigenvalue - 2.0),
                None => system[(column, row)].into(),
                Some(at) => Complex::from(f64::from(leaders[at / d].get() * d + at % d == column)),
            }
        });
        pencil.singular_values().min()
    });
    margins.fold(1.0, f64::min)
}

fn assert_matches_definition(network: &Network, leaders: &[usize]) {
    let leaders = indices(network, leaders);
    let (found, expected) = (
        check(network, &leaders),
        margin_by_definition(network, &leaders),
    );
    let margin = found.margin.unwrap();
    assert!(
        (margin - expected).abs() < 1e-12 + 0.02 * expected,
        "{margin} against {expected}"
    );
    assert_eq!(
        holds(network, Guarantee::Nominal, &leaders),
        Ok(found.nominal)
    );
}

fn some_of(robots: usize) -> impl Strategy<Value = Vec<usize>> {
    proptest::sample::subsequence(Vec::from_iter(0..robots), 0..robots * 2 / 3)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_margin_of_bearings_is_that_of_the_definition(
        seed: u64, noise in prop_oneof![Just(0.0), Just(0.1)], leaders in some_of(12),
    ) {
        assert_matches_definition(&Drones::new(12, seed).bearings(noise), &leaders);
    }

    #[test]
    fn the_margin_of_a_swarm_is_that_of_the_definition(seed: u64, leaders in some_of(36)) {
        let swarm = families::swarm(36, 7, &mut Pcg64Mcg::seed_from_u64(seed));
        assert_matches_definition(&swarm.network(), &leaders);
    }

    /// The reference works on all n d states.
    #[test]
    fn with_identity_weights_the_rank_is_right_for_any_dynamics(
        seed: u64, dynamics in prop::collection::vec(-2..3i64, 4), leaders in some_of(7),
    ) {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut sketch = families::swarm(7, 3, &mut random);
        sketch.links.retain(|_| random.random_bool(0.8));
        let one_state = sketch.network();
        let is_scalar = dynamics == [dynamics[0], 0, 0, dynamics[0]];
        (sketch.d, sketch.dynamics, sketch.basis) = (2, dynamics, vec![vec![1, 0, 0, 1]]);
        let network = sketch.network();
        let found = check(&network, &indices(&network, &leaders));
        prop_assert_eq!(found.nominal_rank, Some(kalman_rank(&sketch, &leaders)));
        prop_assert_eq!(found.nominal, found.nominal_rank == Some(14));
        let reduced = check(&one_state, &indices(&one_state, &leaders));
        prop_assert!(is_scalar || found.margin == reduced.margin);
    }
}

/// A heavy link at the far end of a line has a mode that fades by a constant factor at each robot,
/// so these margins pass through the threshold in small steps.
#[test]
fn the_bounds_never_decide_a_margin_near_the_threshold_wrongly() {
    let mut verdicts = Vec::new();
    for robots in 8..26 {
        for (forward, back) in [(3, 3), (4, 2)] {
            let mut line = families::path(robots);
            (line.links[0].coefficients, line.links[1].coefficients) = (vec![forward], vec![back]);
            let network = line.network();
            assert_matches_definition(&network, &[robots - 1]);
            let found = check(&network, &indices(&network, &[robots - 1]));
            assert_eq!(found.nominal_rank, Some(robots));
            verdicts.push(found.margin.unwrap() > MARGIN_THRESHOLD);
        }
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn identity_weights_count_one_state_a_robot_and_others_count_all() {
    let line = families::path(MAX_NOMINAL_STATES / 8 + 1);
    let model = Model::new(8, Some(&Vec::from_iter((0..64).map(f64::from))), None).unwrap();
    let uniform = reweighted(&line, model.clone(), || Weight::Scalar(0.3));
    let found = check(&uniform, &indices(&uniform, &[0]));
    assert!(found.nominal && found.nominal_rank == Some(uniform.state_count()));

    let mut weight = DMatrix::identity(8, 8);
    weight[(7, 7)] = 1.0 + f64::EPSILON;
    let uneven = reweighted(&line, model, || Weight::Matrix(weight.as_slice().to_vec()));
    let refusal = holds(&uneven, Guarantee::Nominal, &[]);
    assert!(matches!(refusal, Err(NotComputed::TooLarge { .. })));
}

/// Rings stall a plain QR iteration, and the eigenvectors of a chain overflow.
#[test]
fn one_way_rings_and_chains_are_steered_by_their_first_robot() {
    for robots in (2..40).chain([74, 75, 76, 128, 200]) {
        for links in [robots - 1, robots] {
            let links = (0..links).map(|robot| (robot, (robot + 1) % robots));
            let network = Sketch::directed(robots, links).network();
            assert!(
                check(&network, &indices(&network, &[0])).nominal,
                "{robots} robots"
            );
        }
    }
}

/// Led from robot k, counted from one, a line of n loses (gcd(2 k - 1, n) - 1) / 2 modes.
#[test]
fn a_long_line_has_the_rank_that_theory_gives() {
    let line = families::path(105).network();
    for (leader, lost) in [(0, 0), (1, 1), (2, 2), (3, 3), (5, 0), (7, 7), (52, 52)] {
        let found = check(&line, &indices(&line, &[leader]));
        assert_eq!(
            (found.nominal_rank, found.nominal),
            (Some(105 - lost), lost == 0)
        );
    }
}

#[test]
fn a_dropped_part_of_a_weight_prevents_the_reduction_unless_the_dynamics_are_scalar() {
    let line = families::path(MAX_NOMINAL_STATES / 8 + 1);
    let mut weight = DMatrix::identity(8, 8);
    weight[(0, 1)] = 1e-12;
    let outcomes = [0.0, 1.0].map(|coupling| {
        let mut dynamics = DMatrix::identity(8, 8);
        dynamics[(1, 0)] = coupling;
        let model = Model::new(8, Some(dynamics.as_slice()), None).unwrap();
        let network = reweighted(&line, model, || Weight::Matrix(weight.as_slice().to_vec()));
        holds(&network, Guarantee::Nominal, &indices(&network, &[0]))
    });
    assert!(matches!(
        outcomes,
        [Ok(true), Err(NotComputed::TooLarge { .. })]
    ));
}
