//! A short glitch changes no report, and a lasting one is a fault of the robots that have it.

use leader_selection::formation::{Estimate, LinkEstimator, Odometry, Radio, Tracker, Weights};

use crate::estimator::describe;
use crate::{odometry, place, seconds, tracker_in};

const LINE: &str = "r1:r2 r2:r1,r3 r3:r2";

/// Three robots in a line, heard at 10 Hz. Glitches last up to 0.55 s.
struct Line {
    tracker: Tracker,
    estimator: LinkEstimator,
    frames: u32,
}

impl Line {
    fn new() -> Self {
        let radio = Radio {
            range: 1.2,
            hysteresis: 0.5,
            nearest: None,
        };
        let mut line = Self {
            tracker: tracker_in("world"),
            estimator: LinkEstimator::new(radio, Weights::Identity, 0.01, seconds(0.55)),
            frames: 0,
        };
        assert_eq!(describe(&line.frame("r3", &at(3.0))), LINE);
        line
    }

    /// r1 and r2 are at x = 1 and 2.
    fn frame(&mut self, robot: &str, heard: &Odometry) -> Estimate {
        self.frames += 1;
        let time = 0.1 * f64::from(self.frames);
        place(&mut self.tracker, &[[1.0, 0.0], [2.0, 0.0]], time);
        self.tracker.hear(robot, Ok(heard.clone()), seconds(time));
        self.estimator
            .estimate(&mut self.tracker, 0, seconds(time))
            .unwrap()
    }

    /// Six frames, none of which may show.
    fn glitch(&mut self, robot: &str, heard: &Odometry) {
        for _ in 0..6 {
            let estimate = self.frame(robot, heard);
            assert_eq!(describe(&estimate), LINE, "{heard:?}");
            assert!(estimate.poses.faults.is_empty() && estimate.leaving.is_empty());
        }
    }
}

fn at(x: f64) -> Odometry {
    odometry("world", [x, 0.0, 0.0])
}

#[test]
fn a_few_bad_frames_of_any_kind_change_nothing_however_often_they_come() {
    let mut line = Line::new();
    for bad in [
        at(0.0),
        at(1.0),
        at(f64::NAN),
        at(1e9),
        odometry("odom", [3.0, 0.0, 0.0]),
    ] {
        line.glitch("r3", &bad);
        assert_eq!(describe(&line.frame("r3", &at(3.0))), LINE);
    }
}

#[test]
fn a_lasting_fault_names_the_robots_and_keeps_their_links_until_it_ends() {
    for (bad, named) in [
        (at(1.0), "r1 (it coincides with r3)"),
        (at(f64::NAN), "r3 (the position is not finite)"),
        (odometry("lab", [3.0, 0.0, 0.0]), "r3 (TF does not connect"),
    ] {
        let mut line = Line::new();
        line.glitch("r3", &bad);
        for _ in 0..50 {
            let estimate = line.frame("r3", &bad);
            assert!(
                estimate
                    .poses
                    .describe_faults("/n")
                    .unwrap()
                    .contains(named)
            );
            assert_eq!(
                (describe(&estimate).as_str(), estimate.leaving.len()),
                (LINE, 0)
            );
        }
        assert!(line.frame("r3", &at(3.0)).poses.faults.is_empty());
    }
}

#[test]
fn a_newcomer_with_no_position_is_reported_with_a_fault_once_that_lasts() {
    let mut line = Line::new();
    line.glitch("r4", &at(f64::NAN));
    let estimate = line.frame("r4", &at(f64::NAN));
    assert_eq!(describe(&estimate), format!("{LINE} r4:"));
    assert_eq!(Vec::from_iter(estimate.poses.faults.keys()), ["r4"]);
}

#[test]
fn a_jump_that_lasts_is_believed_and_hysteresis_holds_no_link_across_it() {
    let mut line = Line::new();
    line.glitch("r3", &at(3.5));
    assert_eq!(describe(&line.frame("r3", &at(3.5))), "r1:r2 r2:r1 r3:");
}

#[test]
fn a_robot_that_speeds_up_to_thirty_metres_a_second_is_never_held_back() {
    let (mut line, mut x) = (Line::new(), 3.0);
    for speed in 1..=30 {
        x += 0.1 * f64::from(speed);
        assert_eq!(line.frame("r3", &at(x)).poses.robots["r3"].position.x, x);
    }
}
