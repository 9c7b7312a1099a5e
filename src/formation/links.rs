//! Who hears whom, judged by distance alone.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;

use super::Poses;
use crate::network::natural_order;

/// The radio that every robot is taken to have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radio {
    /// Metres within which a link forms.
    pub range: f64,
    /// Metres by which a robot that is heard counts as nearer than it is. This holds a link
    /// beyond the range, and keeps its place among the `nearest`.
    pub hysteresis: f64,
    /// Hear only this many robots, which makes links directed.
    pub nearest: Option<NonZeroUsize>,
}

/// The present links. Hysteresis makes the next ones depend on them.
#[derive(Clone, Debug, Default)]
pub struct RangeLinks {
    heard_by: BTreeMap<String, BTreeSet<String>>,
}

impl RangeLinks {
    /// Recomputes the links for `poses`. A robot that is not among them loses all its links.
    pub fn update(&mut self, radio: &Radio, poses: &Poses) {
        self.heard_by = (poses.robots.keys())
            .map(|listener| (listener.clone(), self.listen(listener, radio, poses)))
            .collect();
    }

    /// Ends the robot's links, so that each must form again within the range.
    pub fn forget(&mut self, robot: &str) {
        self.heard_by.remove(robot);
        for speakers in self.heard_by.values_mut() {
            speakers.remove(robot);
        }
    }

    /// The robots that `listener` hears.
    pub fn heard_by(&self, listener: &str) -> impl Iterator<Item = &str> {
        let speakers = self.heard_by.get(listener).into_iter().flatten();
        speakers.map(String::as_str)
    }

    fn listen(&self, listener: &str, radio: &Radio, poses: &Poses) -> BTreeSet<String> {
        let here = poses.robots[listener].position;
        let before = self.heard_by.get(listener);
        let mut audible: Vec<(f64, &String)> = (poses.robots.iter())
            .map(|(speaker, pose)| ((pose.position - here).norm(), speaker))
            .filter(|&(distance, speaker)| {
                distance <= radio.range + radio.hysteresis && speaker != listener
            })
            .filter_map(|(distance, speaker)| {
                if before.is_some_and(|heard| heard.contains(speaker)) {
                    Some((distance - radio.hysteresis, speaker))
                } else {
                    (distance <= radio.range).then_some((distance, speaker))
                }
            })
            .collect();
        if let Some(nearest) = radio.nearest {
            audible.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| natural_order(a.1, b.1)));
            audible.truncate(nearest.get());
        }
        audible.into_iter().map(|(_, id)| id.clone()).collect()
    }
}
