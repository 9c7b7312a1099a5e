//! Budgets on networks whose answers are known.

use std::f64::consts::PI;
use std::sync::atomic::AtomicBool;

use leader_selection::network::Role;
use leader_selection::selection::Options;
use leader_selection::selection::budget::{
    Request, improve, plan, repair, select, settling_rate, tradeoff,
};

use crate::support::families::{clique, isolated, lattice, path, ring, star};
use crate::support::sketch::{Sketch, indices, numbers};

#[test]
fn a_star_of_five_needs_three_leaders_whatever_is_ignored() {
    let plan = plan(&star(5).network(), 2);
    assert!(plan.satisfied && !plan.within_budget);
    assert_eq!((plan.leaders.len(), plan.lower_bound), (3, 3));
    assert_eq!(plan.ignored, []);
}

#[test]
fn one_leader_turns_a_clique_into_a_line() {
    let plan = plan(&clique(6).network(), 1);
    assert!(plan.satisfied && plan.within_budget);
    assert_eq!(plan.ignored.len(), 30 - 10);
}

#[test]
fn a_network_without_robots_or_links_has_a_plan() {
    for robots in 0..3 {
        let plan = plan(&isolated(robots).network(), 1);
        assert!(plan.satisfied);
        assert_eq!((plan.leaders.len(), plan.lower_bound), (robots, robots));
    }
}

#[test]
fn the_preferred_robot_leads_where_that_costs_no_link() {
    for preferred in 0..7 {
        let mut ring = ring(7);
        ring.preferences[preferred] = 1;
        assert_eq!(numbers(&plan(&ring.network(), 1).leaders), [preferred]);
    }
}

#[test]
fn ignoring_links_proves_a_fleet_whose_roles_allow_no_proof_with_all_of_them() {
    let mut ring = ring(6);
    ring.roles.fill(Role::Follower);
    ring.roles[3] = Role::Any;
    let plan = plan(&ring.network(), 4);
    assert!(plan.satisfied);
    assert_eq!((numbers(&plan.leaders), plan.ignored.len()), (vec![3], 2));
}

#[test]
fn identity_weights_get_the_plan_of_one_state() {
    let grid = lattice(4, 5);
    let scalar = plan(&grid.network(), 2);
    assert_eq!(plan(&grid.with_identity_weights(3), 2), scalar);
}

#[test]
fn an_interrupted_plan_says_so_and_claims_no_budget() {
    let (network, stopped) = (lattice(6, 6).network(), AtomicBool::new(true));
    let (plan, _) = select(&network, 1, &Options::default(), &stopped);
    assert!(plan.interrupted && !(plan.satisfied && plan.within_budget));
}

#[test]
fn the_tradeoff_of_a_clique_runs_from_a_line_to_all_links() {
    let curve = tradeoff(&clique(5).network(), &());
    let points = curve.iter();
    let points = points.map(|(budget, plan)| (*budget, plan.ignored.len()));
    assert_eq!(Vec::from_iter(points), [(1, 12), (2, 6), (3, 2), (4, 0)]);
}

#[test]
fn a_line_led_from_its_end_settles_at_the_known_rate() {
    let known = 2.0 - 2.0 * (PI / 19.0).cos();
    let mut rotating = path(10);
    // The weight I + J has the eigenvalues 1 + i and 1 - i, so the real parts stay the same.
    (rotating.d, rotating.dynamics) = (2, vec![0; 4]);
    rotating.basis = vec![vec![1, 1, -1, 1]];
    let mut damped = path(10);
    damped.dynamics = vec![-2];
    let one_way = Sketch::directed(10, (1..10).map(|robot| (robot - 1, robot)));
    for (sketch, expected) in [
        (path(10), known),
        (rotating, known),
        (damped, known + 2.0),
        (one_way, 1.0),
    ] {
        let network = sketch.network();
        let rate = settling_rate(&network, &indices(&network, &[0])).unwrap();
        assert!((rate - expected).abs() < 1e-7, "{rate}, not {expected}");
    }
}

#[test]
fn a_broken_chain_is_spliced_without_a_new_leader() {
    // The chain 0 1 2 3 4 5 has lost its link from 2 to 3. It can go on as 0 1 2 5 4 3.
    let network = Sketch::undirected(6, [(0, 1), (1, 2), (3, 4), (4, 5), (2, 5)]).network();
    let ends = indices(&network, &[2, 5]);
    let request = Request {
        network: &network,
        max_leaders: 1,
        fixed: &[],
        leaders: &indices(&network, &[0]),
        ignored: &[(ends[0], ends[1]), (ends[1], ends[0])],
    };
    let plan = repair(&request, &());
    assert!(plan.satisfied && plan.ignored.is_empty());
    assert_eq!(numbers(&plan.leaders), [0]);
}

#[test]
fn robots_that_cannot_ignore_links_put_the_fleet_over_budget() {
    let network = ring(6).network();
    let request = Request {
        network: &network,
        max_leaders: 1,
        fixed: &[true; 6],
        leaders: &indices(&network, &[0, 1]),
        ignored: &[],
    };
    let plan = repair(&request, &());
    assert!(plan.satisfied && !plan.within_budget && plan.ignored.is_empty());
    assert_eq!(improve(&request, 0, &()), None);

    let fixed = &[];
    let plan = improve(&Request { fixed, ..request }, 0, &()).unwrap();
    assert!(plan.satisfied && plan.within_budget);
}
