//! What the diagnostics say.

use std::collections::BTreeSet;

use leader_selection::fleet::{Finding, Settings};
use leader_selection::network::Model;

use crate::world::{CUT_LINE, LINE, World, reports};

#[test]
fn a_healthy_fleet_reads_well_at_a_glance() {
    let world = World::settled(Settings::default(), "a>b b>c d");
    assert_eq!(
        ["controllability", "leaders", "reports", "setup"].map(|name| world.status(name)),
        [
            "Ok Proven controllable: with every admissible weight",
            "Ok Leading: a, d (2 of 4)",
            "Ok Reporting: 4 robots",
            "Ok Configured: strong guarantee, 1 state per robot, 1 layer",
        ]
    );
    assert_eq!(world.value("leaders", "leaders"), "a (source), d (source)");
    assert_eq!(world.value("controllability", "rank"), "4 of 4");
}

#[test]
fn when_no_robot_has_reported_the_topic_is_named() {
    let mut world = World::new(Settings::default());
    assert!(world.run(10.0).published.is_empty());
    assert_eq!(
        world.status("reports"),
        "Warn No robot has reported: nobody is heard on /topology"
    );
}

#[test]
fn the_robots_of_a_flapping_link_are_named() {
    let mut world = World::settled(Settings::default(), LINE);
    for _ in 0..4 {
        world.link(CUT_LINE).run(0.5).link(LINE).run(0.5);
    }
    assert_eq!(world.status("reports"), "Warn Reports keep flipping: b, c");
    assert_eq!(world.value("reports", "changing most"), "b (8), c (8)");
    assert_eq!(world.run(15.0).value("reports", "changing most"), "none");
}

#[test]
fn two_robots_with_one_id_are_exposed() {
    let mut world = World::settled(Settings::default(), LINE);
    for _ in 0..10 {
        world.send(reports("a>d").remove("d")).run(0.1);
    }
    assert_eq!(world.status("reports"), "Warn Reports keep flipping: d");
}

#[test]
fn a_connected_fleet_in_which_everyone_has_to_lead_is_a_warning() {
    let planar = Model::new(2, None, None).unwrap();
    let mut world = World::with_model(planar, Settings::default());
    world.robots = reports("a-b b-c");
    for coupling in world
        .robots
        .values_mut()
        .flat_map(|report| &mut report.couplings)
    {
        coupling.matrix = vec![0.5; 4];
    }
    let warning = world.run(2.0).status("leaders");
    assert!(warning.starts_with("Warn Every robot has to lead") && warning.contains("nominal"));
}

#[test]
fn it_is_no_warning_that_everyone_leads_if_they_are_apart_or_have_just_met_or_asked_to() {
    let mut world = World::settled(Settings::default(), "a b");
    assert!(world.status("leaders").starts_with("Ok"));
    assert!(
        world
            .link("a-b")
            .run(1.0)
            .status("leaders")
            .starts_with("Ok Leading: a, b")
    );
    for id in ["a", "b"] {
        world.edit(id, |report| report.role = 1);
    }
    assert!(
        world
            .run(5.0)
            .status("leaders")
            .starts_with("Ok Leading: a, b")
    );
}

#[test]
fn robots_that_share_a_cell_are_named() {
    let mut world = World::new(Settings::default());
    world.link("a>b a>c");
    for id in ["b", "c"] {
        world.edit(id, |report| report.role = 2);
    }
    assert_eq!(
        world
            .run(2.0)
            .value("controllability", "robots sharing a cell"),
        "b, c"
    );
}

#[test]
fn the_model_in_use_is_shown() {
    let basis = [1.0, 0.0, 0.0, 1.0, 0.0, 1.0, -1.0, 0.0];
    let model = Model::new(2, Some(&[0.0, 1.0, -1.0, -2.5]), Some(&basis)).unwrap();
    let world = World::with_model(model, Settings::default());
    assert_eq!(world.value("setup", "dynamics"), "[0 1; -1 -2.5]");
    assert_eq!(world.value("setup", "basis"), "[1 0; 0 1] [0 1; -1 0]");
}

#[test]
fn long_lists_are_cut() {
    let notation: String = (1..=60).map(|robot| format!("r{robot} ")).collect();
    let world = World::settled(Settings::default(), &notation);
    assert_eq!(
        world.status("leaders"),
        "Ok Leading: r1, r2, r3, r4, r5, r6 and 54 more (60 of 60)"
    );
    assert!(
        world
            .value("leaders", "leaders")
            .ends_with("r50 (source) and 10 more")
    );
}

#[test]
fn the_manual_lists_exactly_the_messages_that_exist_with_their_levels() {
    let manual = include_str!("../../docs/diagnostics.md");
    let listed = manual.lines().filter_map(|line| {
        let mut cells = line.split('|').map(str::trim).skip(1);
        let level = cells
            .next()
            .filter(|level| ["OK", "WARN", "ERROR"].contains(level))?;
        Some(format!("{level} {}", cells.next()?.trim_matches('`')))
    });
    let existing = Finding::ALL.iter().map(|finding| {
        let level = format!("{:?}", finding.level()).to_uppercase();
        format!("{level} {}", finding.headline())
    });
    assert_eq!(listed.collect::<BTreeSet<_>>(), existing.collect());
}
