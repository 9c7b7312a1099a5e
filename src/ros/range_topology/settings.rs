//! The parameters of `range_topology`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::formation::{LinkEstimator, Radio, Weights};
use crate::network::{MAX_STATE_DIMENSION, Role, validate_id};
use crate::ros::odometry::OdometrySettings;
use crate::ros::robots::{MAX_ROBOTS, members, read_period, read_robots};
use crate::ros::runtime::Parameters;

/// A robot that sends poses at 10 Hz times out only if 15 in a row are lost. With a quarter of all
/// packets lost, that happens to one robot in 200,000 in ten minutes.
const ODOMETRY_TIMEOUT: Duration = Duration::from_millis(1500);
const GLITCH_TIME: Duration = Duration::from_millis(600);

/// Each robot's role and preference. Both may change in flight.
pub type Roles = BTreeMap<String, (Role, f32)>;

pub struct Settings {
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
        let min_separation =
            parameters.read_only(|it| it.number("min_separation", 0.01, 0.0..=10.0, about))?;
        let about =
            "Seconds for which a robot's last good position stands in for a bad one or a jump";
        let glitch_time =
            parameters.read_only(|it| it.seconds("glitch_time", GLITCH_TIME, 0.0..=10.0, about))?;
        let (radio, weights) = (read_radio(parameters)?, parameters.read_only(read_weights)?);
        Ok(Self {
            estimator: LinkEstimator::new(radio, weights, min_separation, glitch_time),
            period: read_period(parameters, 10.0, 0.5..=100.0, "Reports a second")?,
            roles: read_roles(parameters, &robots)?,
            odometry: parameters
                .read_only(|it| OdometrySettings::read(it, robots, ODOMETRY_TIMEOUT))?,
        })
    }
}

fn read_radio(parameters: &mut Parameters) -> Result<Radio> {
    let range = parameters.number("range", 5.0, 0.0..=1e6, "Metres within which a link forms")?;
    let about = "Metres beyond the range at which a link breaks";
    let hysteresis = parameters.number("hysteresis", 0.1, 0.0..=1e6, about)?;
    let about = "Hear only this many of the robots in range. 0 hears them all";
    Ok(Radio {
        range,
        hysteresis,
        nearest: NonZeroUsize::new(parameters.count("nearest", 0, 0..=MAX_ROBOTS, about)?),
    })
}

fn read_weights(parameters: &mut Parameters) -> Result<Weights> {
    let about = "Each link's weight: the identity, or the projection across its bearing";
    let kind = parameters.choice("weights", "identity", &["identity", "bearing"], about)?;
    let about = "The size of a bearing weight, 2 or 3. The selector needs the same";
    let dimension = parameters.count("state_dimension", 2, 1..=MAX_STATE_DIMENSION, about)?;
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
        let role = parameters.choice(&format!("roles.{robot}"), Role::Any, Role::ALL, about)?;
        let about = "The robot with the higher preference wins a tie for leader";
        let name = format!("preferences.{robot}");
        let preference = parameters.number(&name, 0.0, -1e6..=1e6, about)?;
        roles.insert(robot, (role, preference as f32));
    }
    Ok(roles)
}
