//! What a network accepts, and what it refuses.

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::network::{
    Coupling, MAX_ID_BYTES, Model, NetworkBuilder, NetworkError, Robot, Role, Weight,
    natural_order, validate_id,
};

use crate::cases::named;
use crate::counterexamples::linked;

const IDENTITY_AND_ROTATION: [f64; 8] = [1.0, 0.0, 0.0, 1.0, 0.0, 1.0, -1.0, 0.0];

fn planar(basis: Option<&[f64]>) -> Model {
    Model::new(2, None, basis).unwrap()
}

fn coefficients(model: &Model, weight: Weight) -> Result<Vec<f64>, NetworkError> {
    Ok(model.resolve(&Coupling::new(weight))?.coefficients(model))
}

#[test]
fn ids_sort_as_a_person_would_and_no_two_are_equal() {
    let sorted = [
        "007",
        "7",
        "10",
        "a1b2",
        "a1b10",
        "r",
        "r2",
        "r2a",
        "r10",
        "r99999999999999999999999",
    ];
    for (place, earlier) in sorted.iter().enumerate() {
        for later in &sorted[place + 1..] {
            assert!(
                natural_order(earlier, later).is_lt() && natural_order(later, earlier).is_gt(),
                "{earlier} {later}"
            );
        }
    }
}

#[test]
fn ids_that_a_view_could_misread_are_refused() {
    for id in [
        "",
        " ",
        "<b>",
        "a\nb",
        "a\0",
        "\u{1b}[31m",
        "a\u{202e}b",
        &"x".repeat(MAX_ID_BYTES + 1),
    ] {
        assert!(validate_id(id).is_err(), "{id:?}");
    }
    for id in ["fleet/r 1", "Zoë", "机器人", "R&D", "no"] {
        assert_eq!(validate_id(id), Ok(()));
    }
}

#[test]
fn a_matrix_is_resolved_into_its_coefficients() {
    let model = planar(Some(&IDENTITY_AND_ROTATION));
    assert_eq!(
        coefficients(&model, Weight::Matrix(vec![2.0, 0.1, -0.1, 2.0])),
        Ok(vec![2.0, 0.1])
    );
    assert_eq!(coefficients(&model, Weight::Identity), Ok(vec![1.0, 0.0]));
    assert_eq!(
        coefficients(&planar(None), Weight::Scalar(3.0)),
        Ok(vec![3.0, 0.0, 0.0, 3.0])
    );
}

#[test]
fn rounding_in_a_large_weight_does_not_become_a_layer() {
    let skewed = [0.3, 0.7, 0.1, 0.9, 0.7, 0.1, 0.3, 0.2];
    let matrix = skewed[..4].iter().map(|entry| entry * 1.1e12).collect();
    assert_eq!(
        coefficients(&planar(Some(&skewed)), Weight::Matrix(matrix)).unwrap()[1],
        0.0
    );
}

#[test]
fn a_weight_outside_the_basis_is_refused() {
    let outside = coefficients(
        &planar(Some(&IDENTITY_AND_ROTATION)),
        Weight::Matrix(vec![1.0, 0.0, 0.0, 1.000001]),
    );
    assert!(matches!(outside, Err(NetworkError::OutsideBasis(_))));
    let rotation_only = planar(Some(&IDENTITY_AND_ROTATION[4..]));
    assert_eq!(
        coefficients(&rotation_only, Weight::Identity),
        Err(NetworkError::IdentityOutsideBasis)
    );
}

#[test]
fn a_coefficient_under_the_tolerance_is_no_link() {
    let links = || [("r1", "r2", Weight::Scalar(1e-10))];
    let faint = linked(Model::default(), links());
    assert_eq!((faint.robot_count(), faint.link_count()), (2, 0));
    assert_eq!(
        linked(Model::default().with_zero_tolerance(0.0).unwrap(), links()).link_count(),
        1
    );
}

#[test]
fn bad_numbers_and_lengths_are_refused() {
    for value in [f64::NAN, f64::INFINITY, -1e200] {
        let refusal = coefficients(&planar(None), Weight::Matrix(vec![value; 4]));
        assert!(matches!(refusal, Err(NetworkError::OutOfRange { .. })));
        assert!(Model::new(1, Some(&[value]), None).is_err());
        assert!(Model::default().with_zero_tolerance(value).is_err());
    }
    let short = coefficients(&planar(None), Weight::Coefficients(vec![1.0])).unwrap_err();
    assert_eq!(short.to_string(), "coefficients has 1 numbers, and needs 4");
    assert_eq!(
        Model::new(0, None, None),
        Err(NetworkError::StateDimension(0))
    );
    assert!(matches!(
        Model::new(2, None, Some(&[1.0])),
        Err(NetworkError::BasisLength { .. })
    ));
}

#[test]
fn a_dependent_basis_is_refused() {
    for basis in [
        &[0.0; 4][..],
        &[0.1, 0.2, 0.3, 0.4, 0.3, 0.6, 0.9, 1.2],
        &[1.0; 20],
    ] {
        assert_eq!(
            Model::new(2, None, Some(basis)),
            Err(NetworkError::DependentBasis)
        );
    }
}

#[test]
fn a_promise_on_a_singular_weight_is_refused() {
    let promised =
        |matrix: [f64; 4]| Coupling::new(Weight::Matrix(matrix.into())).with_invertible(true);
    let rounded_projection = [0.64, -0.48, -0.48, 0.36];
    for matrix in [[0.0; 4], [1.0; 4], rounded_projection] {
        assert_eq!(
            planar(None).resolve(&promised(matrix)),
            Err(NetworkError::FalsePromise)
        );
    }
    // Placeholders are not the gains, so only a pattern that is always singular is refused.
    assert!(
        planar(None)
            .resolve(&promised([1.0; 4]).with_pattern_only(true))
            .is_ok()
    );
    assert!(
        planar(None)
            .resolve(&promised([1.0, 1.0, 0.0, 0.0]).with_pattern_only(true))
            .is_err()
    );
}

#[test]
fn a_rounded_projection_as_a_layer_does_not_count_as_invertible() {
    let model = planar(Some(&[0.64, -0.48, -0.48, 0.36]));
    let pair = linked(model, [("r1", "r2", Weight::Coefficients(vec![1.0]))]);
    assert_eq!(
        holds(&pair, Guarantee::Strong, &named(&pair, &["r1"])),
        Ok(false)
    );
}

#[test]
fn repeats_must_agree_and_a_robot_cannot_hear_itself() {
    let mut builder = NetworkBuilder::new(Model::default());
    builder.link("r1", "r2", &Coupling::default()).unwrap();
    builder
        .link("r1", "r2", &Coupling::new(Weight::Scalar(1.0)))
        .unwrap();
    let disagreement = builder.link("r1", "r2", &Coupling::new(Weight::Scalar(0.0)));
    assert!(matches!(
        disagreement,
        Err(NetworkError::ConflictingLink { .. })
    ));
    assert_eq!(
        builder.link("r1", "r1", &Coupling::default()),
        Err(NetworkError::SelfLink("r1".into()))
    );
    builder
        .robot(Robot::new("r1").with_role(Role::Leader))
        .unwrap();
    assert_eq!(
        builder.robot(Robot::new("r1")),
        Err(NetworkError::ConflictingRobot("r1".into()))
    );
    assert_eq!(builder.build().link_count(), 1);
}
