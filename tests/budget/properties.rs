//! What must hold for every plan, on random networks with matrix weights, roles and one-way links.

use leader_selection::network::RobotIndex;
use leader_selection::selection::budget::{Plan, Request, improve, plan, repair};
use leader_selection::selection::{Options, select};
use rand::Rng;

use crate::support::random::{for_random_networks, for_sparse_networks, random_leaders};
use crate::support::reference::{fewest_ignored, forced_states};
use crate::support::sketch::{Sketch, indices, numbers};

type Ends = (usize, usize);

fn is_strong_without(sketch: &Sketch, leaders: &[usize], ignored: &[Ends]) -> bool {
    let mut reduced = sketch.clone();
    let links = &mut reduced.links;
    links.retain(|link| !ignored.contains(&(link.from, link.to)));
    forced_states(&reduced, leaders) == sketch.len() * sketch.d
}

/// `fixed` is by robot, as in a [`Request`].
fn assert_honest(sketch: &Sketch, plan: &Plan, budget: usize, fixed: &[bool]) {
    let leaders = numbers(&plan.leaders);
    let ends = |&(from, to): &(RobotIndex, RobotIndex)| (from.get(), to.get());
    let ignored: Vec<Ends> = plan.ignored.iter().map(ends).collect();
    let is_strong = is_strong_without(sketch, &leaders, &ignored);
    assert_eq!(plan.satisfied, is_strong, "{plan:?}");
    assert_eq!(plan.within_budget, leaders.len() <= budget);
    assert!(sketch.must_lead().iter().all(|at| leaders.contains(at)));
    assert!(leaders.iter().all(|at| sketch.may_lead().contains(at)));
    assert!(!is_strong || plan.lower_bound <= leaders.len(), "{plan:?}");
    // Ignoring links never loses a proof that the roles allow with all of them.
    assert!(is_strong || !is_strong_without(sketch, &sketch.may_lead(), &[]));

    let is_fixed = |robot: usize| fixed.get(robot) == Some(&true);
    for &(from, to) in &ignored {
        assert!(!is_fixed(to), "{plan:?}");
        let mut links = sketch.links.iter();
        let is_two_way = links.any(|link| (link.from, link.to) == (to, from));
        let is_one_sided = is_two_way && !ignored.contains(&(to, from));
        assert!(!is_one_sided || is_fixed(from), "{plan:?}");

        let mut others = ignored.clone();
        others.retain(|&other| other != (from, to) && other != (to, from));
        assert!(!is_strong_without(sketch, &leaders, &others), "{plan:?}");
    }
}

#[test]
fn a_plan_claims_only_what_holds_and_needs_every_link_that_it_ignores() {
    let property = |sketch: &Sketch, random: &mut rand_pcg::Pcg64Mcg| {
        let budget = random.random_range(1..=3);
        assert_honest(sketch, &plan(&sketch.network(), budget), budget, &[]);
    };
    for_random_networks(200, 9, property);
    for_sparse_networks(40, 16, property);
}

#[test]
fn the_order_of_robots_and_links_makes_no_difference() {
    for_random_networks(20, 10, |sketch, random| {
        let shuffled = sketch.shuffled_network(random);
        assert_eq!(plan(&sketch.network(), 2), plan(&shuffled, 2));
    });
}

#[test]
fn nothing_is_ignored_where_a_minimal_set_fits() {
    for_random_networks(60, 10, |sketch, _| {
        let network = sketch.network();
        let selection = select(&network, &Options::default()).unwrap();
        if selection.satisfied {
            let plan = plan(&network, selection.leaders.len());
            assert!(plan.satisfied && plan.within_budget && plan.ignored.is_empty());
        }
    });
}

#[test]
fn no_budget_below_the_lower_bound_can_be_met() {
    for_sparse_networks(40, 9, |sketch, _| {
        let links = sketch.links.iter().map(|link| (link.from, link.to));
        let sketch = Sketch::directed(sketch.len(), links);
        let fewest = fewest_ignored(&sketch).iter().position(Option::is_some);
        let plan = plan(&sketch.network(), 1);
        assert!(Some(plan.lower_bound) <= fewest);
        assert_eq!(Some(plan.leaders.len()), fewest);
    });
}

#[test]
fn any_plan_in_force_is_repaired_and_then_left_alone() {
    for_random_networks(600, 10, |sketch, random| {
        let network = sketch.network();
        let share_fixed = [0.0, 0.3][random.random_range(0..2)];
        let fixed = Vec::from_iter((0..sketch.len()).map(|_| random.random_bool(share_fixed)));
        let links = network.links().map(|link| (link.from, link.to));
        let request = Request {
            network: &network,
            max_leaders: random.random_range(1..=4),
            fixed: &fixed,
            leaders: &indices(&network, &random_leaders(sketch, random)),
            ignored: &Vec::from_iter(links.filter(|_| random.random_bool(0.3))),
        };
        let repaired = repair(&request, &());
        assert_honest(sketch, &repaired, request.max_leaders, &fixed);

        let request = Request {
            leaders: &repaired.leaders,
            ignored: &repaired.ignored,
            ..request
        };
        if repaired.satisfied {
            assert_eq!(repair(&request, &()), repaired);
        }
        if let Some(improved) = improve(&request, 0, &()) {
            assert_honest(sketch, &improved, request.max_leaders, &fixed);
            let rank = |plan: &Plan| {
                let excess = plan.leaders.len().saturating_sub(request.max_leaders);
                (!plan.satisfied, excess, plan.ignored.len())
            };
            assert!(rank(&improved) < rank(&repaired), "{improved:?}");
        }
    });
}
