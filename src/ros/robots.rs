//! How the formation's nodes name robots and their topics.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, bail, ensure};
use nalgebra::Vector2;
use r2r::QosProfile;

use super::runtime::Parameters;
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
#[derive(Clone, Debug)]
pub struct Pattern(String);

impl Pattern {
    pub fn new(text: String) -> Self {
        Self(text)
    }

    /// Reads the parameter `odometry_topic`.
    pub fn odometry(parameters: &mut Parameters) -> Result<Self> {
        let about = "Each robot's pose topic, with {robot} for its id";
        Self::read(
            parameters,
            "odometry_topic",
            "/model/{robot}/odometry",
            about,
        )
    }

    /// Reads the parameter `command_topic`.
    pub fn command(parameters: &mut Parameters) -> Result<Self> {
        let about = "Each robot's Twist or TwistStamped topic, with {robot} for its id";
        Self::read(parameters, "command_topic", "/model/{robot}/cmd_vel", about)
    }

    fn read(parameters: &mut Parameters, name: &str, default: &str, about: &str) -> Result<Self> {
        let text = parameters
            .declare(name, default.to_owned(), about)
            .read_only()
            .get()?;
        ensure!(
            text.matches(PLACEHOLDER).count() == 1,
            "parameter `{name}` must have {PLACEHOLDER} in it once, not {text:?}"
        );
        Ok(Self(text))
    }

    /// Whether each robot has another name.
    pub fn is_per_robot(&self) -> bool {
        self.0.contains(PLACEHOLDER)
    }

    /// The pattern that its topics have once `resolve` has added the namespace.
    pub fn resolved(&self, resolve: impl Fn(&str) -> Result<String>) -> Result<Self> {
        // Braces are not valid in a name.
        const STAND_IN: &str = "ROBOT_ID";
        Ok(Self(
            resolve(&self.fill(STAND_IN))?.replace(STAND_IN, PLACEHOLDER),
        ))
    }

    /// That robot's name.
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

impl std::fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Reads the parameters `drive` and `command_frame`.
pub fn read_drive(parameters: &mut Parameters) -> Result<Drive> {
    let about =
        "Whether the robots can move in any direction, or only forwards, backwards and by turning";
    let drive = parameters.choice("drive", "holonomic", &["holonomic", "differential"], about);
    let drive = drive.read_only().get()?;
    let about =
        "Commands are in the robot's body frame, or in the fixed frame in which it gives its pose";
    let frame = parameters.choice("command_frame", "body", &["body", "world"], about);
    match (drive, frame.read_only().get()?) {
        ("holonomic", "body") => Ok(Drive::Body),
        ("holonomic", _) => Ok(Drive::World),
        (_, "body") => Ok(Drive::Differential),
        _ => bail!("parameter `command_frame` must be body for a differential drive"),
    }
}

/// Reads the parameter `robots`, which may be empty.
pub fn read_robots(parameters: &mut Parameters, about: &str) -> Result<Vec<String>> {
    let robots: Vec<String> = parameters
        .declare("robots", Vec::new(), about)
        .read_only()
        .get()?;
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
pub fn read_places(
    parameters: &mut Parameters,
    name: &str,
    changeable: bool,
) -> Result<Vec<(String, Vector2<f64>)>> {
    let robots = read_robots(parameters, "The robots' ids")?;
    ensure!(
        !robots.is_empty(),
        "parameter `robots` must name the robots, as in [r1, r2]"
    );
    let spacing = parameters.declare("spacing", 1.0, "Metres between places on the default grid");
    let mut spacing = spacing.within(0.01, 1000.0);
    if !changeable {
        spacing = spacing.read_only();
    }
    let spacing = spacing.get()?;
    let about = "x and y of each robot in metres, in the order of `robots`. Empty for a grid";
    let mut numbers = parameters.declare(name, Vec::<f64>::new(), about);
    if !changeable {
        numbers = numbers.read_only();
    }
    let places = places(&numbers.get()?, robots.len(), spacing)
        .map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
    Ok(robots.into_iter().zip(places).collect())
}

/// The robots that have a parameter `group.ID`: all of `robots`, or with none, those given one.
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
