use std::num::NonZeroUsize;

use leader_selection::formation::{Estimate, Fault, LinkEstimator, Radio, Tracker, Weights};

use crate::{odometry, place, seconds, tracker_in};

const RADIO: Radio = Radio {
    range: 1.0,
    hysteresis: 0.25,
    nearest: None,
};

struct Field {
    tracker: Tracker,
    estimator: LinkEstimator,
    expected: usize,
}

impl Field {
    fn new(radio: Radio, weights: Weights) -> Self {
        Self {
            tracker: tracker_in("world"),
            estimator: LinkEstimator::new(radio, weights, 0.01, seconds(0.0)),
            expected: 0,
        }
    }

    fn estimate(&mut self, places: &[[f64; 2]], time: f64) -> Option<Estimate> {
        place(&mut self.tracker, places, time);
        (self.estimator).estimate(&mut self.tracker, self.expected, seconds(time))
    }

    fn links(&mut self, places: &[[f64; 2]]) -> String {
        describe(&self.estimate(places, 0.0).unwrap())
    }
}

/// `r1:r2,r3` says that r1 hears r2 and r3.
pub fn describe(estimate: &Estimate) -> String {
    let reports = estimate.reports.iter().map(|report| {
        let heard: Vec<_> = report.neighbors.iter().map(|n| n.robot.as_str()).collect();
        format!("{}:{}", report.robot, heard.join(","))
    });
    reports.collect::<Vec<_>>().join(" ")
}

fn nearest_one() -> Field {
    let nearest = NonZeroUsize::new(1);
    Field::new(Radio { nearest, ..RADIO }, Weights::Identity)
}

#[test]
fn a_link_forms_at_the_range_and_breaks_beyond_the_hysteresis() {
    let mut field = Field::new(RADIO, Weights::Identity);
    let linked =
        [1.1, 1.0, 1.25, 1.3, 1.1].map(|x| field.links(&[[0.0, 0.0], [x, 0.0]]) == "r1:r2 r2:r1");
    assert_eq!(linked, [false, true, true, false, false]);
}

#[test]
fn the_nearest_are_directed_and_still_limited_by_range() {
    let links = nearest_one().links(&[[0.0, 0.0], [0.3, 0.0], [0.9, 0.0], [5.0, 0.0]]);
    assert_eq!(links, "r1:r2 r2:r1 r3:r2 r4:");
}

#[test]
fn another_robot_must_be_nearer_by_the_hysteresis() {
    let mut field = nearest_one();
    let heard = [0.9, 0.7, 0.5].map(|x| field.links(&[[0.0, 0.0], [-0.8, 0.0], [x, 0.0]]));
    assert_eq!(
        heard.each_ref().map(|links| &links[..5]),
        ["r1:r2", "r1:r2", "r1:r3"]
    );
}

#[test]
fn a_tie_for_nearest_goes_to_the_first_in_natural_order() {
    let mut field = nearest_one();
    let tied = odometry("world", [-0.5, 0.0, 0.0]);
    field.tracker.hear("r10", Ok(tied), seconds(0.0));
    assert!(field.links(&[[0.0, 0.0], [0.5, 0.0]]).starts_with("r1:r2 "));
}

#[test]
fn a_bearing_weight_projects_out_the_line_of_sight() {
    let planar = vec![0.64, -0.48, -0.48, 0.36];
    let spatial = vec![0.64, -0.48, 0.0, -0.48, 0.36, 0.0, 0.0, 0.0, 1.0];
    for (weights, expected) in [
        (Weights::Identity, vec![]),
        (Weights::PlanarBearing, planar),
        (Weights::SpatialBearing, spatial),
    ] {
        let estimate = Field::new(RADIO, weights).estimate(&[[0.0, 0.0], [0.3, 0.4]], 0.0);
        let matrix = &estimate.unwrap().reports[0].neighbors[0].matrix;
        assert_eq!(matrix.len(), expected.len());
        assert!(
            matrix
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-12)
        );
    }
}

#[test]
fn height_counts_for_range_but_gives_no_planar_bearing() {
    let stacked = |weights, height| {
        let mut field = Field::new(RADIO, weights);
        let above = odometry("world", [0.0, 0.0, height]);
        field.tracker.hear("r2", Ok(above), seconds(0.0));
        field.estimate(&[[0.0, 0.0]], 0.0).unwrap()
    };
    assert_eq!(describe(&stacked(Weights::Identity, 0.5)), "r1:r2 r2:r1");
    assert_eq!(describe(&stacked(Weights::Identity, 2.0)), "r1: r2:");
    assert_eq!(
        stacked(Weights::PlanarBearing, 0.5).poses.faults["r1"],
        Fault::Coincides("r2".into())
    );
}

#[test]
fn a_silent_robot_leaves_and_nobody_hears_it_in_the_same_estimate() {
    let mut field = Field::new(RADIO, Weights::Identity);
    assert_eq!(field.links(&[[0.0, 0.0], [1.0, 0.0]]), "r1:r2 r2:r1");
    assert!(field.estimate(&[], 0.9).unwrap().leaving.is_empty());
    let estimate = field.estimate(&[[0.0, 0.0]], 1.1).unwrap();
    assert_eq!(describe(&estimate), "r1:");
    assert_eq!(estimate.leaving, ["r2"]);
    assert!(field.estimate(&[], 1.2).unwrap().leaving.is_empty());
}

#[test]
fn the_first_estimate_waits_for_the_whole_fleet_but_not_for_ever() {
    let mut field = Field::new(RADIO, Weights::Identity);
    field.expected = 2;
    assert!(field.estimate(&[], 0.0).is_none());
    assert!(field.estimate(&[[0.0, 0.0]], 5.0).is_none());
    assert!(field.estimate(&[[0.0, 0.0]], 5.9).is_none());
    assert!(field.estimate(&[[0.0, 0.0]], 6.0).is_some());
}
