use std::f64::consts::FRAC_PI_2;

use leader_selection::formation::{Drive, Simulator, Twist, grid, places};
use nalgebra::{Vector2, Vector3};

use crate::seconds;

fn commanded(forward: f64) -> Simulator {
    let mut simulator = Simulator::new(&[Vector2::zeros()], Drive::Body, seconds(0.125));
    simulator.command(0, twist(forward, 0.0)).unwrap();
    simulator
}

fn twist(forward: f64, angular: f64) -> Twist {
    let linear = Vector3::x() * forward;
    Twist { linear, angular }
}

fn after(steps: usize, simulator: &mut Simulator) -> Vector2<f64> {
    (0..steps).for_each(|_| simulator.advance());
    simulator.bodies[0].pose.translation.vector
}

#[test]
fn commands_are_in_the_robots_own_frame() {
    let mut simulator = commanded(0.0);
    simulator.command(0, twist(0.0, FRAC_PI_2 * 8.0)).unwrap();
    simulator.advance();
    simulator.command(0, twist(2.0, 0.0)).unwrap();
    assert!((after(2, &mut simulator) - Vector2::new(0.0, 0.5)).norm() < 1e-12);
}

#[test]
fn a_robot_that_faces_left_moves_as_its_drive_allows() {
    for (drive, expected) in [
        (Drive::Body, [-0.5, 0.25]),
        (Drive::World, [0.25, 0.5]),
        (Drive::Differential, [0.0, 0.25]),
    ] {
        let mut simulator = Simulator::new(&[Vector2::zeros()], drive, seconds(0.25));
        simulator.command(0, twist(0.0, FRAC_PI_2 * 4.0)).unwrap();
        simulator.advance();
        let linear = Vector3::new(1.0, 2.0, 0.0);
        simulator
            .command(
                0,
                Twist {
                    linear,
                    angular: 0.0,
                },
            )
            .unwrap();
        assert!(
            (after(1, &mut simulator) - Vector2::from(expected)).norm() < 1e-12,
            "{drive:?}"
        );
    }
}

#[test]
fn a_robot_stops_when_its_commands_do() {
    assert_eq!(after(100, &mut commanded(1.0)).x, 0.625);
}

#[test]
fn a_failed_robot_stands_still_until_it_is_revived() {
    let mut simulator = commanded(1.0);
    simulator.bodies[0].failed = true;
    assert_eq!(after(1, &mut simulator).x, 0.0);
    simulator.bodies[0].failed = false;
    assert_eq!(after(1, &mut simulator).x, 0.125);
}

#[test]
fn a_command_that_is_not_finite_stops_the_robot() {
    let mut simulator = commanded(1.0);
    assert!(simulator.command(0, twist(1.0, f64::NAN)).is_err());
    assert_eq!(after(1, &mut simulator).x, 0.0);
}

#[test]
fn it_is_faster_than_real_time_only_while_commands_keep_up() {
    let mut simulator = commanded(1.0);
    assert_eq!(simulator.pace(0.0), None);
    assert_eq!(simulator.pace(5.0), Some(seconds(0.025)));
    after(4, &mut simulator);
    assert_eq!(simulator.pace(5.0), Some(seconds(0.125)));
    assert_eq!(simulator.pace(0.5), Some(seconds(0.25)));
    simulator.command(0, Twist::default()).unwrap();
    assert_eq!(simulator.pace(5.0), Some(seconds(0.025)));
}

#[test]
fn the_grid_is_nearly_square() {
    let last = |count| <[f64; 2]>::from(grid(count, 2.0)[count - 1]);
    let expected = [[0.0, 0.0], [2.0, 2.0], [2.0, 2.0], [4.0, 4.0], [2.0, 4.0]];
    assert_eq!([1, 4, 5, 9, 10].map(last), expected);
}

#[test]
fn places_need_two_finite_numbers_a_robot() {
    assert_eq!(
        places(&[1.0, 2.0], 1, 1.0),
        Ok(vec![Vector2::new(1.0, 2.0)])
    );
    assert!(
        places(&[1.0, 2.0, 3.0], 2, 1.0)
            .unwrap_err()
            .contains("2 robots")
    );
    assert!(places(&[1.0, f64::NAN], 1, 1.0).is_err());
}
