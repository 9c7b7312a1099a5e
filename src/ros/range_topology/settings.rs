//! The parameters of `range_topology`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::formation::{LinkEstimator, Radio, Weights};
use crate::network::{MAX_STATE_DIMENSION, Role, validate_id};
use crate::ros::odometry::OdometrySettings;
use crate::ros::robots::{MAX_ROBOTS, members, read_robots};
use crate::ros::runtime::Parameters;

/// Poses at 10 Hz must be lost 15 times in a row. At 25% loss, one robot in 200,000 sees that in ten minutes.
const ODOMETRY_TIMEOUT: Duration = Duration::from_millis(1500);

/// Each robot's role and preference. Both may change in flight.
pub type Roles = BTreeMap<String, (Role, f32)>;

pub struct Settings {
    /// How many robots there are, unless they have to be found.
    pub robot_count: Option<usize>,
    pub odometry: OdometrySettings,
    pub estimator: LinkEstimator,
    pub period: Duration,
    pub roles: Roles,
}

impl Settings {
    pub fn read(parameters: &mut Parameters) -> Result<Self> {
        let about = "The robots' ids. Empty finds them from their topics or frames";
        let robots = read_robots(parameters, about)?;
        let about =
            "Metres within which two robots coincide, so that neither position can be trusted";
        let min_separation = parameters.declare("min_separation", 0.01, about);
        let min_separation = min_separation.within(0.0, 10.0).read_only().get()?;
        let about =
            "Seconds for which a robot's last good position stands in for a bad one or a jump";
        let glitch_time = parameters.declare("glitch_time", Duration::from_millis(600), about);
        let glitch_time = glitch_time.within(0.0, 10.0).read_only().get()?;
        let (radio, weights) = (read_radio(parameters)?, read_weights(parameters)?);
        let rate = parameters.declare("rate", 10.0, "Reports a second");
        let rate: f64 = rate.within(0.5, 100.0).read_only().get()?;
        Ok(Self {
            robot_count: (!robots.is_empty()).then_some(robots.len()),
            estimator: LinkEstimator::new(radio, weights, min_separation, glitch_time),
            period: Duration::from_secs_f64(rate.recip()),
            roles: read_roles(parameters, &robots)?,
            odometry: OdometrySettings::read(parameters, robots, ODOMETRY_TIMEOUT)?,
        })
    }
}

fn read_radio(parameters: &mut Parameters) -> Result<Radio> {
    let mut metres = |name, default: f64, about| {
        parameters
            .declare(name, default, about)
            .within(0.0, 1e6)
            .get()
    };
    let range = metres("range", 5.0, "Metres within which a link forms")?;
    let hysteresis = metres(
        "hysteresis",
        0.1,
        "Metres beyond the range at which a link breaks",
    )?;
    let about = "Hear only this many of the robots in range. 0 hears them all";
    let nearest = parameters.declare("nearest", 0_usize, about);
    let nearest = NonZeroUsize::new(nearest.within(0.0, MAX_ROBOTS as f64).get()?);
    Ok(Radio {
        range,
        hysteresis,
        nearest,
    })
}

fn read_weights(parameters: &mut Parameters) -> Result<Weights> {
    let about = "Each link's weight: the identity, or the projection across its bearing";
    let kind = parameters.choice("weights", "identity", &["identity", "bearing"], about);
    let kind = kind.read_only().get()?;
    let about = "The size of a bearing weight, 2 or 3. The selector needs the same";
    let dimension = parameters.declare("state_dimension", 2_usize, about);
    let dimension = dimension
        .within(1.0, MAX_STATE_DIMENSION as f64)
        .read_only()
        .get()?;
    match (kind, dimension) {
        ("identity", _) => Ok(Weights::Identity),
        (_, 2) => Ok(Weights::PlanarBearing),
        (_, 3) => Ok(Weights::SpatialBearing),
        _ => bail!("parameter `state_dimension` must be 2 or 3 for bearings, not {dimension}"),
    }
}

fn read_roles(parameters: &mut Parameters, robots: &[String]) -> Result<Roles> {
    // A robot that is found while the node runs has no parameters until the user sets one.
    parameters.allow_new_under("roles.");
    parameters.allow_new_under("preferences.");
    let mut roles = Roles::new();
    let with_role = members(parameters, "roles", robots)?;
    for robot in [with_role, members(parameters, "preferences", robots)?].concat() {
        validate_id(&robot).context("a role or a preference is for a bad id")?;
        let about = "Whether this robot may lead (any), must (leader) or may not (follower)";
        let role = parameters.choice(&format!("roles.{robot}"), Role::Any, Role::ALL, about);
        let role = role.get()?;
        let about = "The robot with the higher preference wins a tie for leader";
        let preference = parameters.declare(&format!("preferences.{robot}"), 0.0_f64, about);
        roles.insert(robot, (role, preference.within(-1e6, 1e6).get()? as f32));
    }
    Ok(roles)
}
