//! Decides, for each robot, whether it is safe to move and at what velocity.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use nalgebra::{Matrix2, Vector2};

use super::law::planar_weight;
use super::{ControlLaw, Drive, Plan, Poses, Received, Report, Twist};

/// Who leads, as the selector last said.
#[derive(Clone, Debug, Default)]
pub struct Assignment {
    /// They track the goal.
    pub leaders: BTreeSet<String>,
    /// They only follow their neighbours.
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
    /// The assignment is missing or old.
    #[error("no fresh assignment")]
    Assignment,
    /// It is neither a leader nor a follower.
    #[error("not in the assignment")]
    Unassigned,
    /// It leads, and steering a fleet that may be uncontrollable could pull it apart.
    #[error("leaders hold still while the guarantee does not hold")]
    NotSatisfied,
    /// Its couplings are missing or old.
    #[error("no fresh report of couplings")]
    Report,
    /// Its couplings are not ones that a planar law can use.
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
    /// How to get there.
    pub law: ControlLaw,
    /// How the robots move.
    pub drive: Drive,
}

type Couplings = Vec<(String, Matrix2<f64>)>;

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
    couplings: BTreeMap<String, Received<Result<Couplings, Stop>>>,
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

    /// Takes an assignment.
    pub fn assign(&mut self, value: Assignment, at: Duration) {
        self.assignment = Some(Received { value, at });
    }

    /// Takes a robot's report.
    pub fn set_couplings(&mut self, report: &Report, at: Duration) {
        let couplings = report.neighbors.iter().map(|neighbor| {
            let weight = planar_weight(&neighbor.matrix).ok_or(Stop::Weight)?;
            Ok((neighbor.robot.clone(), weight))
        });
        self.store_couplings(&report.robot, couplings.collect(), at);
    }

    /// Stops a robot until its next report: it is leaving, or its report cannot be used.
    pub fn drop_couplings(&mut self, robot: &str, reason: Stop, at: Duration) {
        self.store_couplings(robot, Err(reason), at);
    }

    fn store_couplings(&mut self, robot: &str, value: Result<Couplings, Stop>, at: Duration) {
        if self.mission.offsets.contains_key(robot) {
            self.couplings.insert(robot.into(), Received { value, at });
        }
    }

    /// The mission's law, with the coupling gain lowered to what is stable on the present links.
    pub fn law(&self) -> ControlLaw {
        let sums = (self.couplings.values())
            .filter_map(|report| report.value.as_ref().ok())
            .map(|couplings| {
                couplings
                    .iter()
                    .map(|(_, weight)| largest_gain(weight))
                    .sum()
            });
        (self.mission.law).with_stable_gain(sums.fold(0.0, f64::max), self.period)
    }

    /// The robots that are to be followed but have no place in the mission. Their links pull on
    /// nobody.
    pub fn strangers(&self) -> BTreeSet<&String> {
        let mut strangers = BTreeSet::new();
        for (robot, report) in &self.couplings {
            for (neighbor, _) in report.value.iter().flatten() {
                if !self.mission.offsets.contains_key(neighbor) && self.plan.uses(neighbor, robot) {
                    strangers.insert(neighbor);
                }
            }
        }
        strangers
    }

    /// Whom `robot` really follows, for its receipt. `None` is everyone that it hears. Strangers
    /// are left out, or the selector's proof would count on their links.
    pub fn followed_by(&self, robot: &str) -> Option<Vec<String>> {
        let heard = self
            .couplings
            .get(robot)
            .into_iter()
            .flat_map(|report| report.value.iter().flatten());
        let to_follow = heard
            .map(|(neighbor, _)| neighbor)
            .filter(|neighbor| self.plan.uses(neighbor, robot));
        let (known, strangers): (Vec<_>, Vec<_>) =
            to_follow.partition(|id| self.mission.offsets.contains_key(*id));
        match strangers.is_empty() {
            true => self.plan.lists.get(robot).cloned(),
            false => Some(known.into_iter().cloned().collect()),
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
        let couplings = fresh.ok_or(Stop::Report)?.as_ref().map_err(Clone::clone)?;

        let used = (couplings.iter()).filter(|(neighbor, _)| self.plan.uses(neighbor, robot));
        let coupling = used.filter_map(|(neighbor, weight)| {
            Some(weight * (self.implied_origin(neighbor, poses)? - own))
        });
        let to_goal = self.mission.goal.filter(|_| leads).map(|goal| goal - own);
        let velocity = law.velocity(coupling.sum(), to_goal);
        if !velocity.norm().is_finite() {
            return Err(Stop::Overflow);
        }
        (self
            .mission
            .drive
            .twist(&poses.robots[robot], velocity, law))
        .ok_or(Stop::Orientation)
    }

    /// Where the formation's origin would be if this robot were in its place.
    fn implied_origin(&self, robot: &str, poses: &Poses) -> Option<Vector2<f64>> {
        let point = self
            .mission
            .drive
            .steered_point(poses.robots.get(robot)?, &self.mission.law);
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

/// The largest singular value, in the closed form that a 2 x 2 matrix has.
fn largest_gain(weight: &Matrix2<f64>) -> f64 {
    let rotating = (weight.m11 + weight.m22).hypot(weight.m21 - weight.m12);
    let reflecting = (weight.m11 - weight.m22).hypot(weight.m21 + weight.m12);
    (rotating + reflecting) / 2.0
}
