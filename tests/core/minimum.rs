//! `Reduce::Minimum` as a caller sees it. Its methods are tested one by one beside their code.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::selection::{
    Observer, Options, Progress, Reduce, Stage, select, select_observed,
};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::support::families;
use crate::support::property::for_each_sketch;
use crate::support::random::{for_random_networks, relabel};
use crate::support::reference::{fewest_leaders, meets};
use crate::support::sketch::{Sketch, numbers};

fn minimum() -> Options {
    let options = Options::default().with_reduce(Reduce::Minimum);
    options.with_time_limit(Duration::MAX)
}

/// Far beyond any exact search.
fn large_swarm() -> Sketch {
    families::swarm(600, 7, &mut Pcg64Mcg::seed_from_u64(0))
}

/// Records the reports of the exact search, and stops it once the lower bound has risen.
#[derive(Default)]
struct Recorder {
    seen: Mutex<Vec<Progress>>,
    refusals: AtomicUsize,
}

impl Observer for Recorder {
    fn progress(&self, progress: Progress) {
        if progress.stage == Stage::Minimum {
            self.seen.lock().unwrap().push(progress);
        }
    }

    fn should_stop(&self) -> bool {
        let seen = self.seen.lock().unwrap();
        let bound = |progress: &Progress| progress.lower_bound;
        let stops = seen.last().map(bound) > seen.first().map(bound);
        self.refusals.fetch_add(stops.into(), Ordering::Relaxed);
        stops
    }
}

#[test]
fn the_minimum_is_that_of_exhaustive_search() {
    for_random_networks(300, 8, |sketch, _| {
        for &guarantee in Guarantee::ALL {
            let found = select(&sketch.network(), &minimum().with_guarantee(guarantee)).unwrap();
            let size = found.proven_minimum.then_some(found.lower_bound);
            assert_eq!(size, fewest_leaders(sketch, guarantee), "{guarantee}");
            assert_eq!(
                meets(sketch, guarantee, &numbers(&found.robots())),
                size.is_some()
            );
        }
    });
}

#[test]
fn a_swarm_has_one_minimum_under_any_names_and_one_set_in_any_order() {
    let draw = |_, random: &mut Pcg64Mcg| families::swarm(45, 6, random);
    for_each_sketch(6, draw, |swarm, random| {
        let first = select(&swarm.network(), &minimum()).unwrap();
        let shuffled = select(&swarm.shuffled_network(random), &minimum()).unwrap();
        assert_eq!(shuffled, first);

        let mut swarm = swarm.clone();
        relabel(&mut swarm, random);
        let renamed = select(&swarm.network(), &minimum()).unwrap();
        assert!(first.proven_minimum && renamed.proven_minimum);
        assert_eq!(renamed.leaders.len(), first.leaders.len());
    });
}

#[test]
fn stars_cliques_and_isolated_robots_are_proven_under_every_guarantee() {
    let shapes = [
        (families::star(60), 58),
        (families::clique(40), 39),
        (families::isolated(60), 60),
    ];
    for (shape, size) in shapes {
        for &guarantee in Guarantee::ALL {
            let found = select(&shape.network(), &minimum().with_guarantee(guarantee)).unwrap();
            assert_eq!((found.leaders.len(), found.proven_minimum), (size, true));
        }
    }
}

#[test]
fn with_no_time_the_minimal_set_comes_back_unproven() {
    let network = families::lattice(7, 7).network();
    let minimal = select(&network, &Options::default()).unwrap();
    let found = select(&network, &minimum().with_time_limit(Duration::ZERO)).unwrap();
    assert_eq!(found, minimal);
    assert!(found.minimal && !found.proven_minimum && !found.interrupted);
}

#[test]
fn the_time_limit_ends_a_hopeless_search() {
    let options = minimum().with_time_limit(Duration::from_secs(1));
    let found = select(&large_swarm().network(), &options).unwrap();
    assert!(found.minimal && !found.proven_minimum && !found.interrupted);
}

#[test]
fn an_observer_sees_the_bounds_close_in_and_stops_the_search() {
    let network = large_swarm().network();
    let recorder = Recorder::default();
    let options = minimum().with_time_limit(Duration::from_secs(60));
    let found = select_observed(&network, &options, &recorder).unwrap();
    assert!(found.interrupted && found.minimal && !found.proven_minimum);
    assert_eq!(
        holds(&network, Guarantee::Strong, &found.robots()),
        Ok(true)
    );
    assert!(recorder.refusals.into_inner() <= 2, "it went on searching");

    let seen = recorder.seen.into_inner().unwrap();
    assert!(seen.is_sorted_by(|a, b| a.lower_bound <= b.lower_bound && a.leaders >= b.leaders));
    let (first, last) = (seen[0], seen[seen.len() - 1]);
    assert!(first.lower_bound < last.lower_bound);
    assert_eq!(last.lower_bound, found.lower_bound);
    assert_eq!(last.leaders, found.leaders.len());
}
