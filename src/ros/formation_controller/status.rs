//! The `control` row of the diagnostics.

use super::FormationController;
use crate::formation::robots_by_cause;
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
        let mut warnings = Vec::new();
        let stops = (self.commands.iter())
            .filter_map(|(robot, command)| Some((robot, command.as_ref().err()?.to_string())));
        let stops: Vec<_> = robots_by_cause(stops)
            .map(|(why, robots)| format!("{} ({why})", listing(robots)))
            .collect();
        if !stops.is_empty() {
            warnings.push(format!("Stopped: {}", stops.join("; ")));
        } else if !self.assignment.satisfied {
            warnings.push("Only keeping formation: the guarantee does not hold".into());
        }
        let unheard = (self.topics.iter()).filter_map(|(robot, it)| Some((robot, it.complaint?)));
        for (complaint, robots) in robots_by_cause(unheard) {
            warnings.push(format!("{complaint} of {}", listing(robots)));
        }
        let unknown = self.controller.unknown_neighbors();
        if !unknown.is_empty() {
            let unknown = listing(unknown);
            warnings.push(format!("Not following {unknown}: add them to `robots`"));
        }
        if warnings.is_empty() {
            (Level::Ok, format!("Driving {} robots", self.commands.len()))
        } else {
            (Level::Warn, warnings.join(". "))
        }
    }
}
