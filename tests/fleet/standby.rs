//! Several selectors on one fleet.

use std::time::Duration;

use leader_selection::fleet::Settings;

use crate::world::{LINE, World, reports};

/// Selectors that hear the same robots, and each other unless the network is split.
struct Cluster {
    selectors: Vec<World>,
    is_split: bool,
}

impl Cluster {
    /// The selectors start at the same instant.
    fn of(names: &[&str]) -> Self {
        let mut cluster = Self {
            selectors: Vec::new(),
            is_split: false,
        };
        for name in names {
            cluster.start(name);
        }
        cluster
    }

    fn start(&mut self, name: &str) -> &mut Self {
        let mut world = World::named(name, Settings::default());
        world.link(LINE);
        self.selectors.push(world);
        self
    }

    fn run(&mut self, seconds: f64) -> &mut Self {
        for _ in 0..(seconds * 10.0).round() as usize {
            let statuses = self
                .selectors
                .iter_mut()
                .map(|world| world.run(0.1).fleet.status());
            for status in statuses
                .collect::<Vec<_>>()
                .into_iter()
                .filter(|_| !self.is_split)
            {
                for world in &mut self.selectors {
                    world.fleet.receive_status(status.clone());
                }
            }
        }
        self
    }

    fn active(&self) -> Vec<String> {
        let active = self
            .selectors
            .iter()
            .filter(|world| world.fleet.assignment().is_some());
        active.map(|world| world.fleet.status().run_id).collect()
    }
}

#[test]
fn of_selectors_that_start_together_only_one_is_ever_active() {
    let mut cluster = Cluster::of(&["b", "a", "c"]);
    assert_eq!(cluster.run(10.0).active(), ["a"]);
    for standby in [&cluster.selectors[0], &cluster.selectors[2]] {
        assert!(standby.published.is_empty() && standby.analyses.is_empty());
        assert_eq!(standby.status("leaders"), "Ok Standing by: /a is active");
        assert_eq!(
            standby.status("controllability"),
            "Ok Standing by: /a is active"
        );
    }
    assert_eq!(
        cluster.selectors[1].value("setup", "other selectors"),
        "/b, /c"
    );
}

#[test]
fn a_newcomer_never_displaces_the_active_selector() {
    let mut cluster = Cluster::of(&["z"]);
    assert_eq!(cluster.run(3.0).start("a").run(10.0).active(), ["z"]);
    assert!(cluster.selectors[1].published.is_empty());
}

/// On a lossy network, DDS can find some robots seconds before it finds the active selector.
#[test]
fn a_newcomer_that_hears_only_part_of_a_led_fleet_listens_for_longer() {
    let partly_heard = || {
        let mut cluster = Cluster::of(&[]);
        let mut world = World::named("new", Settings::default());
        world.robots = reports(LINE);
        world.robots.remove("d");
        world.edit("a", |report| report.leading = true);
        cluster.selectors.push(world);
        assert!(cluster.run(6.0).active().is_empty());
        cluster
    };
    assert_eq!(partly_heard().run(8.0).active(), ["new"]);

    let mut complete = partly_heard();
    complete.selectors[0].link(LINE);
    assert_eq!(complete.run(0.2).active(), ["new"]);

    // The robots have lost their roles, so no other selector is active.
    let mut leaderless = partly_heard();
    leaderless.selectors[0].edit("a", |report| report.leading = false);
    assert_eq!(leaderless.run(0.2).active(), ["new"]);
}

#[test]
fn one_successor_takes_over_within_a_second_and_a_half_and_keeps_the_leaders() {
    let mut cluster = Cluster::of(&["a"]);
    cluster.selectors[0].edit("d", |report| report.leading = true);
    cluster.run(3.0).start("c").start("b").run(3.0);
    assert_eq!(cluster.selectors.remove(0).leaders(), "d");

    assert!(cluster.run(0.9).active().is_empty());
    assert_eq!(cluster.run(0.3).active(), ["b"]);
    assert_eq!(cluster.run(10.0).active(), ["b"]);
    assert!(cluster.selectors[0].published.is_empty());
    let mut assignments = cluster.selectors[1].published.iter();
    assert!(assignments.all(|it| it.leaders == ["d"] && it.satisfied));
}

#[test]
fn when_a_split_heals_the_later_selector_yields() {
    let mut cluster = Cluster::of(&["z"]);
    cluster.run(3.0).start("a").run(3.0).is_split = true;
    assert_eq!(cluster.run(5.0).active(), ["z", "a"]);
    cluster.is_split = false;
    assert_eq!(cluster.run(0.1).active(), ["z"]);
}

#[test]
fn of_two_that_became_active_together_the_smaller_run_id_stays() {
    let mut cluster = Cluster::of(&["b", "a"]);
    cluster.is_split = true;
    assert_eq!(cluster.run(5.0).active(), ["b", "a"]);
    cluster.is_split = false;
    assert_eq!(cluster.run(0.7).active(), ["a"]);
}

#[test]
fn a_selector_that_was_cut_off_from_everyone_does_not_come_back_with_an_empty_fleet() {
    let mut cluster = Cluster::of(&["a", "b"]);
    cluster.run(3.0).is_split = true;
    cluster.selectors[0].robots.clear();
    assert_eq!(cluster.run(6.0).active(), ["b"]);
    assert!(!cluster.selectors[0].assignment().satisfied);

    cluster.is_split = false;
    cluster.selectors[0].link(LINE);
    assert_eq!(cluster.run(5.0).active(), ["b"]);
}

#[test]
fn a_selector_that_was_frozen_does_not_displace_its_successor() {
    let mut cluster = Cluster::of(&["a", "b"]);
    let mut frozen = cluster.run(3.0).selectors.remove(0);
    assert_eq!(cluster.run(5.0).active(), ["b"]);

    frozen.stall(Duration::from_secs(5)).published.clear();
    cluster.selectors.push(frozen);
    assert_eq!(cluster.run(5.0).active(), ["b"]);
    assert!(cluster.selectors[1].published.is_empty());
}

#[test]
fn a_successor_on_a_host_that_keeps_pausing_still_takes_over() {
    let mut cluster = Cluster::of(&["a", "b"]);
    cluster.run(3.0).selectors.remove(0);
    for _ in 0..3 {
        cluster.selectors[0].stall(Duration::from_millis(300));
        cluster.run(0.6);
    }
    assert_eq!(cluster.active(), ["b"]);
}
