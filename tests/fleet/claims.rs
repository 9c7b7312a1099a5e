//! Nothing is claimed that was not established.

use leader_selection::analysis::{Guarantee, MAX_NOMINAL_STATES, Verdict};
use leader_selection::fleet::{JobKind, Settings};
use leader_selection::selection::Reduce;

use crate::world::{LINE, World, coupling, guaranteeing, line};

/// A line of six has no symmetry from its second robot, and is not controllable from there.
fn line_led_from_its_second_robot() -> World {
    let mut world = World::new(guaranteeing(Guarantee::Symmetry));
    world
        .link(&line(6))
        .edit("r2", |report| report.leading = true);
    world
}

#[test]
fn a_neighbour_that_is_not_reporting_voids_every_claim() {
    let mut world = World::settled(Settings::default(), "a>b b>c");
    world
        .edit("b", |report| report.couplings.push(coupling("ghost")))
        .run(1.0);

    let assignment = world.assignment();
    assert_eq!((world.leaders().as_str(), assignment.revision), ("a", 1));
    assert_eq!(assignment.unheard, ["ghost"]);
    assert!(!(assignment.satisfied || assignment.minimal || assignment.proven_minimum));
    assert_eq!(assignment.lower_bound, 0);
    let found = world.analysis();
    assert!(!(found.satisfied || found.symmetry || found.nominal || found.strong));
    assert_eq!(
        (found.verdict, found.forced_states),
        (Verdict::NotProven, 0)
    );
    assert_eq!(
        (found.nominal_rank, found.margin, found.fragility_computed),
        (None, None, false)
    );
    assert_eq!(
        world.status("controllability"),
        "Warn Neighbour not reporting: b hears ghost"
    );

    assert!(world.link("a>b b>c").run(0.05).assignment().satisfied);
}

#[test]
fn a_zero_weight_to_a_stranger_is_no_link() {
    let mut world = World::settled(Settings::default(), "a");
    world.edit("a", |report| {
        report.couplings.push(coupling("ghost"));
        report.couplings[0].coefficients = vec![0.0];
    });
    assert!(world.run(1.0).assignment().satisfied);
}

#[test]
fn roles_that_make_the_guarantee_impossible_get_the_best_set_and_an_error() {
    let mut world = World::new(Settings::default());
    world
        .link("a>b b>c x>y")
        .edit("x", |report| report.role = 2)
        .run(2.0);
    assert_eq!(world.leaders(), "a y");
    assert_eq!(world.assignment().out_of_reach, ["x"]);
    assert!(!world.assignment().satisfied && !world.analysis().satisfied);
    assert_eq!(
        world.status("controllability"),
        "Error Out of reach: x, even with every allowed leader"
    );
}

#[test]
fn a_redundant_leader_is_demoted_even_while_another_robot_is_out_of_reach() {
    let mut world = World::settled(Settings::default(), "a b x");
    world.link("a>b x").edit("x", |report| report.role = 2);
    assert_eq!(world.run(3.0).leaders(), "a");
    assert!(!world.assignment().minimal);
}

#[test]
fn a_refused_nominal_is_an_error_and_the_strong_set_goes_out() {
    let mut pattern_only = World::new(guaranteeing(Guarantee::Nominal));
    pattern_only
        .link(LINE)
        .edit("b", |report| report.couplings[0].pattern_only = true);
    let mut too_large = World::new(guaranteeing(Guarantee::Nominal));
    too_large.link(&line(MAX_NOMINAL_STATES + 1));

    for (mut world, cause) in [(pattern_only, "pattern_only"), (too_large, "the limit is")] {
        let assignment = world.run(2.0).assignment();
        assert_eq!(
            (assignment.leaders.len(), assignment.guarantee),
            (1, Guarantee::Nominal)
        );
        assert!(!(assignment.satisfied || assignment.minimal || assignment.proven_minimum));
        let found = world.analysis();
        assert!(found.strong && !found.nominal && !found.satisfied);
        let status = world.status("controllability");
        assert!(
            status.starts_with("Error Cannot test nominal") && status.contains(cause),
            "{status}"
        );
    }
}

#[test]
fn under_symmetry_an_uncontrollable_set_shows_as_such() {
    let mut world = line_led_from_its_second_robot();
    assert!(world.run(2.0).assignment().satisfied);
    assert_eq!(
        (world.analysis().verdict, world.analysis().nominal_rank),
        (Verdict::Uncontrollable, Some(5))
    );
    assert_eq!(
        world.status("controllability"),
        "Error Uncontrollable: the rank is 5 of 6"
    );
}

#[test]
fn under_symmetry_nothing_is_called_controllable_before_it_is_checked() {
    let mut world = line_led_from_its_second_robot();
    world
        .edit("r3", |report| report.couplings[0].coefficients = vec![2.0])
        .run(2.0);
    assert_eq!(
        world.status("controllability"),
        "Ok Controllable: with the reported weights"
    );

    world.slow.push(JobKind::Inspect);
    world.link(&format!("{} z", line(6))).run(1.0);
    assert!(
        world
            .status("controllability")
            .starts_with("Warn Not checked yet")
    );
    assert!(
        world
            .release()
            .status("controllability")
            .starts_with("Error Uncontrollable")
    );
}

#[test]
fn under_symmetry_a_set_with_no_rank_is_not_proven() {
    let mut world = line_led_from_its_second_robot();
    world
        .edit("r3", |report| report.couplings[0].pattern_only = true)
        .run(2.0);
    assert_eq!(
        world.status("controllability"),
        "Warn Not proven: forcing reaches 1 of 6 states"
    );
}

#[test]
fn a_kept_set_is_proven_minimum_by_the_background_search() {
    let mut settings = Settings::default();
    settings.options.reduce = Reduce::Minimum;
    settings.options.time_limit *= 100;
    let mut world = World::settled(settings, "a>b a>c a>d");
    world.slow.push(JobKind::Propose);
    assert!(
        !world
            .link("a>b a>c a-d e")
            .run(0.1)
            .assignment()
            .proven_minimum
    );
    world.link("a>b a>c a>d e").run(0.1).release();
    assert!(
        !world.assignment().proven_minimum,
        "that search was of another topology"
    );
    let assignment = world.run(2.0).release().assignment();
    assert!(assignment.proven_minimum);
    assert_eq!(assignment.lower_bound, 4);
}

#[test]
fn fragility_and_margin_follow_the_assignment() {
    let world = World::settled(Settings::default(), "a>b b>c");
    let found = world.analysis();
    let links = found
        .critical_links
        .iter()
        .map(|(from, to)| format!("{from}>{to}"));
    assert_eq!(links.collect::<Vec<_>>(), ["a>b", "b>c"]);
    assert_eq!(found.critical_robots, ["a", "b"]);
    assert!(found.fragility_computed && found.margin.unwrap() > 0.01);
    assert_eq!(
        world.value("controllability", "critical links"),
        "b hears a, c hears b"
    );
}
