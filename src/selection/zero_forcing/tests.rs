//! Holds the fast methods to exhaustive search. A selection uses some of them only on networks that
//! are too large for that, so they are called directly here.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::analysis::Guarantee;
use crate::network::Role;
use crate::selection::{Search, prune::prune};
use crate::support::property::seeded;
use crate::support::reference::fewest_leaders;
use crate::support::sketch::Sketch;

/// From forests to dense networks, with some one-way links and some roles.
fn networks() -> impl Strategy<Value = Sketch> {
    let role =
        prop_oneof![14 => Just(Role::Any), 1 => Just(Role::Leader), 1 => Just(Role::Follower)];
    (1..=10_usize, 1..=5_usize).prop_flat_map(move |(robots, density)| {
        let link = (0..robots, 0..robots, prop::bool::weighted(0.9));
        (vec(link, 0..=density * robots), vec(role.clone(), robots)).prop_map(|(links, roles)| {
            let mut pairs = std::collections::BTreeSet::new();
            for (from, to, is_two_way) in links.into_iter().filter(|link| link.0 != link.1) {
                pairs.insert((from, to));
                pairs.extend(is_two_way.then_some((to, from)));
            }
            let sketch = Sketch::directed(roles.len(), pairs);
            Sketch { roles, ..sketch }
        })
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_lower_bound_is_never_above_the_minimum(sketch in networks()) {
        let network = sketch.network();
        let mut search = Search::new(&network, Guarantee::Strong, &()).unwrap();
        let everyone = search.candidates.clone();
        let branches = Branches::cut(&mut search, &everyone);
        if let Some(minimum) = fewest_leaders(&sketch, Guarantee::Strong) {
            prop_assert!(fewest_listeners(&network) <= minimum);
            prop_assert!(lower_bound(&mut search, None) <= minimum);
            prop_assert!(lower_bound(&mut search, branches.as_ref()) <= minimum);
        }
    }

    #[test]
    fn moving_leaders_to_the_tips_costs_none(sketch in networks()) {
        let network = sketch.network();
        let mut search = Search::new(&network, Guarantee::Strong, &()).unwrap();
        let everyone = search.candidates.clone();
        let minimal = prune(&mut search, &everyone);
        if let Some(branches) = Branches::cut(&mut search, &minimal) {
            let moved = [branches.tips, branches.trunk_leaders].concat();
            prop_assert!(moved.len() <= minimal.len() && search.holds_with(&moved));
            prop_assert!(moved.iter().all(|&robot| network.may_lead(robot)));
        }
    }

    #[test]
    fn the_methods_for_large_networks_give_a_minimal_set(sketch in networks()) {
        let network = sketch.network();
        let mut search = Search::new(&network, Guarantee::Strong, &()).unwrap();
        let everyone = search.candidates.clone();
        let marking = Marking::new(&mut search).unwrap();
        let greedy = greedy_deepest_first(&mut search, marking, &everyone);
        prop_assert!(greedy.iter().all(|&robot| network.may_lead(robot)));
        for start in [greedy, everyone] {
            let marking = Marking::new(&mut search).unwrap();
            let kept = prune_in_order_of_need(&mut search, marking, &start);
            prop_assert!(search.holds_with(&kept));
            prop_assert_eq!(prune(&mut search, &kept), kept);
        }
    }
}
