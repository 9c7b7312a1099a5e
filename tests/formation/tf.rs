//! Poses from TF, and TF that is broken.

use std::f64::consts::FRAC_PI_2;

use leader_selection::formation::{Fault, Poses, Tracker, Transform};
use nalgebra::{Quaternion, UnitQuaternion, Vector3};

use crate::{odometry, seconds, settings, tracker_in};

/// `child` lies `x` along its parent.
fn shift(parent: &str, child: &str, x: f64, time: f64) -> Transform {
    Transform {
        parent: parent.into(),
        child: child.into(),
        translation: Vector3::x() * x,
        rotation: Quaternion::identity(),
        stamp: 0,
        heard_at: Some(seconds(time)),
    }
}

fn localise(tracker: &mut Tracker, robot: &str, x: f64, time: f64) {
    let (odom, base) = (format!("{robot}/odom"), format!("{robot}/base_link"));
    tracker
        .transforms
        .insert(None, shift("map", &odom, x, time));
    tracker
        .transforms
        .insert(None, shift(&odom, &base, 1.0, time));
}

/// a, b and c are followed on the shared tree. a and b are at x = 1 and 11 at that time.
fn two_of_three(time: f64) -> Tracker {
    let mut tracker = Tracker::new(settings());
    for robot in ["a", "b", "c"] {
        tracker.track_frame(robot, &format!("{robot}/base_link"), seconds(0.0));
    }
    localise(&mut tracker, "a", 0.0, time);
    localise(&mut tracker, "b", 10.0, time);
    tracker
}

fn xs(poses: &Poses) -> Vec<f64> {
    poses
        .robots
        .values()
        .map(|pose| pose.position.x.round())
        .collect()
}

#[test]
fn robots_are_placed_in_the_root_of_the_shared_tree() {
    let mut tracker = two_of_three(0.0);
    localise(&mut tracker, "c", 20.0, 0.0);
    let poses = tracker.poses(seconds(0.0));
    assert_eq!(
        (poses.frame.as_str(), xs(&poses)),
        ("map", vec![1.0, 11.0, 21.0])
    );
}

#[test]
fn each_kind_of_broken_transform_is_a_fault_that_names_the_frame() {
    let fault_with = |transforms: &[Transform]| {
        let mut tracker = two_of_three(5.0);
        transforms
            .iter()
            .for_each(|it| tracker.transforms.insert(None, it.clone()));
        let mut poses = tracker.poses(seconds(5.0));
        assert_eq!(xs(&poses), [1.0, 11.0]);
        poses.faults.remove("c").unwrap()
    };
    let with_base = |odom| fault_with(&[shift("c/odom", "c/base_link", 1.0, 5.0), odom]);
    let odom = || "c/odom".to_owned();
    let no_rotation = Transform {
        rotation: Quaternion::default(),
        ..shift("map", "c/odom", 0.0, 5.0)
    };

    assert_eq!(fault_with(&[]), Fault::MissingFrame("c/base_link".into()));
    assert_eq!(
        with_base(shift("map", "other", 0.0, 5.0)),
        Fault::OwnOdom(odom())
    );
    assert_eq!(
        with_base(shift("map", "c/odom", 0.0, 3.9)),
        Fault::OldTransform(odom())
    );
    assert_eq!(
        with_base(shift("map", "c/odom", f64::NAN, 5.0)),
        Fault::BadTransform(odom())
    );
    assert_eq!(with_base(no_rotation), Fault::BadTransform(odom()));
    assert_eq!(
        with_base(shift("c/odom", "c/odom", 0.0, 5.0)),
        Fault::TransformLoop(odom())
    );
}

#[test]
fn a_loop_through_the_common_frame_is_a_fault_of_every_robot() {
    let mut tracker = two_of_three(0.0);
    assert_eq!(tracker.poses(seconds(0.0)).frame, "map");
    tracker
        .transforms
        .insert(None, shift("a/base_link", "map", 0.0, 0.0));
    let poses = tracker.poses(seconds(0.0));
    assert!(poses.robots.is_empty());
    assert!(matches!(poses.faults["b"], Fault::TransformLoop(_)));
}

