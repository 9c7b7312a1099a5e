//! What the formation's nodes share: the names of robots and their topics, and common parameters.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use nalgebra::Vector2;
use r2r::QosProfile;

use super::runtime::{Graph, Parameters};
use crate::formation::{Drive, places};
use crate::network::{natural_order, validate_id};
use crate::text::list;

/// The limit for these nodes, which have a topic or two per robot and compare every pair.
pub const MAX_ROBOTS: usize = 1000;

/// The fixed frame of config/formation.rviz, which `range_topology` attaches to the common frame.
/// RViz draws nothing until its fixed frame is on TF, and the common frame's name is not known in advance.
pub const VIEW_FRAME: &str = "fleet_view";

const PLACEHOLDER: &str = "{robot}";
const MAX_LISTED: usize = 12;

/// For subscriptions to a topic on which every robot publishes. Best effort hears both kinds of publisher.
pub const FLEET_QOS: QosProfile = QosProfile::default().keep_last(MAX_ROBOTS).best_effort();

/// The name of a topic or a frame, in which `{robot}` stands for a robot's id.
pub struct Pattern(pub String);

impl Pattern {
    pub fn odometry_topic(parameters: &mut Parameters) -> Result<Self> {
        let about = "Each robot's pose topic, with {robot} for its id";
        let default = "/model/{robot}/odometry";
        Self::read(parameters, "odometry_topic", default, about)
    }

    pub fn command_topic(parameters: &mut Parameters) -> Result<Self> {
        let about = "Each robot's Twist or TwistStamped topic, with {robot} for its id";
        Self::read(parameters, "command_topic", "/model/{robot}/cmd_vel", about)
    }

    fn read(parameters: &mut Parameters, name: &str, default: &str, about: &str) -> Result<Self> {
        let text = parameters.read_only(|it| it.text(name, default, about))?;
        ensure!(
            text.matches(PLACEHOLDER).count() == 1,
            "parameter `{name}` must have {PLACEHOLDER} in it once, not {text:?}"
        );
        Ok(Self(text))
    }

    pub fn is_per_robot(&self) -> bool {
        self.0.contains(PLACEHOLDER)
    }

    /// The pattern of the topics' names on the graph, with the node's namespace.
    pub fn resolved(&self, graph: &Graph) -> Result<Self> {
        // ROS refuses to resolve a name with braces.
        const STAND_IN: &str = "ROBOT_ID";
        let resolved = graph.resolve_topic(&self.fill(STAND_IN))?;
        Ok(Self(resolved.replace(STAND_IN, PLACEHOLDER)))
    }

    pub fn fill(&self, robot: &str) -> String {
        self.0.replace(PLACEHOLDER, robot)
    }

    /// The robot whose name this is.
    pub fn robot<'a>(&self, name: &'a str) -> Option<&'a str> {
        let (before, after) = self.0.split_once(PLACEHOLDER)?;
        let robot = name.strip_prefix(before)?.strip_suffix(after)?;
        (!robot.contains('/') && validate_id(robot).is_ok()).then_some(robot)
    }
}

/// Reads the parameters `drive` and `command_frame`.
pub fn read_drive(parameters: &mut Parameters) -> Result<Drive> {
    let about =
        "Whether the robots can move in any direction, or only forwards, backwards and by turning";
    let drives = ["holonomic", "differential"];
    let drive = parameters.read_only(|it| it.choice("drive", "holonomic", &drives, about))?;
    let about =
        "Commands are in the robot's body frame, or in the fixed frame in which it gives its pose";
    let frames = ["body", "world"];
    let frame = parameters.read_only(|it| it.choice("command_frame", "body", &frames, about))?;
    match (drive, frame) {
        ("holonomic", "body") => Ok(Drive::Body),
        ("holonomic", _) => Ok(Drive::World),
        (_, "body") => Ok(Drive::Differential),
        _ => bail!("parameter `command_frame` must be body for a differential drive"),
    }
}

/// Reads the parameter `robots`, which may be empty.
pub fn read_robots(parameters: &mut Parameters, about: &str) -> Result<Vec<String>> {
    let robots = parameters.read_only(|it| it.texts("robots", &[], about))?;
    ensure!(
        robots.len() <= MAX_ROBOTS,
        "parameter `robots` has more than {MAX_ROBOTS} ids"
    );
    let mut seen = BTreeSet::new();
    for robot in &robots {
        validate_id(robot).context("parameter `robots` has a bad id")?;
        ensure!(seen.insert(robot), "parameter `robots` has {robot} twice");
    }
    Ok(robots)
}

/// Reads `robots`, and the place of each from the parameter `name` or else from `spacing`.
pub fn read_places(parameters: &mut Parameters, name: &str) -> Result<Vec<(String, Vector2<f64>)>> {
    let robots = read_robots(parameters, "The robots' ids")?;
    ensure!(
        !robots.is_empty(),
        "parameter `robots` must name the robots, as in [r1, r2]"
    );
    let about = "Metres between places on the default grid";
    let spacing = parameters.number("spacing", 1.0, 0.01..=1000.0, about)?;
    let about = "x and y of each robot in metres, in the order of `robots`. Empty for a grid";
    let places = places(&parameters.numbers(name, about)?, robots.len(), spacing)
        .map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
    Ok(robots.into_iter().zip(places).collect())
}

/// Reads the parameter `rate`, in hertz, and returns the period.
pub fn read_period(
    parameters: &mut Parameters,
    default: f64,
    range: RangeInclusive<f64>,
    about: &str,
) -> Result<Duration> {
    let rate = parameters.read_only(|it| it.number("rate", default, range, about))?;
    Ok(Duration::from_secs_f64(rate.recip()))
}

/// The robots for which to declare a parameter `group.ID`: all of `robots`. If that is empty, those
/// for which the user gave one.
pub fn members(parameters: &Parameters, group: &str, robots: &[String]) -> Result<Vec<String>> {
    if parameters.is_given(group) {
        bail!("parameter `{group}` is set robot by robot, as in `{group}.r1`");
    }
    let given = parameters.given_under(&format!("{group}."));
    if robots.is_empty() {
        return Ok(given);
    }
    if let Some(unknown) = given.iter().find(|robot| !robots.contains(robot)) {
        bail!("parameter `{group}.{unknown}` is for a robot that is not in `robots`");
    }
    Ok(robots.to_vec())
}

/// A list of robots that fits on a line of diagnostics.
pub fn listing<'a>(robots: impl IntoIterator<Item = &'a String>) -> String {
    let mut robots: Vec<&str> = robots.into_iter().map(String::as_str).collect();
    robots.sort_by(|a, b| natural_order(a, b));
    list(robots, MAX_LISTED)
}
