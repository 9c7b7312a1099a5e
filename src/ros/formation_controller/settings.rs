//! The parameters of `formation_controller`.

use std::time::Duration;

use anyhow::{Result, bail};
use nalgebra::Vector2;

use crate::formation::{ControlLaw, Mission};
use crate::ros::odometry::OdometrySettings;
use crate::ros::robots::{Pattern, read_drive, read_places};
use crate::ros::runtime::Parameters;

/// Shorter than that of `range_topology`, because a robot is steered blind for this long.
const ODOMETRY_TIMEOUT: Duration = Duration::from_secs(1);

pub struct Settings {
    pub mission: Mission,
    pub odometry: OdometrySettings,
    pub commands: Pattern,
    pub period: Duration,
    pub assignment_timeout: Duration,
}

impl Settings {
    pub fn read(parameters: &mut Parameters) -> Result<Self> {
        let places = read_places(parameters, "offsets", true)?;
        let robots = places.iter().map(|(robot, _)| robot.clone()).collect();
        let rate = parameters.declare("rate", 25.0, "Commands a second");
        let rate: f64 = rate.within(1.0, 200.0).read_only().get()?;
        let about = "Seconds without a fresh assignment, or report, after which a robot stops";
        let timeout = parameters.declare("assignment_timeout", Duration::from_secs(3), about);
        Ok(Self {
            assignment_timeout: timeout.within(0.1, 3600.0).read_only().get()?,
            mission: Mission {
                offsets: places.into_iter().collect(),
                goal: read_goal(parameters)?,
                law: read_law(parameters)?,
                drive: read_drive(parameters)?,
            },
            odometry: OdometrySettings::read(parameters, robots, ODOMETRY_TIMEOUT)?
                .requiring_datum(),
            commands: Pattern::command(parameters)?,
            period: Duration::from_secs_f64(rate.recip()),
        })
    }
}

fn read_goal(parameters: &mut Parameters) -> Result<Option<Vector2<f64>>> {
    let about = "x and y to which leaders take the formation's origin. Empty only keeps formation";
    match parameters.declare("goal", Vec::<f64>::new(), about).get()?[..] {
        [] => Ok(None),
        [x, y] => Ok(Some(Vector2::new(x, y))),
        _ => bail!("parameter `goal` needs two numbers: x and y"),
    }
}

fn read_law(parameters: &mut Parameters) -> Result<ControlLaw> {
    let about = "For a differential drive, metres from the axle to the point that keeps formation";
    let look_ahead = parameters
        .declare("look_ahead", 0.1, about)
        .within(0.01, 10.0)
        .get()?;
    let about = "For a differential drive, the most radians a second that are commanded";
    let max_turn_rate = parameters
        .declare("max_turn_rate", 1.8, about)
        .within(0.01, 50.0)
        .get()?;
    let mut read = |name, default: f64, about| {
        let declaration = parameters.declare(name, default, about);
        declaration.within(0.0, 50.0).get()
    };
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
