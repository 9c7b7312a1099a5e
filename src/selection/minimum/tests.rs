//! Holds each method alone, and all together, to exhaustive search.
//!
//! They start from a poor set here. After `minimal` they would seldom have a smaller one to find.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{Limits, Method, search_by_parts};
use crate::analysis::{Guarantee, forces_whole_robots};
use crate::network::RobotIndex;
use crate::selection::{Observer, Search, prune::prune};
use crate::support::families;
use crate::support::random::{for_random_networks, for_sparse_networks};
use crate::support::reference::{fewest_leaders, meets};
use crate::support::sketch::{Sketch, numbers};

/// Stops when the count of questions, the second field, reaches the first.
struct StopAfter(usize, AtomicUsize);

impl Observer for StopAfter {
    fn should_stop(&self) -> bool {
        self.1.fetch_add(1, Ordering::Relaxed) >= self.0
    }
}

const TINY: Limits = Limits {
    min_region: 2,
    min_region_count: 2,
    max_neighbours: 5,
    ..Limits::DEFAULT
};

/// Enough for any exact method to finish on these networks.
const ENDLESS: usize = 10_000_000;

fn poor_start(search: &mut Search, random: &mut impl Rng) -> Vec<RobotIndex> {
    let mut everyone = search.candidates.clone();
    everyone.shuffle(random);
    prune(search, &everyone)
}

/// The sizes count the robots that must lead.
struct Run {
    start: usize,
    found: usize,
    lower_bound: usize,
    minimum: usize,
}

impl Run {
    /// Searches, and checks what must hold however early the search stops. None if the roles put
    /// the guarantee out of reach.
    fn checked(
        sketch: &Sketch,
        guarantee: Guarantee,
        methods: &[Method],
        questions: usize,
        random: &mut impl Rng,
    ) -> Option<Self> {
        let minimum = fewest_leaders(sketch, guarantee)?;
        let network = sketch.network();
        let mut search = Search::new(&network, guarantee, &()).unwrap();
        let start = poor_start(&mut search, random);

        let limit = StopAfter(questions, AtomicUsize::new(0));
        let found = search_by_parts(&mut search, &start, methods, TINY, &limit);
        let found = found.unwrap_or_else(|| start.clone());
        let leaders = [sketch.must_lead(), numbers(&found)].concat();
        assert!(meets(sketch, guarantee, &leaders), "{guarantee}");
        assert!(found.iter().all(|&robot| network.may_lead(robot)));
        assert_eq!(prune(&mut search, &found), found, "{guarantee}: minimal");
        assert!(found.len() <= start.len(), "{guarantee}");
        assert!(search.lower_bound <= minimum, "{guarantee}");
        Some(Self {
            start: search.required.len() + start.len(),
            found: leaders.len(),
            lower_bound: search.lower_bound,
            minimum,
        })
    }
}

/// Runs `methods` on dense and sparse networks under each guarantee to which they apply.
fn runs(methods: &[Method], questions: RangeInclusive<usize>, mut property: impl FnMut(Run)) {
    let mut run = |sketch: &Sketch, guarantee, random: &mut Pcg64Mcg| {
        let questions = random.random_range(questions.clone());
        let applies = methods != [Method::Wavefront]
            || guarantee == Guarantee::Strong && forces_whole_robots(&sketch.network());
        if applies && let Some(run) = Run::checked(sketch, guarantee, methods, questions, random) {
            property(run);
        }
    };
    for_random_networks(250, 8, |sketch, random| {
        for &guarantee in Guarantee::ALL {
            run(sketch, guarantee, random);
        }
    });
    for_sparse_networks(400, 14, |sketch, random| {
        run(sketch, Guarantee::Strong, random);
    });
}

fn assert_exact(methods: &[Method]) {
    let mut improved = 0;
    runs(methods, ENDLESS..=ENDLESS, |run| {
        assert_eq!((run.found, run.lower_bound), (run.minimum, run.minimum));
        improved += usize::from(run.found < run.start);
    });
    assert!(improved > 50, "only {improved} starts were too large");
}

#[test]
fn the_wavefront_proves_the_minimum_of_zero_forcing() {
    assert_exact(&[Method::Wavefront]);
}

#[test]
fn the_core_guided_search_proves_the_minimum_of_every_guarantee() {
    assert_exact(&[Method::CoreGuided]);
}

#[test]
fn enumeration_proves_a_minimum_of_up_to_three() {
    let mut improved = 0;
    for_sparse_networks(400, 10, |sketch, random| {
        for guarantee in [Guarantee::Symmetry, Guarantee::Nominal] {
            let run = Run::checked(sketch, guarantee, &[Method::Enumeration], ENDLESS, random);
            if let Some(run) = run.filter(|run| run.minimum <= 3) {
                assert_eq!((run.found, run.lower_bound), (run.minimum, run.minimum));
                improved += usize::from(run.found < run.start);
            }
        }
    });
    assert!(improved > 5, "only {improved} starts were too large");
}

#[test]
fn all_methods_together_prove_the_minimum() {
    assert_exact(&Method::ALL);
}

/// Beyond the reach of exhaustive search, two methods that share no reasoning check each other.
#[test]
fn the_exact_methods_agree_on_larger_swarms() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    for robots in 20..32 {
        let network = families::swarm(robots, 5, &mut random).network();
        let results = Method::EXACT.map(|method| {
            let mut search = Search::new(&network, Guarantee::Strong, &()).unwrap();
            let start = poor_start(&mut search, &mut random);
            let found = search_by_parts(&mut search, &start, &[method], TINY, &());
            [found.unwrap().len(), search.lower_bound]
        });
        assert_eq!(results, [[results[0][0]; 2]; 2], "{robots} robots");
    }
}

#[test]
fn regions_raise_the_bound_and_never_above_the_minimum() {
    let total_bound = |methods| {
        let mut total = 0;
        runs(methods, ENDLESS..=ENDLESS, |run| {
            total += run.lower_bound;
        });
        total
    };
    assert!(total_bound(&[Method::RegionBound]) > total_bound(&[]) + 20);
}

#[test]
fn exchanges_nearly_always_find_the_minimum() {
    let (mut too_large, mut missed) = (0, 0);
    runs(&[Method::Exchange], 5_000..=5_000, |run| {
        too_large += usize::from(run.start > run.minimum);
        missed += usize::from(run.found > run.minimum);
    });
    assert!(10 * missed < too_large, "missed {missed} of {too_large}");
}

#[test]
fn a_search_stopped_at_any_moment_claims_nothing_false() {
    for methods in [&[Method::CoreGuided][..], &Method::ALL] {
        let mut stopped_midway = 0;
        runs(methods, 0..=80, |run| {
            stopped_midway += usize::from((2..run.found).contains(&run.lower_bound));
        });
        assert!(stopped_midway > 30, "only {stopped_midway} were stopped");
    }
}
