//! The defaults on networks that are too large for exhaustive search.

use std::time::Duration;

use leader_selection::analysis::Guarantee;
use leader_selection::network::Role;
use leader_selection::selection::{Options, Reduce, Selection, needless, select};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::support::families;
use crate::support::sketch::Sketch;

fn defaults(sketch: &Sketch) -> Selection {
    select(&sketch.network(), &Options::default()).unwrap()
}

/// A tree's zero forcing number is the fewest paths that cover it (AIM Minimum Rank group, Linear
/// Algebra Appl. 428, 2008), which a greedy pass from the leaves finds.
#[test]
fn a_tree_gets_one_leader_for_each_path_that_covers_it_and_the_proof() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    for robots in (1..60).chain([500, 5_000]) {
        let tree = families::random_tree(robots, &mut random);
        let mut inwards = Vec::from_iter(tree.links.iter().filter(|link| link.from > link.to));
        inwards.sort_by_key(|link| link.from);
        let (mut paths, mut joined) = (robots, vec![0; robots]);
        for link in inwards.into_iter().rev() {
            if joined[link.from] < 2 && joined[link.to] < 2 {
                joined[link.from] += 1;
                joined[link.to] += 1;
                paths -= 1;
            }
        }
        let found = defaults(&tree);
        assert_eq!((found.leaders.len(), found.proven_minimum), (paths, true));
    }
}

#[test]
fn the_lower_bound_proves_the_minimum_of_simple_shapes() {
    let one_way_tree = Sketch::directed(31, (1..31).map(|robot| ((robot - 1) / 2, robot)));
    let chain_of_triangles =
        (0..10).flat_map(|i| [(0, 1), (0, 2), (1, 2)].map(|(a, b)| (2 * i + a, 2 * i + b)));
    for (shape, minimum) in [
        (families::ring(50), 2),
        (families::clique(30), 29),
        (one_way_tree, 16),
        (Sketch::undirected(21, chain_of_triangles), 11),
    ] {
        let found = defaults(&shape);
        assert_eq!((found.leaders.len(), found.lower_bound), (minimum, minimum));
    }
}

/// `needless` shares no code with the pruning of large networks.
#[test]
fn a_large_random_network_with_roles_ends_minimal() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    let mut sketch = families::small_world(4_500, 3, &mut random);
    sketch
        .roles
        .fill_with(|| match random.random_range(0..100) {
            0 => Role::Leader,
            1 => Role::Follower,
            _ => Role::Any,
        });
    let (network, found) = (sketch.network(), defaults(&sketch));
    assert!(found.satisfied && found.minimal && found.leaders.len() > 1_000);
    assert!((found.robots().iter()).all(|robot| sketch.roles[robot.get()] != Role::Follower));
    assert_eq!(
        needless(&network, Guarantee::Strong, &found.robots(), &()),
        Ok(vec![])
    );
}

#[test]
fn the_time_limit_also_ends_the_exchange_of_leaders_and_leaves_a_minimal_set() {
    let swarm = families::swarm(600, 7, &mut Pcg64Mcg::seed_from_u64(0));
    let options = Options::default().with_reduce(Reduce::Minimum);
    let found = select(&swarm.network(), &options.with_time_limit(Duration::ZERO)).unwrap();
    assert!(found.satisfied && found.minimal && !found.interrupted);
    assert!(found.leaders.len() > defaults(&swarm).leaders.len());
}