#[test]
fn a_repeated_stamp_grows_old_and_a_static_transform_does_not() {
    let mut tracker = two_of_three(2.0);
    tracker.transforms.insert(
        None,
        Transform {
            heard_at: None,
            ..shift("map", "c/odom", 20.0, 0.0)
        },
    );
    let mut hear = |stamp, time| {
        let base = Transform {
            stamp,
            ..shift("c/odom", "c/base_link", 1.0, time)
        };
        tracker.transforms.insert(None, base);
        tracker.poses(seconds(time)).faults.remove("c")
    };
    assert_eq!(hear(7, 0.0), None);
    assert_eq!(
        hear(7, 2.0),
        Some(Fault::OldTransform("c/base_link".into()))
    );
    assert_eq!(hear(8, 2.0), None);
}

#[test]
fn a_silent_robot_is_forgotten_in_the_end_but_one_that_lost_its_localisation_is_not() {
    let mut tracker = two_of_three(11.0);
    localise(&mut tracker, "c", 20.0, 0.0);
    assert!(tracker.poses(seconds(11.0)).faults.is_empty());
    tracker
        .transforms
        .insert(None, shift("c/odom", "c/base_link", 1.0, 11.0));
    assert_eq!(
        tracker.poses(seconds(11.0)).faults["c"],
        Fault::OldTransform("c/odom".into())
    );
}

#[test]
fn robots_with_trees_of_their_own_meet_in_the_map_once_all_are_localised() {
    let mut tracker = Tracker::new(settings());
    for robot in ["a", "b"] {
        tracker.track_frame(robot, "base_link", seconds(0.0));
        tracker
            .transforms
            .insert(Some(robot), shift("odom", "base_link", 1.0, 0.0));
    }
    assert_eq!(
        tracker.poses(seconds(0.0)).faults["a"],
        Fault::SameOdomName("odom".into())
    );
    tracker
        .transforms
        .insert(Some("a"), shift("map", "odom", 4.0, 0.0));
    assert_eq!(
        tracker.poses(seconds(0.0)).faults["b"],
        Fault::OwnOdom("odom".into())
    );
    tracker
        .transforms
        .insert(Some("b"), shift("map", "odom", 8.0, 0.0));
    assert_eq!(xs(&tracker.poses(seconds(0.0))), [5.0, 9.0]);
}

#[test]
fn a_pose_in_a_robots_own_frame_is_brought_into_the_named_frame_on_another_branch() {
    let mut tracker = tracker_in("pad");
    let turned = *UnitQuaternion::from_euler_angles(0.0, 0.0, FRAC_PI_2);
    tracker.transforms.insert(
        None,
        Transform {
            rotation: turned,
            ..shift("earth", "a/map", 10.0, 0.0)
        },
    );
    tracker
        .transforms
        .insert(None, shift("earth", "pad", 3.0, 0.0));
    tracker.hear("a", Ok(odometry("a/map", [1.0, 0.0, 0.0])), seconds(0.0));
    let position = tracker.poses(seconds(0.0)).robots["a"].position;
    assert!((position.coords - Vector3::new(7.0, 1.0, 0.0)).norm() < 1e-12);
}

#[test]
fn the_shared_tree_moves_no_shared_frame_and_places_no_odom_that_all_robots_name() {
    let poses_in = |frame| {
        let mut tracker = Tracker::new(settings());
        tracker
            .transforms
            .insert(None, shift("world", frame, 100.0, 0.0));
        tracker.hear("a", Ok(odometry(frame, [1.0, 0.0, 0.0])), seconds(0.0));
        tracker.hear("b", Ok(odometry(frame, [2.0, 0.0, 0.0])), seconds(0.0));
        tracker.poses(seconds(0.0))
    };
    assert_eq!(xs(&poses_in("map")), [1.0, 2.0]);
    assert_eq!(
        poses_in("odom").faults["a"],
        Fault::SameOdomName("odom".into())
    );
}
