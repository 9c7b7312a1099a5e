//! Bursts, silence, start-up and simulated time.

use std::time::Duration;

use leader_selection::fleet::{JobKind, Settings, Warning};

use crate::world::{CUT_LINE, LINE, World, alone, leaving, line, reports};

#[test]
fn a_thousand_robots_in_the_same_instant_get_one_answer() {
    let mut world = World::new(Settings::default());
    world.slow.push(JobKind::Inspect);
    for report in reports(&line(1000)).into_values() {
        world.send([report]);
    }
    world.run(1.6);
    assert_eq!(world.jobs_of(JobKind::Assign), 1);
    assert_eq!(world.assignment().robot_count(), 1000);
    assert!(world.assignment().satisfied);
}

#[test]
fn a_steady_stream_of_changes_is_answered_within_settle_time() {
    let mut world = World::settled(Settings::default(), "a");
    for joined in 1..=100 {
        world.send([alone(&format!("r{joined}"))]).run(0.01);
        let answered = world.assignment().robot_count() - 1;
        assert!(joined - answered < 5, "{answered} of {joined}");
    }
    assert_eq!(world.jobs_of(JobKind::Assign), 1 + 20);
}

#[test]
fn a_settle_time_of_zero_answers_in_the_same_instant() {
    let settings = Settings {
        settle_time: Duration::ZERO,
        ..Settings::default()
    };
    let mut world = World::settled(settings, LINE);
    world.link(CUT_LINE);
    assert!(world.fleet.next_job(JobKind::Assign).unwrap().is_quick());
}

#[test]
fn a_repeated_report_starts_no_job() {
    let mut world = World::settled(Settings::default(), LINE);
    let before = (
        JobKind::ALL.map(|kind| world.jobs_of(kind)),
        world.published.len(),
    );
    world.edit("b", |report| report.couplings.reverse());
    world.edit("a", |report| report.leading = true).run(30.0);
    let after = (
        JobKind::ALL.map(|kind| world.jobs_of(kind)),
        world.published.len(),
    );
    assert_eq!(after, before);
}

#[test]
fn a_silent_robot_is_dropped_with_its_links_after_robot_timeout() {
    let mut world = World::settled(Settings::default(), "a>b b>c");
    world.robots.remove("c");
    assert_eq!(world.run(2.99).assignment().followers, ["b", "c"]);
    assert_eq!(world.run(0.06).assignment().followers, ["b"]);
    assert!(world.assignment().satisfied);
    assert_eq!(world.warnings, [Warning::TimedOut("c".into())]);
    assert_eq!(world.value("reports", "last timed out"), "c");
}

#[test]
fn a_robot_timeout_of_zero_is_never() {
    let settings = Settings {
        robot_timeout: Duration::ZERO,
        ..Settings::default()
    };
    let mut world = World::settled(settings, LINE);
    world.robots.clear();
    assert_eq!(world.run(100.0).assignment().robot_count(), 4);
}

#[test]
fn a_leaving_robot_is_dropped_at_once() {
    let mut world = World::settled(Settings::default(), "a>b c");
    world.robots.remove("c");
    world.send([leaving("c"), leaving("stranger")]).run(0.05);
    assert_eq!(world.leaders(), "a");
    assert_eq!(world.assignment().demoted, ["c"]);
    assert!(world.warnings.is_empty());
}

#[test]
fn at_start_the_order_of_arrival_causes_no_handover() {
    let together = World::settled(Settings::default(), LINE).leaders();
    for order in [["a", "b", "c", "d"], ["c", "d", "b", "a"]] {
        let mut world = World::new(Settings::default());
        world.run(10.0);
        for id in order {
            world.robots.insert(id.into(), reports(LINE)[id].clone());
            world.repeat().run(0.4);
        }
        world.run(10.0);
        assert_eq!(
            (world.leaders(), world.assignment().revision),
            (together.clone(), 1)
        );
    }
}

#[test]
fn at_start_a_named_neighbour_is_awaited_for_twice_as_long() {
    let mut world = World::new(Settings::default());
    world.robots = reports("a>b");
    world.robots.remove("a");
    assert!(world.repeat().run(2.99).published.is_empty());
    assert_eq!(
        world.status("leaders"),
        "Warn No leaders yet: gathering the first reports"
    );
    assert_eq!(world.run(0.01).assignment().unheard, ["a"]);
}

