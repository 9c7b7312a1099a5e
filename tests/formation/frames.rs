//! When the robots' frames count as one, without TF.

use std::f64::consts::FRAC_PI_2;

use leader_selection::formation::{Fault, Odometry, Poses, Tracker, TrackerSettings, origin};
use nalgebra::{Point3, Vector3};

use crate::{odometry, seconds, settings, tracker_in};

/// The robots stand at x = 1, 2, ..., each in the frame given.
fn poses(mut tracker: Tracker, frames: &[(&str, &str)]) -> Poses {
    for (x, (robot, frame)) in (1..).zip(frames) {
        let heard = odometry(frame, [f64::from(x), 0.0, 0.0]);
        tracker.hear(robot, Ok(heard), seconds(0.0));
    }
    tracker.poses(seconds(0.0))
}

fn with_origin_for_b() -> Tracker {
    let origins = [("b".into(), origin(&[5.0, 0.0, 2.0, FRAC_PI_2]).unwrap())].into();
    Tracker::new(TrackerSettings {
        origins,
        ..settings()
    })
}

/// Hears robots along x in the frame `map`, and returns how many have a fault.
fn faults_in_map(tracker: &mut Tracker, robots: &[(&str, f64)], time: f64) -> usize {
    for &(robot, x) in robots {
        tracker.hear(robot, Ok(odometry("map", [x, 0.0, 3.0 * x])), seconds(time));
    }
    tracker.poses(seconds(time)).faults.len()
}

#[test]
fn any_fixed_frame_that_all_robots_share_will_do() {
    for tracker in [Tracker::new(settings()), tracker_in("world")] {
        let poses = poses(tracker, &[("a", "map"), ("b", "map")]);
        assert_eq!((poses.frame.as_str(), poses.robots.len()), ("map", 2));
    }
}

#[test]
fn the_robot_whose_frame_differs_is_named_with_the_remedy() {
    let poses = poses(
        Tracker::new(settings()),
        &[("a", "lab"), ("b", "map"), ("c", "map")],
    );
    assert_eq!(
        poses.describe_faults("/n").unwrap(),
        "No position for a (TF does not connect frame \"lab\" to \"map\"). Localise the robots on \
         TF, or say in params_file where each one's frame lies: \
         `/n: {ros__parameters: {origins: {\"a\": [X, Y, Z, YAW]}}}`."
    );
}

#[test]
fn odom_is_not_one_frame_unless_the_user_says_so() {
    for frame in ["odom", "odom_combined", ""] {
        let fleet = [("a", frame), ("b", frame)];
        let doubted = poses(Tracker::new(settings()), &fleet);
        assert!(doubted.robots.is_empty());
        let advice = format!("`/n: {{ros__parameters: {{frame: {frame:?}}}}}`");
        assert!(doubted.describe_faults("/n").unwrap().contains(&advice));
        assert!(
            poses(Tracker::new(settings()), &fleet[..1])
                .robots
                .is_empty()
        );
        assert_eq!(poses(tracker_in(frame), &fleet).robots.len(), 2);
    }
}

#[test]
fn odom_frames_with_different_names_all_need_an_origin() {
    let poses = poses(
        Tracker::new(settings()),
        &[("a", "a/odom"), ("b", "b/odom")],
    );
    let faults: Vec<_> = poses.faults.into_values().collect();
    assert_eq!(
        faults,
        ["a/odom", "b/odom"].map(|frame| Fault::OwnOdom(frame.into()))
    );
}

#[test]
fn a_fleet_that_started_in_one_spot_stays_suspect_however_it_spreads() {
    let mut tracker = Tracker::new(settings());
    assert_eq!(
        faults_in_map(&mut tracker, &[("a", 0.0), ("b", 0.3)], 0.0),
        2
    );
    assert_eq!(
        faults_in_map(&mut tracker, &[("a", -5.0), ("b", 5.0)], 1.0),
        2
    );
    assert_eq!(faults_in_map(&mut tracker, &[("late", 20.0)], 1.5), 3);
    assert_eq!(
        faults_in_map(&mut tracker_in("map"), &[("a", 0.0), ("b", 0.3)], 0.0),
        0
    );
}

#[test]
fn close_neighbours_that_are_heard_first_or_meet_later_are_not_suspect() {
    let mut tracker = Tracker::new(settings());
    faults_in_map(&mut tracker, &[("a", 0.0), ("b", 0.3)], 0.0);
    assert_eq!(faults_in_map(&mut tracker, &[("c", 0.6)], 0.5), 0);
    assert_eq!(
        faults_in_map(&mut tracker, &[("a", 0.1), ("b", 0.2), ("c", 0.3)], 9.0),
        0
    );
}

#[test]
fn satellite_fixes_in_one_spot_are_believed() {
    let mut tracker = Tracker::new(settings());
    for (robot, x) in [("a", 0.0), ("b", 0.3)] {
        let fix = Odometry {
            is_global: true,
            ..odometry("first_fix", [x, 0.0, 0.0])
        };
        tracker.hear(robot, Ok(fix), seconds(0.0));
    }
    assert_eq!(tracker.poses(seconds(0.0)).robots.len(), 2);
}

#[test]
fn an_origin_moves_and_turns_a_robot() {
    let poses = poses(with_origin_for_b(), &[("b", "b/odom"), ("a", "world")]);
    let pose = &poses.robots["b"];
    assert!((pose.position - Point3::new(5.0, 1.0, 2.0)).norm() < 1e-12);
    assert!((pose.orientation.unwrap() * Vector3::x() - Vector3::y()).norm() < 1e-12);
}

#[test]
fn one_forgotten_origin_is_a_fault() {
    let poses = poses(with_origin_for_b(), &[("a", "odom"), ("b", "odom")]);
    assert_eq!(Vec::from_iter(poses.faults.keys()), ["a"]);
}

#[test]
fn an_origin_is_four_finite_numbers() {
    assert!(origin(&[1.0, 2.0]).is_err());
    assert!(origin(&[1.0, 2.0, 3.0, f64::NAN]).is_err());
}

#[test]
fn a_position_that_is_not_finite_is_a_fault() {
    let mut tracker = Tracker::new(settings());
    for x in [f64::NAN, f64::INFINITY, f64::MAX] {
        tracker.hear("a", Ok(odometry("world", [x, 0.0, 0.0])), seconds(0.0));
        let poses = tracker.poses(seconds(0.0));
        assert_eq!(
            (poses.robots.len(), &poses.faults["a"]),
            (0, &Fault::NotFinite)
        );
    }
}
