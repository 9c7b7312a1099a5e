//! When leaders change, and when they do not.

use std::time::Duration;

use leader_selection::analysis::Guarantee;
use leader_selection::fleet::{JobKind, Settings};
use leader_selection::selection::{Algorithm, Reason, Reduce, select};

use crate::world::{CUT_LINE, LINE, World, guaranteeing, network_of, reports};

/// Three lines whose middles lead. Each pair is minimal, and an end alone would do.
const THREE_LINES: &str = "a1-a2 a2-a3 a3-a4 b1-b2 b2-b3 b3-b4 c1-c2 c2-c3 c3-c4";
const THREE_WAYS: &str = "r1>r5 r2>r3 r2>r4 r2>r6 r4>r1 r4>r2 r5>r1 r5>r2 r5>r3 r5>r4 r5>r6 r6>r5";

/// Starts with the middle robots of the first `lines` leading, and an end of the others.
fn led_from_the_middle(settings: Settings, lines: usize) -> World {
    let mut world = World::new(settings);
    world.link(THREE_LINES);
    for (position, name) in ["a", "b", "c"].into_iter().enumerate() {
        let places: &[u8] = if position < lines { &[2, 3] } else { &[4] };
        for place in places {
            world.edit(&format!("{name}{place}"), |report| report.leading = true);
        }
    }
    world.run(1.5);
    world
}

fn selected_from_scratch(notation: &str, settings: &Settings) -> String {
    let network = network_of(&reports(notation));
    let mut leaders = select(&network, &settings.options).unwrap().robots();
    leaders.sort();
    let ids: Vec<&str> = leaders.into_iter().map(|robot| network.id(robot)).collect();
    ids.join(" ")
}

/// Keeps the topology changing, in a corner of the fleet that no leader depends on.
fn run_restlessly(world: &mut World, notation: &str, seconds: f64) {
    for turn in 0..(seconds * 10.0) as usize {
        let corner = if turn % 2 == 0 { "x>y" } else { "x-y" };
        world.link(&format!("{notation} {corner}")).run(0.1);
        world.release();
    }
}

#[test]
fn a_change_that_breaks_the_guarantee_adds_leaders_at_once_and_keeps_the_present_ones() {
    let mut world = World::settled(Settings::default(), "a>b b>c c>d");
    let assignment = world.link("a>b c>d").run(0.05).assignment();
    assert_eq!(assignment.leaders, ["a", "c"]);
    assert_eq!(assignment.reasons, [Reason::Kept, Reason::Source]);
    assert_eq!(assignment.promoted, ["c"]);
    assert!(assignment.demoted.is_empty() && assignment.satisfied);
    assert_eq!((assignment.revision, assignment.topology_revision), (2, 2));
}

#[test]
fn nobody_is_added_while_the_present_leaders_will_do() {
    let mut world = World::settled(Settings::default(), "d>c c>b b>a");
    assert_eq!(world.link(LINE).run(30.0).leaders(), "d");
    assert_eq!(
        (
            world.assignment().revision,
            world.assignment().topology_revision
        ),
        (1, 2)
    );
}

#[test]
fn a_redundant_leader_is_demoted_after_demote_after() {
    let mut world = World::settled(Settings::default(), "a>b c>d");
    assert_eq!(world.link("a>b b>c c>d").run(2.0).leaders(), "a c");
    assert!(!world.assignment().minimal);
    assert_eq!(world.value("leaders", "needless, soon demoted"), "c");
    assert_eq!(world.run(0.05).leaders(), "a");
    assert_eq!(world.assignment().demoted, ["c"]);
    assert!(world.assignment().minimal);
}

#[test]
fn the_less_preferred_of_two_redundant_leaders_is_demoted() {
    for (preferred, other) in [("a", "b"), ("b", "a")] {
        let mut world = World::settled(Settings::default(), "a b");
        world
            .link("a-b")
            .edit(preferred, |report| report.preference = 1.0);
        assert_eq!(world.run(3.0).assignment().demoted, [other]);
    }
}

