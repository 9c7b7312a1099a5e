//! The parameters that say where poses come from. None of them can change in flight.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use nalgebra::Isometry3;

use super::messages::{FixReader, frame_name};
use crate::formation::{Datum, Geodetic, TrackerSettings, origin};
use crate::ros::robots::{Pattern, members};
use crate::ros::runtime::Parameters;
use crate::text::printable;

const FORGET_AFTER: Duration = Duration::from_secs(10);

pub struct OdometrySettings {
    /// If this is empty, the robots are found from their topics or frames.
    pub robots: Vec<String>,
    pub fixes: FixReader,
    pub(super) pose_topic: Pattern,
    /// Each robot's frame on TF. It replaces `pose_topic`.
    pub(super) pose_frame: Option<Pattern>,
    pub(super) tf_topics: Vec<String>,
    pub(super) tracker: TrackerSettings,
}

impl OdometrySettings {
    pub fn read(
        parameters: &mut Parameters,
        robots: Vec<String>,
        timeout: Duration,
    ) -> Result<Self> {
        let about = "Seconds for which a pose or a transform stays fresh";
        let timeout = parameters.seconds("odometry_timeout", timeout, 0.01..=3600.0, about)?;
        let about = "Seconds after which a robot that is silent on TF has gone. Until then nothing is claimed";
        let forget_after = parameters.seconds("forget_after", FORGET_AFTER, 0.0..=1e6, about)?;
        let about = "The common frame. Setting it promises that it is one frame for all robots";
        let frame = frame_name(printable(&parameters.text("frame", "world", about)?));
        let about =
            "The TF topics. One with {robot} holds that robot's own tree. Each has a _static twin";
        let tf_topics = parameters.texts("tf_topics", &["/tf", "/{robot}/tf"], about)?;
        let pose_topic = Pattern::odometry_topic(parameters)?;
        let about = "Each robot's frame on TF, such as {robot}/base_link. If set, it replaces odometry_topic";
        let pose_frame = frame_name(printable(&parameters.text("pose_frame", "", about)?));
        Ok(Self {
            tf_topics,
            pose_topic,
            pose_frame: (!pose_frame.is_empty()).then_some(Pattern(pose_frame)),
            fixes: FixReader {
                datum: read_datum(parameters)?.map(|datum| (datum, frame.clone())),
                requires_datum: false,
            },
            tracker: TrackerSettings {
                frame,
                is_frame_given: parameters.is_given("frame"),
                origins: read_origins(parameters, &robots)?,
                timeout,
                forget_after,
            },
            robots,
        })
    }
}

fn read_datum(parameters: &mut Parameters) -> Result<Option<Datum>> {
    let about =
        "Latitude, longitude and altitude of the common frame's origin, for satellite fixes";
    let place = match parameters.numbers("datum", about)?[..] {
        [] => return Ok(None),
        [latitude, longitude, altitude] => Geodetic {
            latitude,
            longitude,
            altitude,
        },
        _ => bail!("parameter `datum` needs three numbers: latitude, longitude and altitude"),
    };
    ensure!(
        place.is_valid(),
        "parameter `datum` is no place on Earth: give the latitude first, in degrees"
    );
    Ok(Some(Datum(place)))
}

fn read_origins(
    parameters: &mut Parameters,
    robots: &[String],
) -> Result<BTreeMap<String, Isometry3<f64>>> {
    let mut origins = BTreeMap::new();
    for robot in members(parameters, "origins", robots)? {
        let name = format!("origins.{robot}");
        let about = "x, y, z and yaw of this robot's odometry frame in the common one";
        let numbers = parameters.numbers(&name, about)?;
        if !numbers.is_empty() {
            let origin = origin(&numbers).map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
            origins.insert(robot, origin);
        }
    }
    Ok(origins)
}
