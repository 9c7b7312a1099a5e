//! The parameters of `formation_controller`.

use std::time::Duration;

use anyhow::{Result, bail};
use nalgebra::Vector2;

use crate::formation::{ControlLaw, Controller, Mission};
use crate::ros::odometry::OdometrySettings;
use crate::ros::robots::{Pattern, read_drive, read_period, read_places};
use crate::ros::runtime::Parameters;

/// Shorter than that of `range_topology`, because a robot is steered blind for this long.
const ODOMETRY_TIMEOUT: Duration = Duration::from_secs(1);

pub struct Settings {
    pub controller: Controller,
    pub odometry: OdometrySettings,
    pub commands: Pattern,
    pub period: Duration,
}

impl Settings {
    pub fn read(parameters: &mut Parameters) -> Result<Self> {
        let places = read_places(parameters, "offsets")?;
        let robots = places.iter().map(|(robot, _)| robot.clone()).collect();
        let period = read_period(parameters, 25.0, 1.0..=200.0, "Commands a second")?;
        let about = "Seconds without a fresh assignment, or report, after which a robot stops";
        let (name, default) = ("assignment_timeout", Duration::from_secs(3));
        let timeout = parameters.read_only(|it| it.seconds(name, default, 0.1..=3600.0, about))?;
        let mission = Mission {
            offsets: places.into_iter().collect(),
            goal: read_goal(parameters)?,
            law: read_law(parameters)?,
            drive: read_drive(parameters)?,
        };
        let mut odometry =
            parameters.read_only(|it| OdometrySettings::read(it, robots, ODOMETRY_TIMEOUT))?;
        // The goal is measured from the datum, so whichever fix comes first must not decide it.
        odometry.fixes.requires_datum = true;
        Ok(Self {
            controller: Controller::new(mission, period, timeout),
            odometry,
            commands: Pattern::command_topic(parameters)?,
            period,
        })
    }
}

fn read_goal(parameters: &mut Parameters) -> Result<Option<Vector2<f64>>> {
    let about = "x and y to which leaders take the formation's origin. Empty only keeps formation";
    match parameters.numbers("goal", about)?[..] {
        [] => Ok(None),
        [x, y] => Ok(Some(Vector2::new(x, y))),
        _ => bail!("parameter `goal` needs two numbers: x and y"),
    }
}

fn read_law(parameters: &mut Parameters) -> Result<ControlLaw> {
    let about = "For a differential drive, metres from the axle to the point that keeps formation";
    let look_ahead = parameters.number("look_ahead", 0.1, 0.01..=10.0, about)?;
    let about = "For a differential drive, the most radians a second that are commanded";
    let max_turn_rate = parameters.number("max_turn_rate", 1.8, 0.01..=50.0, about)?;
    let mut read = |name, default, about| parameters.number(name, default, 0.0..=50.0, about);
    let about = "Pull towards each neighbour, per second";
    Ok(ControlLaw {
        coupling_gain: read("coupling_gain", 2.0, about)?,
        goal_gain: read("goal_gain", 2.0, "A leader's pull to the goal, per second")?,
        goal_speed: read("goal_speed", 0.75, "The most m/s that the goal adds")?,
        max_speed: read("max_speed", 1.0, "The most m/s that is commanded")?,
        look_ahead,
        max_turn_rate,
    })
}
