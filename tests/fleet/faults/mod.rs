//! Whatever goes wrong, an assignment that is satisfied and not stale is true of the links that
//! the robots use at that instant.
//!
//! One or two selectors hear a fleet. The faults are changing matrix weights, refused reports, stalls,
//! clock jumps, slow jobs, and receipts that are lost, late, reordered, stopped or disobedient.

mod script;
mod trial;

use std::cell::Cell;

use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use script::{Event, scripts};
use trial::Trial;

#[test]
fn whatever_is_satisfied_and_not_stale_is_true_of_the_links_in_use() {
    let config = Config {
        cases: 128,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let (claims, claims_with_lists) = (Cell::new(0), Cell::new(0));
    let outcome = runner.run(&scripts(), |script| {
        let mut trial = Trial::new(&script);
        let start = (Event::Budget(script.radio_seed as usize % 4), 70);
        for (event, steps) in std::iter::once(&start).chain(&script.events) {
            trial.apply(event, script.guarantee);
            for _ in 0..*steps {
                let checked = trial.step();
                let has_lists = trial.has_lists();
                claims.set(claims.get() + checked);
                claims_with_lists.set(claims_with_lists.get() + checked * usize::from(has_lists));
            }
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        claims.get() > 10_000 && claims_with_lists.get() > 2_000,
        "{claims:?}, {claims_with_lists:?}"
    );
}
