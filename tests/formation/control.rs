use std::f64::consts::FRAC_PI_2;

use leader_selection::formation::{
    Assignment, Command, ControlLaw, Controller, Drive, Mission, Neighbor, Plan, Simulator, Stop,
    Tracker, TrackerSettings, grid, origin,
};
use nalgebra::{Quaternion, UnitQuaternion, Vector2, Vector3};

use crate::{odometry, place, seconds, settings, tracker_in};

const PERIOD: f64 = 0.04;

/// r2 is 0.2 m to the left of its place, and r3 0.4 m to the right.
const PLACES: [[f64; 2]; 3] = [[0.0, 0.0], [1.0, 0.2], [2.0, -0.4]];

struct Flight {
    controller: Controller,
    tracker: Tracker,
}

impl Flight {
    /// Assignments and reports last for three seconds.
    fn new(offsets: Vec<Vector2<f64>>) -> Self {
        let mission = Mission {
            offsets: (1..).map(|n| format!("r{n}")).zip(offsets).collect(),
            goal: Some(Vector2::new(100.0, 0.0)),
            law: ControlLaw {
                coupling_gain: 2.0,
                goal_gain: 2.0,
                goal_speed: 0.5,
                max_speed: 5.0,
                look_ahead: 0.1,
                max_turn_rate: 2.0,
            },
            drive: Drive::Body,
        };
        Self {
            controller: Controller::new(mission, seconds(PERIOD), seconds(3.0)),
            tracker: tracker_in("world"),
        }
    }

    /// r1 leads and hears nobody, r2 hears r1, and r3 hears r2.
    fn chain() -> Self {
        let mut flight = Self::new(PLACES.map(|[x, _]| Vector2::new(x, 0.0)).to_vec());
        place(&mut flight.tracker, &PLACES, 0.0);
        flight.assign(&["r1"], &["r2", "r3"], true, 0.0);
        flight.set_couplings("r1", &[], &[]);
        flight.set_couplings("r2", &["r1"], &[]);
        flight.set_couplings("r3", &["r2"], &[]);
        flight
    }

    fn assign(&mut self, leaders: &[&str], followers: &[&str], satisfied: bool, time: f64) {
        let assignment = Assignment {
            leaders: leaders.iter().map(|&id| id.into()).collect(),
            followers: followers.iter().map(|&id| id.into()).collect(),
            satisfied,
        };
        self.controller.assign(assignment, seconds(time));
    }

    fn set_couplings(&mut self, robot: &str, heard: &[&str], matrix: &[f64]) {
        let neighbors = heard.iter().map(|&id| Neighbor {
            robot: id.into(),
            matrix: matrix.to_vec(),
        });
        (self.controller).set_couplings(robot, Ok(neighbors.collect()), seconds(0.0));
    }

    fn orient_r1(&mut self, orientation: Quaternion<f64>) {
        let mut heard = odometry("world", [0.0; 3]);
        heard.orientation = orientation;
        self.tracker.hear("r1", Ok(heard), seconds(0.0));
    }

    fn command(&self, robot: &str, time: f64) -> Command {
        let poses = self.tracker.clone().poses(seconds(time));
        self.controller.commands(&poses, seconds(time))[robot].clone()
    }

    /// Closes the loop on r1, r2, ... with the clock standing, so that nothing grows old.
    fn fly(&mut self, simulator: &mut Simulator, steps: usize) {
        for _ in 0..steps {
            for (index, body) in simulator.bodies.iter().enumerate() {
                let mut heard = odometry("world", body.pose.translation.vector.push(0.0).into());
                heard.orientation =
                    *UnitQuaternion::from_euler_angles(0.0, 0.0, body.pose.rotation.angle());
                self.tracker
                    .hear(&format!("r{}", index + 1), Ok(heard), seconds(0.0));
            }
            let commands = self
                .controller
                .commands(&self.tracker.poses(seconds(0.0)), seconds(0.0));
            for index in 0..simulator.bodies.len() {
                let twist = commands[&format!("r{}", index + 1)].clone().unwrap();
                simulator.command(index, twist).unwrap();
            }
            simulator.advance();
        }
    }

    #[track_caller]
    fn assert_moves(&self, robot: &str, time: f64, [x, y]: [f64; 2]) {
        let velocity = self.command(robot, time).unwrap().linear;
        assert!(
            (velocity - Vector3::new(x, y, 0.0)).norm() < 1e-9,
            "{velocity}"
        );
    }
}

