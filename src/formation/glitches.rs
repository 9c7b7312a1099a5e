//! Keeps a few bad frames of a position from changing any link.
//!
//! Motion capture that loses a robot's markers may put it at the origin, or on another robot. Links
//! computed from that would make the selector change the leaders, and change them back seconds later.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Pose, Poses};

/// Metres. A robot jumps if it moves this much further than twice its recent speed would take it.
const JUMP: f64 = 0.3;
/// A position that has not changed for longer than this says no more about the robot's speed.
const MAX_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
struct Track {
    last_good: Option<Pose>,
    /// When the position last changed.
    moved_at: Duration,
    /// Metres a second.
    speed: f64,
    bad_since: Option<Duration>,
}

impl Track {
    /// The distance from the last good pose, and the seconds in which it was covered.
    fn step_to(&self, pose: &Pose, now: Duration) -> Option<(f64, f64)> {
        let distance = (pose.position - self.last_good.as_ref()?.position).norm();
        let interval = now.saturating_sub(self.moved_at).min(MAX_INTERVAL);
        Some((distance, interval.as_secs_f64()))
    }

    fn is_jump(&self, pose: &Pose, now: Duration) -> bool {
        let step = self.step_to(pose, now);
        step.is_some_and(|(distance, seconds)| distance > JUMP + 2.0 * self.speed * seconds)
    }

    fn accept(&mut self, pose: Pose, now: Duration) {
        match self.step_to(&pose, now) {
            Some((distance, seconds)) if distance > 0.0 && seconds > 0.0 => {
                (self.speed, self.moved_at) = (distance / seconds, now);
            }
            Some(_) => {}
            None => self.moved_at = now,
        }
        (self.last_good, self.bad_since) = (Some(pose), None);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct GlitchFilter {
    tracks: BTreeMap<String, Track>,
}

impl GlitchFilter {
    /// Puts a robot's last good pose in place of a fault or a jump.
    ///
    /// After `glitch_time`, a jump is believed and a fault is let through. A robot with a fault then
    /// still has its last good pose, if it ever had one. Returns the robots whose jump was believed.
    pub fn apply(
        &mut self,
        poses: &mut Poses,
        glitch_time: Duration,
        now: Duration,
    ) -> Vec<String> {
        let is_there =
            |robot: &String| poses.robots.contains_key(robot) || poses.faults.contains_key(robot);
        self.tracks.retain(|robot, _| is_there(robot));
        for robot in poses.robots.keys().chain(poses.faults.keys()) {
            self.tracks.entry(robot.clone()).or_default();
        }

        let mut jumped = Vec::new();
        for (robot, track) in &mut self.tracks {
            let has_lasted = now >= *track.bad_since.get_or_insert(now) + glitch_time;
            match poses.robots.remove(robot) {
                Some(pose) if !track.is_jump(&pose, now) => track.accept(pose, now),
                Some(pose) if has_lasted => {
                    track.accept(pose, now);
                    jumped.push(robot.clone());
                }
                None if !has_lasted => drop(poses.faults.remove(robot)),
                _ => {}
            }
            if let Some(pose) = &track.last_good {
                poses.robots.insert(robot.clone(), pose.clone());
            }
        }
        jumped
    }
}