#[test]
fn at_a_restart_leading_robots_stay_where_they_are_needed() {
    assert_ne!(World::settled(Settings::default(), LINE).leaders(), "d");
    let mut world = World::new(Settings::default());
    world.link(LINE);
    for id in ["c", "d"] {
        world.edit(id, |report| report.leading = true);
    }
    assert_eq!(world.run(1.5).leaders(), "c d");
    assert_eq!(world.run(10.0).leaders(), "d");
}

#[test]
fn a_fleet_that_was_lost_altogether_starts_again_without_a_handover() {
    let mut world = World::settled(Settings::default(), LINE);
    world.robots.clear();
    world.run(4.0);
    assert_eq!(world.assignment().robot_count(), 0);
    assert!(!world.assignment().satisfied);

    let revision = world.assignment().revision;
    for (id, mut report) in reports(LINE) {
        report.leading = id == "d";
        world.robots.insert(id, report);
        world.run(0.3);
    }
    assert_eq!(world.run(10.0).leaders(), "d");
    assert_eq!(world.assignment().revision, revision + 1);
}

#[test]
fn no_robot_times_out_in_a_pause_and_changes_are_still_answered() {
    let mut world = World::settled(Settings::default(), LINE);
    world.paused = true;
    assert_eq!(world.run(60.0).assignment().robot_count(), 4);
    assert_eq!(world.link(CUT_LINE).run(0.05).assignment().leaders.len(), 2);
    assert_eq!(world.link(LINE).run(60.0).assignment().leaders.len(), 2);
    assert!(world.warnings.is_empty());
}

#[test]
fn a_clock_reset_neither_restarts_a_timer_nor_ends_one() {
    let mut world = World::settled(Settings::default(), "a-b c-d e");
    world.link(LINE).run(1.5);
    world.now.robots = Some(Duration::ZERO);
    assert_eq!(world.run(0.4).assignment().leaders.len(), 3);
    assert_eq!(
        world.run(1.0).leaders().split(' ').collect::<Vec<_>>()[1..],
        ["e"]
    );
    assert_eq!(world.run(0.2).assignment().robot_count(), 4);
}

#[test]
fn a_dead_leader_is_dropped_on_time_under_a_clock_that_keeps_stepping_back() {
    let mut world = World::settled(Settings::default(), "a b");
    world.robots.remove("a");
    let mut jitter = |seconds: usize| {
        for _ in 0..seconds * 10 {
            world.now.robots = world
                .now
                .robots
                .map(|time| time - Duration::from_millis(15));
            world.run(0.1);
        }
        world.leaders()
    };
    assert_eq!([jitter(2), jitter(2)], ["a b", "b"]);
}

#[test]
fn a_clock_that_jumps_ahead_drops_nobody() {
    let mut world = World::settled(Settings::default(), LINE);
    world.now.robots = Some(Duration::from_secs(1_000_000));
    assert!(world.run(5.0).warnings.is_empty());
    assert_eq!(world.assignment().topology_revision, 1);
}

#[test]
fn a_stall_drops_nobody_and_the_assignment_is_stale_until_everyone_is_heard_again() {
    let mut world = World::settled(Settings::default(), LINE);
    assert!(
        world
            .stall(Duration::from_secs(60))
            .run(0.01)
            .assignment()
            .stale
    );
    let assignment = world.run(0.1).assignment();
    assert!(assignment.satisfied && !assignment.stale);
    assert_eq!((assignment.revision, assignment.topology_revision), (1, 1));
}

#[test]
fn a_clock_that_never_starts_is_reported_and_its_late_start_drops_nobody() {
    let mut world = World::new(Settings::default());
    world.now.robots = None;
    assert!(world.link(LINE).run(10.0).assignment().satisfied);
    assert!(world.status("setup").starts_with("Warn No simulated time"));

    world.now.robots = Some(Duration::from_secs(5000));
    assert!(world.run(1.0).warnings.is_empty());
    assert!(world.status("setup").starts_with("Ok"));
}