#[test]
fn a_follower_uses_only_the_neighbours_that_it_hears() {
    Flight::chain().assert_moves("r2", 0.0, [0.0, -0.4]);
}

#[test]
fn a_leader_tracks_the_goal_as_well_as_its_neighbours() {
    let mut flight = Flight::chain();
    flight.set_couplings("r1", &["r2"], &[]);
    flight.assert_moves("r1", 0.0, [0.5, 0.4]);
    flight.controller.mission.goal = None;
    flight.assert_moves("r1", 0.0, [0.0, 0.4]);
}

#[test]
fn a_matrix_weight_is_read_row_by_row() {
    let mut flight = Flight::chain();
    flight.set_couplings("r2", &["r1"], &[0.0, 1.0, 0.0, 0.0]);
    flight.assert_moves("r2", 0.0, [-0.4, 0.0]);
    flight.set_couplings("r2", &["r1"], &[1.0, 2.0]);
    assert_eq!(flight.command("r2", 0.0), Err(Stop::Weight));
}

#[test]
fn the_speed_limit_keeps_the_direction() {
    let mut flight = Flight::chain();
    flight.controller.mission.law.max_speed = 0.1;
    flight.controller.mission.goal = Some(Vector2::new(30.0, 40.0));
    flight.assert_moves("r1", 0.0, [0.06, 0.08]);
}

#[test]
fn a_robot_that_faces_left_is_sent_to_its_right() {
    let mut flight = Flight::chain();
    flight.orient_r1(*UnitQuaternion::from_euler_angles(0.0, 0.0, FRAC_PI_2));
    flight.assert_moves("r1", 0.0, [0.0, -0.5]);
    flight.orient_r1(Quaternion::default());
    assert_eq!(flight.command("r1", 0.0), Err(Stop::Orientation));
}

#[test]
fn stale_odometry_stops_a_robot_and_its_pull_on_others() {
    let mut flight = Flight::chain();
    place(&mut flight.tracker, &PLACES[..2], 2.0);
    flight.set_couplings("r2", &["r1", "r3"], &[]);
    assert_eq!(flight.command("r3", 2.0), Err(Stop::Odometry));
    flight.assert_moves("r2", 2.0, [0.0, -0.4]);
}

#[test]
fn an_old_assignment_or_report_stops_a_robot() {
    let mut flight = Flight::chain();
    place(&mut flight.tracker, &PLACES, 3.5);
    assert_eq!(flight.command("r1", 3.5), Err(Stop::Assignment));
    flight.assign(&["r1"], &[], true, 3.5);
    assert_eq!(flight.command("r1", 3.5), Err(Stop::Report));
    assert_eq!(flight.command("r2", 3.5), Err(Stop::Unassigned));
}

#[test]
fn without_the_guarantee_leaders_hold_still_and_followers_follow() {
    let mut flight = Flight::chain();
    flight.assign(&["r1"], &["r2", "r3"], false, 0.0);
    assert_eq!(flight.command("r1", 0.0), Err(Stop::NotSatisfied));
    flight.assert_moves("r2", 0.0, [0.0, -0.4]);
}

fn plan_for_r2(run_id: &str, revision: u64, follow: &[&str]) -> Plan {
    let follow = follow.iter().map(|&id| id.into()).collect();
    Plan {
        run_id: run_id.into(),
        revision,
        lists: [("r2".into(), follow)].into(),
    }
}

#[test]
fn a_robot_follows_only_its_list_and_one_with_no_list_follows_all() {
    let mut flight = Flight::chain();
    flight.set_couplings("r2", &["r1", "r3"], &[]);
    flight.assert_moves("r2", 0.0, [0.0, -1.6]);
    flight.controller.plan = plan_for_r2("run", 1, &["r3", "out_of_range"]);
    flight.assert_moves("r2", 0.0, [0.0, -1.2]);
    flight.assert_moves("r3", 0.0, [0.0, 1.2]);
    flight.controller.plan = plan_for_r2("run", 2, &[]);
    flight.assert_moves("r2", 0.0, [0.0, 0.0]);
}

