//! A written network reads back as it was.

use leader_selection::files::to_yaml;
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, Robot, Role, Weight};
use proptest::prelude::*;

use crate::reading::{read, read_with};

#[track_caller]
fn assert_round_trip(network: &Network) {
    let text = to_yaml(network);
    let reading = read(&text);
    assert_eq!(reading.file().network, *network, "{text}");
}

#[test]
fn defaults_are_left_out_and_opposite_links_share_an_entry() {
    let network = &read("a,b,1\nb,a,1\nb,c,0.5\nc,b,2\n")
        .file()
        .network
        .clone();
    assert_eq!(
        to_yaml(network),
        "state_dimension: 1\nrobots:\n- a\n- b\n- c\nlinks:\n- between:\n  - a\n  - b\n\
         - from: b\n  to: c\n  weight: 0.5\n- from: c\n  to: b\n  weight: 2.0\n"
    );
}

#[test]
fn ids_that_look_like_yaml_stay_text() {
    let ids = "007|7|no|1e3|~|null|true|0x1F|.inf|-| a |a: b|#a|a, b|[a]|*a|&a|!a|'|\"|\\n|---|é🤖";
    let mut builder = NetworkBuilder::new(Model::default());
    for id in ids.split('|') {
        builder.link("hub", id, &Coupling::default()).unwrap();
    }
    assert_round_trip(&builder.build());
}

#[test]
fn a_network_with_no_robots_reads_back() {
    assert_round_trip(&NetworkBuilder::new(Model::default()).build());
}

#[test]
fn the_zero_tolerance_is_saved_and_the_option_overrides_it() {
    let fine = read_with("a,b,1e-12\n", |options| options.zero_tolerance = Some(0.0));
    let text = to_yaml(&fine.file().network);
    read(&text).has_links("a>b 0.000000000001");
    read_with(&text, |options| options.zero_tolerance = Some(1e-9)).has_links("");
    read("links: []\nzero_tolerance: 2").fails(2, "below 1");
}

fn models() -> impl Strategy<Value = Model> {
    let skewed = [
        1.0, 0.0, 0.0, 1.0, 0.3, 1.0, -1.0, 0.0, 0.0, 0.7, 0.1, 0.0, 1.0, 0.0, 0.0, 0.0,
    ];
    let tolerances = prop::sample::select(vec![0.0, 1e-9, 1e-3]);
    (
        any::<bool>(),
        prop::collection::vec(-2.0..2.0, 4),
        tolerances,
    )
        .prop_map(move |(has_basis, dynamics, tolerance)| {
            let model = Model::new(2, Some(&dynamics), has_basis.then_some(&skewed[..]));
            model.unwrap().with_zero_tolerance(tolerance).unwrap()
        })
}

fn couplings() -> impl Strategy<Value = Coupling> {
    let number = || prop_oneof![Just(0.0), Just(1.0), -3.0..3.0, -1e-4..1e-4, -1e-9..1e-9];
    let weights = prop_oneof![
        number().prop_map(Weight::Scalar),
        prop::collection::vec(number(), 4).prop_map(Weight::Matrix),
        prop::collection::vec(number(), 4).prop_map(Weight::Coefficients),
    ];
    (weights, any::<[bool; 2]>()).prop_map(|(weight, [pattern_only, invertible])| {
        Coupling::new(weight)
            .with_pattern_only(pattern_only)
            .with_invertible(invertible)
    })
}

proptest! {
    #![proptest_config(crate::reading::seeded())]

    #[test]
    fn any_network_reads_back_equal(
        model in models(),
        robots in prop::collection::vec(("\\PC{1,4}", prop::sample::select(Role::ALL), -9f32..9.0), 0..4),
        links in prop::collection::vec(("[a-d]", "[a-d]", couplings()), 0..8),
    ) {
        // What the builder refuses, such as a link to oneself, is simply not in the network.
        let mut builder = NetworkBuilder::new(model);
        for (id, role, preference) in robots {
            builder.robot(Robot::new(id).with_role(role).with_preference(preference)).ok();
        }
        for (from, to, coupling) in links {
            builder.link(&from, &to, &coupling).ok();
        }
        assert_round_trip(&builder.build());
    }
}
