//! The selector's parameters.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use crate::analysis::Guarantee;
use crate::files::read_model;
use crate::fleet::{MAX_ROBOTS, Settings};
use crate::network::{MAX_STATE_DIMENSION, Model};
use crate::ros::runtime::Parameters;
use crate::selection::{Algorithm, Options, Reduce};

const HOUR: f64 = 3600.0;
/// A robot stops after 3 s without an assignment. At this period that takes 15 lost messages in a
/// row, which is very rare even when a quarter of all packets are lost.
const HEARTBEAT: Duration = Duration::from_millis(200);

/// The reliability of the subscriptions to reports and receipts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub(super) enum Reliability {
    BestEffort,
    Reliable,
}

pub(super) struct Configuration {
    pub model: ModelParameters,
    pub reliability: Reliability,
    pub heartbeat: Duration,
    pub settings: Settings,
}

/// An empty list or path stands for one that was not given.
pub(super) struct ModelParameters {
    state_dimension: usize,
    dynamics: Vec<f64>,
    basis: Vec<f64>,
    file: String,
    zero_tolerance: f64,
}

impl Configuration {
    pub fn read(parameters: &mut Parameters) -> Result<Self> {
        let choices = [Reliability::BestEffort, Reliability::Reliable];
        let about = "best_effort hears every publisher of reports; reliable loses nothing, but hears only reliable ones";
        let reliability =
            parameters.read_only(|it| it.choice("reliability", choices[0], &choices, about))?;
        let about = "Seconds between repeats of the assignment and the plan";
        Ok(Self {
            reliability,
            model: parameters.read_only(ModelParameters::read)?,
            heartbeat: parameters.seconds("heartbeat", HEARTBEAT, 0.02..=60.0, about)?,
            settings: read_settings(parameters)?,
        })
    }
}

impl ModelParameters {
    fn read(parameters: &mut Parameters) -> Result<Self> {
        let defaults = Model::default();
        let about = "The number of states of each robot, d";
        let (default, range) = (defaults.state_dimension(), 1..=MAX_STATE_DIMENSION);
        let state_dimension = parameters.count("state_dimension", default, range, about)?;
        let about = "The d x d matrix A, row-major; empty is zero";
        let dynamics = parameters.numbers("dynamics", about)?;
        let about = "Linearly independent d x d matrices, flattened; empty is one per entry";
        let basis = parameters.numbers("basis", about)?;
        let about = "A network file to take state_dimension, dynamics and basis from";
        let file = parameters.text("model_file", "", about)?;
        let about = "A smaller coefficient counts as absent";
        let default = defaults.zero_tolerance();
        Ok(Self {
            state_dimension,
            dynamics,
            basis,
            file,
            zero_tolerance: parameters.number("zero_tolerance", default, 0.0..=1.0, about)?,
        })
    }

    pub fn file(&self) -> Option<&str> {
        Some(self.file.as_str()).filter(|file| !file.is_empty())
    }

    pub fn load(&self) -> Result<Model> {
        let (dynamics, basis) = (given(&self.dynamics), given(&self.basis));
        let model = match self.file() {
            Some(file) => self.load_file(file)?,
            None => Model::new(self.state_dimension, dynamics, basis)?,
        };
        if self.zero_tolerance == Model::default().zero_tolerance() {
            // The file may state its own.
            return Ok(model);
        }
        Ok(model.with_zero_tolerance(self.zero_tolerance)?)
    }

    /// Refuses parameters that contradict the file, or the user could not tell which model is proven.
    fn load_file(&self, file: &str) -> Result<Model> {
        let model = read_model(Path::new(file)).context("parameter `model_file`")?;
        let name = if ![1, model.state_dimension()].contains(&self.state_dimension) {
            "state_dimension"
        } else if given(&self.dynamics).is_some_and(|ours| ours != model.dynamics()) {
            "dynamics"
        } else if given(&self.basis).is_some_and(|ours| Some(ours) != model.basis().as_deref()) {
            "basis"
        } else {
            return Ok(model);
        };
        bail!("parameter `{name}` disagrees with `model_file`: give only one of them")
    }
}

fn given(numbers: &[f64]) -> Option<&[f64]> {
    Some(numbers).filter(|numbers| !numbers.is_empty())
}

fn read_settings(parameters: &mut Parameters) -> Result<Settings> {
    // `it` starts with the defaults.
    let mut it = Settings::default();
    read_options(parameters, &mut it.options)?;
    let about = "The leader budget, which robots meet by ignoring links; 0 is none";
    it.max_leaders = parameters.count("max_leaders", it.max_leaders, 0..=MAX_ROBOTS, about)?;
    ensure!(
        it.max_leaders == 0 || it.options.guarantee == Guarantee::Strong,
        "parameter `max_leaders` needs `guarantee: strong`; set it to 0 to use {}",
        it.options.guarantee
    );
    let about = "Seconds of silence before a robot is dropped; 0 is never";
    it.robot_timeout = parameters.seconds("robot_timeout", it.robot_timeout, 0.0..=HOUR, about)?;
    let about =
        "The longest wait after a change, in seconds, to gather the reports that belong to it";
    it.settle_time = parameters.seconds("settle_time", it.settle_time, 0.0..=60.0, about)?;
    let about = "Seconds from the first report to the first assignment";
    it.startup_wait = parameters.seconds("startup_wait", it.startup_wait, 0.0..=60.0, about)?;
    let about = "Start from the present leaders; false selects from scratch each time";
    it.keep_leaders = parameters.flag("keep_leaders", it.keep_leaders, about)?;
    let about = "Seconds for which a leader must be redundant before it is demoted";
    it.demote_after = parameters.seconds("demote_after", it.demote_after, 0.0..=HOUR, about)?;
    let about = "Leaders that a selection from scratch must save, throughout demote_after, to replace the kept one";
    it.switch_margin =
        parameters.count("switch_margin", it.switch_margin, 0..=MAX_ROBOTS, about)?;
    Ok(it)
}

fn read_options(parameters: &mut Parameters, it: &mut Options) -> Result<()> {
    let about = "How symmetry is broken";
    it.algorithm = parameters.choice("algorithm", it.algorithm, Algorithm::ALL, about)?;
    let about = "What the leaders must be proven to achieve";
    it.guarantee = parameters.choice("guarantee", it.guarantee, Guarantee::ALL, about)?;
    it.reduce = parameters.choice(
        "reduce",
        it.reduce,
        Reduce::ALL,
        "How far the set is reduced",
    )?;
    let about = "Seconds that the search for a minimum may take";
    it.time_limit = parameters.seconds("time_limit", it.time_limit, 0.0..=HOUR, about)?;
    Ok(())
}
