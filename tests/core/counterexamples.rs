//! Each place where docs/method.md departs from the paper, and each way rounding fakes a rank.

use leader_selection::analysis::{
    Guarantee, MARGIN_THRESHOLD, Verdict, check, check_structure, holds,
};
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, Weight};
use leader_selection::selection::{Algorithm, Options, needless, select};

use crate::cases::{case, ids, named};
use crate::support::sketch::indices;
use crate::support::{families, papers_method};

const ALGORITHMS: [Algorithm; 3] = [Algorithm::Gwls, Algorithm::Sbm, Algorithm::Pem];

pub fn linked(
    model: Model,
    links: impl IntoIterator<Item = (&'static str, &'static str, Weight)>,
) -> Network {
    let mut builder = NetworkBuilder::new(model);
    for (from, to, weight) in links {
        builder.link(from, to, &Coupling::new(weight)).unwrap();
    }
    builder.build()
}

fn bearing(x: f64, y: f64) -> [f64; 4] {
    [1.0 - x * x, -x * y, -x * y, 1.0 - y * y]
}

#[test]
fn no_symmetry_does_not_mean_controllable() {
    let networks = [
        (case("line.yaml"), 5),
        (case("lattice.yaml"), 15),
        (case("base_station.yaml"), 2),
        (case("one_axis.yaml"), 3),
        (families::lattice(6, 6).network(), 27),
    ];
    for (network, rank) in networks {
        for algorithm in ALGORITHMS {
            let found = check(
                &network,
                &select(&network, &papers_method(algorithm))
                    .unwrap()
                    .robots(),
            );
            assert!(found.symmetry);
            assert_eq!(
                (found.nominal_rank, found.verdict()),
                (Some(rank), Verdict::Uncontrollable)
            );
        }
    }
}

#[test]
fn the_greedy_sets_are_not_minimal() {
    let twins = case("twins.yaml");
    for algorithm in ALGORITHMS {
        let greedy = select(&twins, &papers_method(algorithm)).unwrap().robots();
        assert_eq!(
            ids(
                &twins,
                &needless(&twins, Guarantee::Symmetry, &greedy, &()).unwrap()
            ),
            ["hub"]
        );
    }
}

#[test]
fn the_cell_count_is_not_submodular() {
    let torus = families::torus(6, 6).network();
    let gain = |leaders: &[usize]| {
        check_structure(&torus, &indices(&torus, leaders))
            .cells
            .len()
            - 1
    };
    assert_eq!((gain(&[0]), gain(&[8]), gain(&[0, 8])), (9, 9, 35));
}

#[test]
fn two_leaders_do_not_solve_topology_c() {
    let cascade = case("cascade.yaml");
    let before = check(&cascade, &named(&cascade, &["v1"]));
    let after = check(&cascade, &named(&cascade, &["v1", "v2"]));
    assert!(after.cells.contains(&named(&cascade, &["v3", "v4"])));
    assert_eq!(2 * (after.cells.len() - before.cells.len()), 4);
    assert_eq!(after.nominal_rank, Some(14));
}

#[test]
fn either_neighbour_finishes_the_ring() {
    let ring = case("ring.yaml");
    for neighbour in ["v2", "v6"] {
        assert_eq!(
            holds(
                &ring,
                Guarantee::Symmetry,
                &named(&ring, &["v1", neighbour])
            ),
            Ok(true)
        );
    }
}

#[test]
fn a_robot_with_no_link_in_a_layer_is_not_its_source() {
    let network = case("two_layers.yaml");
    assert!(check(&network, &named(&network, &["v1", "v3"])).symmetry);
}

#[test]
fn a_layer_need_not_reach_every_robot() {
    let convoy = case("double_integrator.yaml");
    assert!(check(&convoy, &named(&convoy, &["r1"])).strong);

    let model = case("ring.yaml").model().clone();
    let [first, second] =
        [[1.0, 0.0], [0.0, 1.0]].map(|layers| Weight::Coefficients(layers.into()));
    let chain = linked(model, [("r1", "r2", first), ("r2", "r3", second)]);
    assert_eq!(
        ids(
            &chain,
            &select(&chain, &papers_method(Algorithm::Pem))
                .unwrap()
                .robots()
        ),
        ["r1", "r2"]
    );
    let strong = select(&chain, &Options::default()).unwrap();
    assert_eq!(ids(&chain, &strong.robots()), ["r1"]);
    assert!(strong.proven_minimum);
}

#[test]
fn coefficients_are_converted_before_they_are_summed() {
    let from_base = ["r1", "r2", "r3", "r4"].map(|to| ("base", to, 0.1));
    let chain = [("r1", "r2", 0.2), ("r2", "r3", 0.7), ("r3", "r4", 0.3)];
    let links = from_base
        .into_iter()
        .chain(chain)
        .map(|(from, to, gain)| (from, to, Weight::Scalar(gain)));
    let network = linked(Model::default(), links);
    assert_eq!(
        check(&network, &named(&network, &["base"])).nominal_rank,
        Some(2)
    );
}

#[test]
fn the_margin_exposes_a_rank_that_rounded_input_fakes() {
    let weight = Weight::Matrix(bearing(0.6, 0.8).into());
    let pair = linked(
        Model::new(2, None, None).unwrap(),
        [("r1", "r2", weight.clone()), ("r2", "r1", weight)],
    );
    let found = check(&pair, &named(&pair, &["r1"]));
    assert_eq!(
        (found.nominal_rank, found.verdict()),
        (Some(4), Verdict::NearlyUncontrollable)
    );
    let selection = select(
        &pair,
        &Options::default().with_guarantee(Guarantee::Nominal),
    )
    .unwrap();
    assert_eq!(selection.leaders.len(), 2);
}

/// A double integrator's eigenvalue is defective, and a solver returns it about 1e-8 off.
#[test]
fn the_margin_exposes_it_at_a_defective_eigenvalue_too() {
    let mut dynamics = [0.0; 16];
    (dynamics[2], dynamics[7]) = (1.0, 1.0);
    let [xx, xy, yx, yy] = bearing(0.6, 0.8);
    let weight = Weight::Matrix([[0.0; 4], [0.0; 4], [xx, xy, xx, xy], [yx, yy, yx, yy]].concat());
    let model = Model::new(4, Some(&dynamics), None).unwrap();
    let pair = linked(model, [("r1", "r2", weight.clone()), ("r2", "r1", weight)]);
    let found = check(&pair, &named(&pair, &["r1"]));
    assert_eq!(found.nominal_rank, Some(8));
    assert!(
        found.margin.unwrap() <= MARGIN_THRESHOLD,
        "{:?}",
        found.margin
    );
}

#[test]
fn the_margin_does_not_depend_on_the_unit_of_time() {
    let margins = [1e-6, 1.0, 1e12].map(|gain| {
        let pair = linked(Model::default(), [("r1", "r2", Weight::Scalar(gain))]);
        check(&pair, &named(&pair, &["r1"])).margin.unwrap()
    });
    assert!(
        margins
            .iter()
            .all(|margin| *margin > 0.1 && (margin - margins[1]).abs() < 1e-9),
        "{margins:?}"
    );
}
