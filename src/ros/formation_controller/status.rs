//! The `control` row of the diagnostics.

use std::collections::BTreeMap;

use super::FormationController;
use crate::ros::robots::listing;
use crate::ros::runtime::{Level, Status};

impl FormationController {
    pub(super) fn rows(&self) -> [Status; 2] {
        let (level, message) = self.headline();
        let (mission, plan) = (&self.controller.mission, &self.controller.plan);
        let goal = (mission.goal).map_or("none".into(), |goal| format!("{}, {}", goal.x, goal.y));
        let gain = self.controller.law().coupling_gain;
        let control = Status::new("control", level, message)
            .with("Leaders", listing(&self.assignment.leaders))
            .with("Goal", goal)
            .with("Frame", &self.poses.frame)
            .with("Robots with a follow list", listing(plan.lists.keys()))
            .with("Coupling gain in use", format!("{gain:.3}"));
        [control, self.feed.clock.status()]
    }

    fn headline(&self) -> (Level, String) {
        if self.commands.is_empty() {
            return (Level::Warn, "Stopped: no clock".into());
        }
        if let Some(complaint) = self.feed.complaint(&self.poses) {
            return complaint;
        }
        let stops = (self.commands.iter())
            .filter_map(|(robot, command)| Some((robot, command.as_ref().err()?)));
        let stops: Vec<_> = group(stops)
            .map(|(why, robots)| format!("{robots} ({why})"))
            .collect();
        let unheard =
            (self.topics.iter()).filter_map(|(robot, topic)| Some((robot, topic.complaint?)));
        let mut warnings: Vec<_> = group(unheard)
            .map(|(what, robots)| format!("{what} of {robots}"))
            .collect();
        if !stops.is_empty() {
            warnings.insert(0, format!("Stopped: {}", stops.join("; ")));
        } else if !self.assignment.satisfied {
            warnings.insert(
                0,
                "Only keeping formation: the guarantee does not hold".into(),
            );
        }
        let strangers = self.controller.strangers();
        if !strangers.is_empty() {
            let strangers = listing(strangers);
            warnings.push(format!("Not following {strangers}: add them to `robots`"));
        }
        if warnings.is_empty() {
            (Level::Ok, format!("Driving {} robots", self.commands.len()))
        } else {
            (Level::Warn, warnings.join(". "))
        }
    }
}

/// Each cause, with a list of the robots that have it.
fn group<'a>(
    causes: impl Iterator<Item = (&'a String, impl ToString)>,
) -> impl Iterator<Item = (String, String)> {
    let mut robots_with: BTreeMap<String, Vec<&String>> = BTreeMap::new();
    for (robot, cause) in causes {
        robots_with
            .entry(cause.to_string())
            .or_default()
            .push(robot);
    }
    (robots_with.into_iter()).map(|(cause, robots)| (cause, listing(robots)))
}
