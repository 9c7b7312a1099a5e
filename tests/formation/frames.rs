use std::f64::consts::FRAC_PI_2;

use leader_selection::formation::{FrameError, Poses, Tracker, origin};
use nalgebra::{Point3, Vector3};

use crate::{odometry, seconds, tracker};

/// Each robot is a metre along x in the frame given.
fn poses(mut tracker: Tracker, frames: &[(&str, &str)]) -> Result<Poses, FrameError> {
    for (robot, frame) in frames {
        let heard = odometry(frame, [1.0, 0.0, 0.0]);
        tracker.hear(robot, heard, seconds(0.0)).unwrap();
    }
    tracker.poses(seconds(0.0))
}

fn with_origin_for_b() -> Tracker {
    let origins = [("b".into(), origin(&[5.0, 0.0, 2.0, FRAC_PI_2]).unwrap())];
    Tracker::new("world", origins.into(), seconds(1.0))
}

#[test]
fn any_frame_that_all_robots_share_will_do() {
    let poses = poses(tracker(), &[("a", "map"), ("b", "map")]).unwrap();
    assert_eq!((poses.frame.as_str(), poses.robots.len()), ("map", 2));
}

#[test]
fn frames_that_differ_name_the_robot_and_the_remedy() {
    let error = poses(tracker(), &[("a", "a/odom"), ("b", "world")]).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"a reports in frame "a/odom", not "world", and has no origin: set origins.a"#
    );
}

#[test]
fn an_origin_moves_and_turns_a_robot() {
    let poses = poses(with_origin_for_b(), &[("a", "world"), ("b", "b/odom")]).unwrap();
    let pose = poses.robots["b"];
    assert!((pose.position - Point3::new(5.0, 1.0, 2.0)).norm() < 1e-12);
    assert!((pose.orientation.unwrap() * Vector3::x() - Vector3::y()).norm() < 1e-12);
}

#[test]
fn one_forgotten_origin_is_an_error() {
    let error = poses(with_origin_for_b(), &[("a", "odom"), ("b", "odom")]).unwrap_err();
    assert_eq!(error.robot, "a");
}

#[test]
fn an_origin_is_four_finite_numbers() {
    assert!(origin(&[1.0, 2.0]).is_err());
    assert!(origin(&[1.0, 2.0, 3.0, f64::NAN]).is_err());
}

#[test]
fn a_position_that_is_not_finite_does_not_count_as_heard() {
    let mut tracker = tracker();
    for x in [f64::NAN, f64::INFINITY, f64::MAX] {
        let heard = odometry("world", [x, 0.0, 0.0]);
        assert!(tracker.hear("a", heard, seconds(0.0)).is_err());
    }
    assert!(tracker.poses(seconds(0.0)).unwrap().robots.is_empty());
}