#[test]
fn a_fresh_selection_replaces_a_set_once_it_has_saved_switch_margin_for_as_long() {
    let mut world = led_from_the_middle(Settings::default(), 2);
    assert_eq!(world.run(1.99).leaders(), "a2 a3 b2 b3 c4");
    let assignment = world.run(0.01).assignment();
    assert_eq!(assignment.leaders.len(), 3);
    assert_eq!(
        assignment.demoted,
        ["a2", "a3", "b2", "b3"],
        "c4 is as good as c1"
    );
    assert!(assignment.satisfied && assignment.minimal);
}

#[test]
fn a_fresh_selection_that_saves_less_than_switch_margin_changes_nothing() {
    let mut world = led_from_the_middle(Settings::default(), 1);
    assert_eq!(world.run(30.0).leaders(), "a2 a3 b4 c4");
    assert!(world.assignment().minimal && !world.assignment().proven_minimum);

    world.fleet.configure(Settings {
        switch_margin: 1,
        ..Settings::default()
    });
    assert_eq!(world.run(3.0).assignment().leaders.len(), 3);
}

#[test]
fn under_reduce_none_a_leader_loses_its_role_through_switch_margin_alone() {
    let mut settings = Settings::default();
    settings.options.reduce = Reduce::None;
    let mut world = World::settled(settings, "a b c");
    assert_eq!(world.link("a>b c").run(30.0).leaders(), "a b c");
    assert_eq!(world.link("a>b b>c").run(2.0).leaders(), "a b c");
    assert_eq!(world.run(0.05).leaders(), "a");
}

#[test]
fn a_link_that_flaps_faster_than_demote_after_causes_one_handover() {
    for (down, up) in [(0.1, 0.1), (1.9, 1.9), (0.06, 1.9), (1.9, 0.06)] {
        let mut world = World::settled(Settings::default(), LINE);
        for _ in 0..30 {
            world.link(CUT_LINE).run(down).link(LINE).run(up);
        }
        assert_eq!(world.assignment().revision, 2, "down {down} s, up {up} s");
        assert!(
            world
                .published
                .iter()
                .all(|assignment| assignment.satisfied)
        );
    }
}

#[test]
fn a_flap_between_two_slow_reviews_is_not_missed() {
    let mut world = World::settled(Settings::default(), LINE);
    world.slow.push(JobKind::Review);
    for _ in 0..30 {
        world
            .link(CUT_LINE)
            .run(0.1)
            .link(LINE)
            .run(0.5)
            .release()
            .run(0.5);
    }
    assert_eq!(world.assignment().revision, 2);
}

#[test]
fn a_flap_causes_no_switch_although_each_of_its_states_has_a_smaller_set() {
    let (one_way, other_way) = ("a>b c>d e>f", "b>a d>c f>e");
    for period in [0.1, 0.7, 1.9] {
        let mut world = World::settled(Settings::default(), one_way);
        for _ in 0..30 {
            world.link(other_way).run(period).link(one_way).run(period);
        }
        assert_eq!(world.assignment().revision, 2, "period {period} s");
        assert_eq!(world.run(3.0).leaders(), "a c e");
    }
}

#[test]
fn demotions_happen_under_continuous_change() {
    let mut world = World::settled(Settings::default(), "a>b c>d x>y");
    world.slow = vec![JobKind::Review, JobKind::Propose];
    run_restlessly(&mut world, "a>b b>c c>d", 4.0);
    assert_eq!(world.leaders(), "a x");
}

#[test]
fn switches_happen_under_continuous_change() {
    let mut world = led_from_the_middle(Settings::default(), 3);
    world.slow = vec![JobKind::Review, JobKind::Propose];
    run_restlessly(&mut world, THREE_LINES, 5.0);
    assert_eq!(world.assignment().leaders.len(), 4);
}

