//! A network and a proof that are changed in place equal those built from scratch.

use std::time::Duration;

use leader_selection::analysis::{Guarantee, check_structure, holds};
use leader_selection::fleet::{JobKind, ReportedCoupling, Settings};
use leader_selection::network::Model;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::world::{World, coupling, indices, line, network_with};

const ROBOTS: usize = 40;

/// A listener, how far along the line its speaker is, and one of the weights of [`weight`].
type Edit = (usize, usize, usize);

fn weight(speaker: &str, choice: usize) -> Option<ReportedCoupling> {
    let (matrix, invertible) = match choice {
        0..4 => return None,
        4..9 => (vec![1.0, 0.0, 0.0, 2.0], false),
        9 => (vec![1.0, 0.0, 0.0, 0.0], false),
        10 => (vec![1e-12, 0.0, 0.0, 0.0], false),
        _ => (vec![1.0, 1.0, -1.0, 1.0], choice == 11),
    };
    Some(ReportedCoupling {
        matrix,
        invertible,
        ..coupling(speaker)
    })
}

fn apply(world: &mut World, (listener, distance, choice): Edit) {
    let speaker = format!("r{}", (listener + distance) % ROBOTS + 1);
    world.edit(&format!("r{}", listener + 1), |report| {
        report
            .couplings
            .retain(|coupling| coupling.neighbor != speaker);
        report.couplings.extend(weight(&speaker, choice));
    });
}

fn messages() -> impl Strategy<Value = Vec<Vec<Edit>>> {
    let distance = prop::sample::select(vec![1, 2, ROBOTS - 2, ROBOTS - 1]);
    prop::collection::vec(
        prop::collection::vec((0..ROBOTS, distance, 0..13_usize), 1..4),
        1..40,
    )
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn after_any_changes_the_network_and_the_claim_are_those_from_scratch(messages in messages()) {
        let model = Model::new(2, None, None).unwrap();
        let settings = Settings { settle_time: Duration::ZERO, ..Settings::default() };
        let mut world = World::with_model(model.clone(), settings);
        world.slow = vec![JobKind::Review, JobKind::Propose, JobKind::Inspect];
        world.link(&line(ROBOTS)).run(2.0);
        for edits in messages {
            let before = world.assignment().leaders.clone();
            edits.into_iter().for_each(|edit| apply(&mut world, edit));
            world.run(0.01);

            let network = network_with(&model, &world.robots);
            let assignment = world.assignment();
            let truth = check_structure(&network, &indices(&network, &assignment.leaders));
            let sufficed = holds(&network, Guarantee::Strong, &indices(&network, &before)).unwrap();
            prop_assert!(assignment.satisfied && truth.strong);
            prop_assert_eq!(assignment.rests_on_promises, truth.rests_on_promises);
            prop_assert_eq!(assignment.leaders == before, sufficed);
            prop_assert!(world.fleet.snapshot().network == network);
        }
    }
}
