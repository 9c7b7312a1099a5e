//! Decides, for each robot, whether it is safe to move and at what velocity.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use nalgebra::{Matrix2, Vector2};

use super::law::{largest_gain, planar_weight};
use super::{ControlLaw, Drive, Neighbor, Plan, Poses, Received, Twist};

/// Who leads, as the selector last said.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    /// They track the goal.
    pub leaders: BTreeSet<String>,
    /// They only react to their neighbours.
    pub followers: BTreeSet<String>,
    /// The guarantee holds. While it does not, leaders hold still.
    pub satisfied: bool,
}

/// Why a robot is told to stand still.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    /// Its own pose is missing or old, or has a fault.
    #[error("no fresh odometry")]
    Odometry,
    /// A velocity cannot be turned into its own frame.
    #[error("no orientation in the pose: a base that takes `command_frame: world` needs none")]
    Orientation,
    #[error("no fresh assignment")]
    Assignment,
    #[error("not in the assignment")]
    Unassigned,
    /// It leads, and steering a fleet that may be uncontrollable could pull it apart.
    #[error("leaders hold still while the guarantee does not hold")]
    NotSatisfied,
    #[error("no fresh report of couplings")]
    Report,
    #[error("a weight that is not the identity or a finite `matrix` of 1, 4 or 9 entries")]
    Weight,
    /// The numbers are so large that the law overflows.
    #[error("a velocity that is not finite")]
    Overflow,
}

/// What to send to a robot, or the reason for a stop.
pub type Command = Result<Twist, Stop>;

/// What the operator asks of the formation. Any of it may change in flight.
#[derive(Clone, Debug)]
pub struct Mission {
    /// Each robot's place, relative to the formation's origin.
    pub offsets: BTreeMap<String, Vector2<f64>>,
    /// Where that origin should go. With none, leaders only keep formation.
    pub goal: Option<Vector2<f64>>,
    pub law: ControlLaw,
    pub drive: Drive,
}

/// A neighbour and its weight.
type Coupling = (String, Matrix2<f64>);

/// Drives every robot of a mission, each from its own role and the neighbours that it hears.
#[derive(Clone, Debug)]
pub struct Controller {
    /// May change between commands.
    pub mission: Mission,
    /// The links that the robots use.
    pub plan: Plan,
    period: Duration,
    timeout: Duration,
    assignment: Option<Received<Assignment>>,
    couplings: BTreeMap<String, Received<Result<Vec<Coupling>, Stop>>>,
}

impl Controller {
    /// Commands are asked for once a `period`. Assignments and reports last for `timeout`.
    pub fn new(mission: Mission, period: Duration, timeout: Duration) -> Self {
        Self {
            mission,
            plan: Plan::default(),
            period,
            timeout,
            assignment: None,
            couplings: BTreeMap::new(),
        }
    }

    pub fn assign(&mut self, value: Assignment, at: Duration) {
        self.assignment = Some(Received { value, at });
    }

    /// Takes a robot's report. An error stops the robot until its next one.
    pub fn set_couplings(&mut self, robot: &str, heard: Result<Vec<Neighbor>, Stop>, at: Duration) {
        if self.mission.offsets.contains_key(robot) {
            let planar =
                |it: Neighbor| Ok((it.robot, planar_weight(&it.matrix).ok_or(Stop::Weight)?));
            let value = heard.and_then(|heard| heard.into_iter().map(planar).collect());
            self.couplings.insert(robot.into(), Received { value, at });
        }
    }

    /// The mission's law, with the coupling gain lowered to what is stable on the present links.
    pub fn law(&self) -> ControlLaw {
        let sums = self.couplings.values().map(|report| {
            let couplings = report.value.iter().flatten();
            couplings.map(|(_, weight)| largest_gain(weight)).sum()
        });
        (self.mission.law).with_stable_gain(sums.fold(0.0, f64::max), self.period)
    }

    /// The robot's couplings, without those that the plan tells it to ignore.
    fn used_by<'a>(&'a self, robot: &'a str) -> impl Iterator<Item = &'a Coupling> {
        let report = self.couplings.get(robot).into_iter();
        let heard = report.flat_map(|report| report.value.iter().flatten());
        heard.filter(move |(neighbor, _)| self.plan.uses(neighbor, robot))
    }

    /// The neighbours that have no offset in the mission, so that links from them have no effect.
    pub fn unknown_neighbors(&self) -> BTreeSet<&String> {
        let used = self.couplings.keys().flat_map(|robot| self.used_by(robot));
        used.map(|(neighbor, _)| neighbor)
            .filter(|&id| !self.mission.offsets.contains_key(id))
            .collect()
    }

    /// The neighbours that `robot` really uses, for its receipt. `None` is all that it hears.
    /// [Unknown](Self::unknown_neighbors) ones are left out, or the selector's proof would count on
    /// links that have no effect.
    pub fn follow_list(&self, robot: &str) -> Option<Vec<String>> {
        let used = || self.used_by(robot).map(|(neighbor, _)| neighbor);
        let is_known = |id: &String| self.mission.offsets.contains_key(id);
        match used().all(is_known) {
            true => self.plan.lists.get(robot).cloned(),
            false => Some(used().filter(|id| is_known(id)).cloned().collect()),
        }
    }

    /// One command for each robot of the mission.
    pub fn commands(&self, poses: &Poses, now: Duration) -> BTreeMap<String, Command> {
        let law = self.law();
        (self.mission.offsets.keys())
            .map(|robot| (robot.clone(), self.command(robot, poses, &law, now)))
            .collect()
    }

    fn command(&self, robot: &str, poses: &Poses, law: &ControlLaw, now: Duration) -> Command {
        let own = self.implied_origin(robot, poses).ok_or(Stop::Odometry)?;
        let leads = self.leads(robot, now)?;
        let report = self.couplings.get(robot);
        let fresh = report.and_then(|report| report.fresh(now, self.timeout));
        fresh.ok_or(Stop::Report)?.as_ref().map_err(Stop::clone)?;

        let coupling = self.used_by(robot).filter_map(|(neighbor, weight)| {
            Some(weight * (self.implied_origin(neighbor, poses)? - own))
        });
        let to_goal = self.mission.goal.filter(|_| leads).map(|goal| goal - own);
        let velocity = law.velocity(coupling.sum(), to_goal);
        if !velocity.norm().is_finite() {
            return Err(Stop::Overflow);
        }
        let (drive, pose) = (self.mission.drive, &poses.robots[robot]);
        drive.twist(pose, velocity, law).ok_or(Stop::Orientation)
    }

    /// Where the formation's origin would be if this robot were in its place.
    fn implied_origin(&self, robot: &str, poses: &Poses) -> Option<Vector2<f64>> {
        let Mission { drive, law, .. } = &self.mission;
        let point = drive.steered_point(poses.robots.get(robot)?, law);
        Some(point - self.mission.offsets.get(robot)?)
    }

    fn leads(&self, robot: &str, now: Duration) -> Result<bool, Stop> {
        let assignment = (self.assignment.as_ref())
            .and_then(|assignment| assignment.fresh(now, self.timeout))
            .ok_or(Stop::Assignment)?;
        let leads = assignment.leaders.contains(robot);
        if leads && !assignment.satisfied {
            return Err(Stop::NotSatisfied);
        }
        let known = leads || assignment.followers.contains(robot);
        known.then_some(leads).ok_or(Stop::Unassigned)
    }
}