#[test]
fn a_demotion_is_tested_again_on_the_present_topology() {
    let mut world = World::settled(Settings::default(), "a>b c>d");
    world
        .link("a>b b>c c>d")
        .run(2.03)
        .link("a>b c>d")
        .run(10.0);
    assert_eq!(
        (world.leaders().as_str(), world.assignment().revision),
        ("a c", 1)
    );
}

#[test]
fn a_switch_is_tested_again_on_the_present_topology() {
    let mut world = led_from_the_middle(Settings::default(), 2);
    world
        .run(1.98)
        .link("a2>a1 a3>a4 b2>b1 b3>b4 c4>c3 c3>c2 c2>c1")
        .run(10.0);
    assert_eq!(world.assignment().revision, 1);
}

#[test]
fn jittering_weights_cause_no_selection_and_a_bounded_refresh() {
    for guarantee in [Guarantee::Strong, Guarantee::Symmetry] {
        let mut world = World::settled(guaranteeing(guarantee), LINE);
        let (published, analyses) = (world.published.len(), world.analyses.len());
        let margin = world.analysis().margin.unwrap();
        for step in 0..1000 {
            let weight = vec![2.0 + f64::from(step) / 1000.0];
            world
                .edit("b", |report| report.couplings[0].coefficients = weight)
                .run(0.01);
        }
        assert_eq!(
            (world.jobs_of(JobKind::Assign), world.published.len()),
            (1, published)
        );
        assert_eq!(world.analyses.len() - analyses, 10, "one a second");
        assert_ne!(world.analysis().margin.unwrap(), margin);
    }
}

#[test]
fn under_nominal_a_new_weight_is_a_new_topology() {
    let mut world = World::settled(guaranteeing(Guarantee::Nominal), "a>b a>c");
    assert_eq!(world.assignment().leaders.len(), 2);
    world.edit("b", |report| report.couplings[0].coefficients = vec![2.0]);
    assert_eq!(world.run(3.0).leaders(), "a");
    world.edit("b", |report| report.couplings[0].coefficients = vec![1.0]);
    assert_eq!(world.run(0.05).assignment().leaders.len(), 2);
}

#[test]
fn without_keep_leaders_every_assignment_is_a_fresh_selection() {
    let settings = Settings {
        keep_leaders: false,
        startup_wait: Duration::ZERO,
        ..Settings::default()
    };
    let mut world = World::new(settings.clone());
    for notation in [
        "d>c c>b b>a",
        LINE,
        CUT_LINE,
        "a-b a-c a-d",
        "a b c d",
        LINE,
    ] {
        world
            .link(notation)
            .edit("c", |report| report.leading = true);
        assert_eq!(
            world.run(0.05).leaders(),
            selected_from_scratch(notation, &settings)
        );
    }
}

#[test]
fn a_new_algorithm_selects_from_scratch() {
    let mut settings = guaranteeing(Guarantee::Symmetry);
    settings.options.reduce = Reduce::None;
    let mut world = World::settled(settings.clone(), THREE_WAYS);
    let mut sets = Vec::new();
    for algorithm in [Algorithm::Gwls, Algorithm::Sbm, Algorithm::Pem] {
        settings.options.algorithm = algorithm;
        world.fleet.configure(settings.clone());
        assert_eq!(
            world.run(0.05).leaders(),
            selected_from_scratch(THREE_WAYS, &settings)
        );
        assert_eq!(world.assignment().algorithm, algorithm);
        assert!(!sets.contains(&world.leaders()));
        sets.push(world.leaders());
    }
}

#[test]
fn a_new_role_takes_effect_at_once() {
    let mut world = World::settled(Settings::default(), "a>b");
    assert_eq!(
        world
            .link("a-b")
            .edit("a", |report| report.role = 2)
            .run(0.05)
            .leaders(),
        "b"
    );
    assert_eq!(
        world
            .edit("a", |report| report.role = 1)
            .run(0.05)
            .leaders(),
        "a b"
    );
    assert_eq!(world.run(3.0).assignment().reasons, [Reason::Role]);
}
