//! The parameters that say where poses come from. None of them can change in flight.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use nalgebra::Isometry3;

use super::messages::frame_name;
use crate::formation::{Datum, Geodetic, TrackerSettings, origin};
use crate::ros::robots::{Pattern, members};
use crate::ros::runtime::Parameters;
use crate::text::printable;

pub struct OdometrySettings {
    pub(super) robots: Vec<String>,
    pub(super) source: Source,
    pub(super) tf_topics: Vec<Pattern>,
    pub(super) datum: DatumRule,
    pub(super) tracker: TrackerSettings,
}

pub enum Source {
    /// Each robot publishes its pose on a topic.
    Topics(Pattern),
    /// Each robot is a frame on TF.
    Frame(Pattern),
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Topics(topics) => write!(formatter, "{topics}"),
            Self::Frame(frame) => write!(formatter, "TF, as frame {frame}"),
        }
    }
}

/// Where the origin for satellite fixes comes from.
#[derive(PartialEq)]
pub(super) enum DatumRule {
    /// With the name of its frame.
    Known(Datum, String),
    FirstFix,
    /// None was given, and a fix is refused.
    Missing,
}

impl OdometrySettings {
    /// With no `robots`, they will be found from their topics or frames.
    pub fn read(
        parameters: &mut Parameters,
        robots: Vec<String>,
        timeout: Duration,
    ) -> Result<Self> {
        let about = "Seconds for which a pose or a transform stays fresh";
        let timeout = parameters.declare("odometry_timeout", timeout, about);
        let timeout = timeout.within(0.01, 3600.0).read_only().get()?;
        let about = "Seconds after which a robot that is silent on TF has gone. Until then nothing is claimed";
        let forget_after = parameters.declare("forget_after", Duration::from_secs(10), about);
        let forget_after = forget_after.within(0.0, 1e6).read_only().get()?;
        let about = "The common frame. Setting it promises that it is one frame for all robots";
        let frame = parameters.declare("frame", "world".to_owned(), about);
        let frame = frame_name(printable(&frame.read_only().get()?));
        let about =
            "The TF topics. One with {robot} holds that robot's own tree. Each has a _static twin";
        let tf_topics = vec!["/tf".to_owned(), "/{robot}/tf".to_owned()];
        let tf_topics = parameters
            .declare("tf_topics", tf_topics, about)
            .read_only()
            .get()?;
        Ok(Self {
            source: read_source(parameters)?,
            tf_topics: tf_topics.into_iter().map(Pattern::new).collect(),
            datum: read_datum(parameters, &frame)?,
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

    /// Refuses satellite fixes unless `datum` is given. Links are the same from any origin, but a goal is not.
    pub fn requiring_datum(mut self) -> Self {
        if self.datum == DatumRule::FirstFix {
            self.datum = DatumRule::Missing;
        }
        self
    }
}

fn read_source(parameters: &mut Parameters) -> Result<Source> {
    let topics = Pattern::odometry(parameters)?;
    let about =
        "Each robot's frame on TF, such as {robot}/base_link. If set, it replaces odometry_topic";
    let frame = parameters.declare("pose_frame", String::new(), about);
    Ok(match frame_name(printable(&frame.read_only().get()?)) {
        frame if frame.is_empty() => Source::Topics(topics),
        frame => Source::Frame(Pattern::new(frame)),
    })
}

fn read_datum(parameters: &mut Parameters, frame: &str) -> Result<DatumRule> {
    let about =
        "Latitude, longitude and altitude of the common frame's origin, for satellite fixes";
    let numbers = parameters.declare("datum", Vec::<f64>::new(), about);
    let (latitude, longitude, altitude) = match numbers.read_only().get()?[..] {
        [] => return Ok(DatumRule::FirstFix),
        [latitude, longitude, altitude] => (latitude, longitude, altitude),
        _ => bail!("parameter `datum` needs three numbers: latitude, longitude and altitude"),
    };
    let place = Geodetic {
        latitude,
        longitude,
        altitude,
    };
    ensure!(
        place.is_valid(),
        "parameter `datum` is no place on Earth: give the latitude first, in degrees"
    );
    Ok(DatumRule::Known(Datum(place), frame.into()))
}

fn read_origins(
    parameters: &mut Parameters,
    robots: &[String],
) -> Result<BTreeMap<String, Isometry3<f64>>> {
    let mut origins = BTreeMap::new();
    for robot in members(parameters, "origins", robots)? {
        let name = format!("origins.{robot}");
        let about = "x, y, z and yaw of this robot's odometry frame in the common one";
        let numbers = parameters
            .declare(&name, Vec::<f64>::new(), about)
            .read_only()
            .get()?;
        if !numbers.is_empty() {
            let origin = origin(&numbers).map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
            origins.insert(robot, origin);
        }
    }
    Ok(origins)
}
