//! A claim holds for the weights that the robots mean, not only for what rounding leaves of them.

use leader_selection::analysis::{Guarantee, Verdict, check, holds};
use leader_selection::files::{NetworkFile, ReadOptions, to_yaml};
use leader_selection::fleet::{Report, ReportedCoupling};
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, NetworkError, Weight};
use leader_selection::selection::{Options, select};
use proptest::prelude::*;

use crate::bearings::{Formation, formations};
use crate::cases::named;
use crate::counterexamples::linked;
use crate::support::property::seeded;
use crate::support::sketch::numbers;

const OFF_AXIS: [f64; 4] = [9e-10, -3e-5, -3e-5, 1.0];

fn planar() -> Model {
    Model::new(2, None, None).unwrap()
}

fn pair(model: Model, weight: Weight) -> Network {
    linked(model, [("a", "b", weight.clone()), ("b", "a", weight)])
}

fn verdict_from_a(network: &Network) -> Verdict {
    check(network, &named(network, &["a"])).verdict()
}

/// Tests the sets that the search arrives at, since it seeks out whatever is claimed too easily.
fn claims_are_true(formation: &Formation) -> Result<(), TestCaseError> {
    let network = formation.network();
    let text = to_yaml(&network);
    let reread = NetworkFile::from_reader(text.as_bytes(), "-", &ReadOptions::default()).unwrap();
    prop_assert_eq!(&reread.network, &network);

    let mut sets = vec![named(&network, &["r1"])];
    for guarantee in [Guarantee::Strong, Guarantee::Nominal] {
        // A search whose eigenvalues cannot be computed claims nothing.
        if let Ok(selection) = select(&network, &Options::default().with_guarantee(guarantee)) {
            let leaders = numbers(&selection.robots());
            let is_true = !selection.satisfied || formation.is_controllable(&leaders);
            prop_assert!(is_true, "{guarantee} with {leaders:?} on\n{text}");
            sets.push(selection.robots());
        }
    }
    for leaders in sets {
        let found = check(&network, &leaders);
        let is_claimed = found.strong || found.nominal;
        prop_assert!(!is_claimed || formation.is_controllable(&numbers(&leaders)));
        let holds_alone = holds(&network, Guarantee::Nominal, &leaders) == Ok(true);
        prop_assert!(!holds_alone || formation.is_controllable(&numbers(&leaders)));
        prop_assert_eq!(check(&reread.network, &leaders).verdict(), found.verdict());
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn claims_about_a_pair_are_true_of_its_exact_bearing(formation in formations(2..=2)) {
        claims_are_true(&formation)?;
    }

    #[test]
    fn claims_about_rows_and_columns_are_true_of_their_exact_bearings(formation in formations(3..=6)) {
        claims_are_true(&formation)?;
    }
}

#[test]
fn a_bearing_just_off_an_axis_proves_nothing() {
    for matrix in [OFF_AXIS, [0.0, -5e-9, -5e-9, 1.0]] {
        let verdict = verdict_from_a(&pair(planar(), Weight::Matrix(matrix.into())));
        assert_eq!(verdict, Verdict::NearlyUncontrollable, "{matrix:?}");
    }
}

#[test]
fn a_basis_matrix_just_off_an_axis_proves_nothing() {
    let model = Model::new(2, None, Some(&[0.0, -5e-9, -5e-9, 1.0])).unwrap();
    let verdict = verdict_from_a(&pair(model, Weight::Coefficients(vec![1.0])));
    assert_eq!(verdict, Verdict::NearlyUncontrollable);
}

#[test]
fn bearings_with_gains_near_the_tolerance_prove_nothing() {
    // Only the largest entry of each weight is kept, and it forces one axis. There is a chain from
    // a for each axis, yet no input can scale the formation about a.
    let ids = ["a", "b", "c", "d", "e"];
    let places: [[f64; 2]; 5] = [[5.0, 5.0], [4.0, 5.0], [1.0, 4.0], [5.0, 1.0], [3.0, 1.0]];
    let chains = [[0, 1, 2, 3, 4], [0, 3, 1, 4, 2]];
    let links = chains.iter().flat_map(|it| it.windows(2)).map(|ends| {
        let [x, y] = [0, 1].map(|axis| places[ends[0]][axis] - places[ends[1]][axis]);
        let gain = 1.01e-9 / f64::max(x * x, y * y);
        let matrix = [y * y, -x * y, -x * y, x * x].map(|entry| gain * entry);
        (ids[ends[0]], ids[ends[1]], Weight::Matrix(matrix.into()))
    });
    let network = linked(planar(), links);
    let found = check(&network, &named(&network, &["a"]));
    assert!(!found.strong && !found.nominal);
}

#[test]
fn small_entries_and_noise_leave_an_invertible_weight_strong() {
    for matrix in [
        [1.0, 0.0, 0.0, 1e-6],
        [1.0, 1e-17, -1e-12, 1.0],
        [0.0, 0.01, 0.01, 1.0],
    ] {
        let verdict = verdict_from_a(&pair(planar(), Weight::Matrix(matrix.into())));
        assert_eq!(verdict, Verdict::Proven, "{matrix:?}");
    }
}

#[test]
fn a_weight_that_is_as_singular_as_its_pattern_still_forces() {
    let double_integrator = Model::new(2, Some(&[0.0, 1.0, 0.0, 0.0]), None).unwrap();
    let weight = Weight::Matrix(vec![1e-17, 0.0, 0.0, 1.0]);
    assert_eq!(
        verdict_from_a(&pair(double_integrator, weight)),
        Verdict::Proven
    );
}

#[test]
fn a_promise_does_not_rescue_a_nearly_singular_weight() {
    let promised =
        |matrix: [f64; 4]| Coupling::new(Weight::Matrix(matrix.into())).with_invertible(true);
    assert_eq!(
        planar().resolve(&promised(OFF_AXIS)),
        Err(NetworkError::FalsePromise)
    );

    let mut builder = NetworkBuilder::new(planar());
    builder
        .link("a", "b", &promised([0.0, -3e-5, -3e-5, 1.0]))
        .unwrap();
    assert_ne!(verdict_from_a(&builder.build()), Verdict::Proven);
}

#[test]
fn nominal_must_outweigh_a_link_that_was_dropped_whole() {
    // The last gain is under the tolerance. It makes the rates of b and c equal.
    let links = [("a", "b", 2e-9), ("a", "c", 1.5e-9), ("b", "c", 0.5e-9)];
    let network = |count| {
        let links = links.map(|(from, to, gain)| (from, to, Weight::Scalar(gain)));
        linked(Model::default(), links.into_iter().take(count))
    };
    assert_eq!(verdict_from_a(&network(2)), Verdict::Nominal);
    assert_eq!(verdict_from_a(&network(3)), Verdict::NearlyUncontrollable);
}

#[test]
fn repeats_may_differ_in_what_is_dropped_and_the_weaker_claim_stands() {
    let weights = [0.0, 9e-10].map(|corner| [corner, -5e-5, -5e-5, 1.0]);
    for repeats in [weights, [weights[1], weights[0]]] {
        let links = repeats.map(|matrix| ("a", "b", Weight::Matrix(matrix.into())));
        assert_ne!(verdict_from_a(&linked(planar(), links)), Verdict::Proven);
    }
}

#[test]
fn a_live_report_that_nears_an_axis_changes_its_pattern() {
    let gain = |matrix: [f64; 4]| {
        let coupling = ReportedCoupling {
            neighbor: "a".into(),
            matrix: matrix.into(),
            ..Default::default()
        };
        let report = Report {
            robot_id: "b".into(),
            couplings: vec![coupling],
            ..Default::default()
        };
        report.validate(&planar()).unwrap().heard.remove(0).1
    };
    let (triangular, off_axis) = (gain([0.0, -0.5, -0.5, 1.0]), gain(OFF_AXIS));
    assert!(off_axis.is_nearly_singular() && !off_axis.same_pattern(&triangular));
}