#[test]
fn a_neighbour_with_no_place_in_the_mission_is_named_unless_the_plan_ignores_it() {
    let mut flight = Flight::chain();
    flight.set_couplings("r2", &["r1", "visitor"], &[]);
    assert_eq!(
        Vec::from_iter(flight.controller.unknown_neighbors()),
        ["visitor"]
    );
    assert_eq!(flight.controller.follow_list("r2").unwrap(), ["r1"]);
    assert_eq!(flight.controller.follow_list("r1"), None);
    flight.controller.plan = plan_for_r2("run", 1, &["r1"]);
    assert!(flight.controller.unknown_neighbors().is_empty());
}

#[test]
fn a_late_plan_is_ignored_and_a_new_run_is_accepted() {
    let mut plan = plan_for_r2("first", 5, &["r1"]);
    assert!(!plan.update(plan_for_r2("first", 5, &["r1"])));
    assert!(!plan.update(plan_for_r2("first", 4, &["r3"])));
    assert!(plan.uses("r1", "r2"));
    assert!(plan.update(plan_for_r2("second", 1, &["r3"])));
    assert!(!plan.uses("r1", "r2"));
}

#[test]
fn a_robot_in_another_frame_stops() {
    let mut flight = Flight::chain();
    let stray = odometry("r3/odom", [0.0; 3]);
    flight.tracker.hear("r3", Ok(stray), seconds(0.0));
    assert_eq!(flight.command("r3", 0.0), Err(Stop::Odometry));
}

#[test]
fn a_world_command_is_in_the_frame_of_the_robots_own_pose_and_needs_no_orientation() {
    let mut flight = Flight::chain();
    flight.controller.mission.drive = Drive::World;
    flight.orient_r1(Quaternion::default());
    flight.assert_moves("r1", 0.0, [0.5, 0.0]);

    let origins = [("r1".into(), origin(&[0.0, 0.0, 0.0, FRAC_PI_2]).unwrap())].into();
    flight.tracker = Tracker::new(TrackerSettings {
        origins,
        ..settings()
    });
    flight.orient_r1(Quaternion::default());
    flight.assert_moves("r1", 0.0, [0.0, -0.5]);
}

#[test]
fn a_differential_drive_turns_towards_the_velocity_no_faster_than_it_may() {
    let mut flight = Flight::chain();
    flight.controller.mission.drive = Drive::Differential;
    // The steered point is at (0.1, 0), so it is asked for (0.3, 0.4) m/s: a turn of 4 rad/s.
    flight.controller.mission.goal = Some(Vector2::new(30.1, 40.0));
    flight.assert_moves("r1", 0.0, [0.15, 0.0]);
    assert!((flight.command("r1", 0.0).unwrap().angular - 2.0).abs() < 1e-9);
}

#[test]
fn every_drive_brings_the_chain_to_a_goal_behind_and_beside_it() {
    for (drive, tolerance) in [
        (Drive::Body, 1e-6),
        (Drive::World, 1e-6),
        (Drive::Differential, 0.1 + 1e-6),
    ] {
        let (mut flight, goal) = (Flight::chain(), Vector2::new(-2.0, 3.0));
        (
            flight.controller.mission.drive,
            flight.controller.mission.goal,
        ) = (drive, Some(goal));
        let mut simulator = Simulator::new(&PLACES.map(Vector2::from), drive, seconds(PERIOD));
        flight.fly(&mut simulator, 750);
        for (body, [x, _]) in simulator.bodies.iter().zip(PLACES) {
            let error = body.pose.translation.vector - goal - Vector2::new(x, 0.0);
            assert!(error.norm() < tolerance, "{drive:?}: {error}");
        }
    }
}

/// At the gain asked for, this clique's errors would grow by a factor of 1.4 each period.
#[test]
fn a_dense_fleet_settles_instead_of_oscillating() {
    let offsets = grid(30, 1.0);
    let mut flight = Flight::new(offsets.clone());
    let ids: Vec<String> = (1..=30).map(|n| format!("r{n}")).collect();
    let ids: Vec<&str> = ids.iter().map(String::as_str).collect();
    flight.assign(&[], &ids, true, 0.0);
    ids.iter()
        .for_each(|id| flight.set_couplings(id, &ids, &[]));

    let mut simulator = Simulator::new(&grid(30, 1.1), Drive::Body, seconds(PERIOD));
    flight.fly(&mut simulator, 60);
    let error = |index: usize| simulator.bodies[index].pose.translation.vector - offsets[index];
    assert!((1..30).all(|index| (error(index) - error(0)).norm() < 1e-6));
}
