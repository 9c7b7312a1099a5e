//! The selector's parameters.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::analysis::Guarantee;
use crate::files::read_model;
use crate::fleet::{MAX_ROBOTS, Settings};
use crate::network::{MAX_STATE_DIMENSION, Model};
use crate::ros::runtime::Parameters;
use crate::selection::{Algorithm, Options, Reduce};

const HOUR: f64 = 3600.0;
/// With a quarter of all packets lost, 15 in a row are too rare to end a robot's timeout of 3 s.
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
            parameters.choice("reliability", Reliability::BestEffort, &choices, about);
        Ok(Self {
            reliability: reliability.read_only().get()?,
            model: ModelParameters::read(parameters)?,
            heartbeat: parameters
                .declare(
                    "heartbeat",
                    HEARTBEAT,
                    "Seconds between repeats of the assignment and the plan",
                )
                .within(0.02, 60.0)
                .get()?,
            settings: read_settings(parameters)?,
        })
    }
}

impl ModelParameters {
    fn read(parameters: &mut Parameters) -> Result<Self> {
        let defaults = Model::default();
        Ok(Self {
            state_dimension: parameters
                .declare(
                    "state_dimension",
                    defaults.state_dimension(),
                    "The number of states of each robot, d",
                )
                .within(1.0, MAX_STATE_DIMENSION as f64)
                .read_only()
                .get()?,
            dynamics: parameters
                .declare(
                    "dynamics",
                    Vec::<f64>::new(),
                    "The d x d matrix A, row-major; empty is zero",
                )
                .read_only()
                .get()?,
            basis: parameters
                .declare(
                    "basis",
                    Vec::<f64>::new(),
                    "Linearly independent d x d matrices, flattened; empty is one per entry",
                )
                .read_only()
                .get()?,
            file: parameters
                .declare(
                    "model_file",
                    String::new(),
                    "A network file to take state_dimension, dynamics and basis from",
                )
                .read_only()
                .get()?,
            zero_tolerance: parameters
                .declare(
                    "zero_tolerance",
                    defaults.zero_tolerance(),
                    "A smaller coefficient counts as absent",
                )
                .within(0.0, 1.0)
                .read_only()
                .get()?,
        })
    }

    pub fn file(&self) -> Option<&str> {
        Some(self.file.as_str()).filter(|file| !file.is_empty())
    }

    pub fn load(&self) -> Result<Model> {
        let model = match self.file() {
            Some(file) => self.load_file(file)?,
            None => Model::new(
                self.state_dimension,
                given(&self.dynamics),
                given(&self.basis),
            )?,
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
        let agreements = [
            (
                "state_dimension",
                [1, model.state_dimension()].contains(&self.state_dimension),
            ),
            (
                "dynamics",
                given(&self.dynamics).is_none_or(|ours| ours == model.dynamics()),
            ),
            (
                "basis",
                given(&self.basis).is_none_or(|ours| Some(ours) == model.basis().as_deref()),
            ),
        ];
        for (name, agrees) in agreements {
            ensure!(
                agrees,
                "parameter `{name}` disagrees with `model_file`: give only one of them"
            );
        }
        Ok(model)
    }
}

fn given(numbers: &[f64]) -> Option<&[f64]> {
    Some(numbers).filter(|numbers| !numbers.is_empty())
}

fn read_settings(parameters: &mut Parameters) -> Result<Settings> {
    let defaults = Settings::default();
    let options = read_options(parameters, &defaults.options)?;
    let about = "The leader budget, which robots meet by ignoring links; 0 is none";
    let max_leaders = parameters.declare("max_leaders", defaults.max_leaders, about);
    let max_leaders = max_leaders.within(0.0, MAX_ROBOTS as f64).get()?;
    ensure!(
        max_leaders == 0 || options.guarantee == Guarantee::Strong,
        "parameter `max_leaders` needs `guarantee: strong`; set it to 0 to use {}",
        options.guarantee
    );
    Ok(Settings {
        options,
        max_leaders,
        robot_timeout: parameters
            .declare("robot_timeout", defaults.robot_timeout, "Seconds of silence before a robot is dropped; 0 is never")
            .within(0.0, HOUR)
            .get()?,
        settle_time: parameters
            .declare("settle_time", defaults.settle_time, "The longest wait after a change, in seconds, to gather the reports that belong to it")
            .within(0.0, 60.0)
            .get()?,
        startup_wait: parameters
            .declare("startup_wait", defaults.startup_wait, "Seconds from the first report to the first assignment")
            .within(0.0, 60.0)
            .get()?,
        keep_leaders: parameters
            .declare("keep_leaders", defaults.keep_leaders, "Start from the present leaders; false selects from scratch each time")
            .get()?,
        demote_after: parameters
            .declare("demote_after", defaults.demote_after, "Seconds for which a leader must be redundant before it is demoted")
            .within(0.0, HOUR)
            .get()?,
        switch_margin: parameters
            .declare("switch_margin", defaults.switch_margin, "Leaders that a selection from scratch must save, throughout demote_after, to replace the kept one")
            .within(0.0, MAX_ROBOTS as f64)
            .get()?,
    })
}

fn read_options(parameters: &mut Parameters, defaults: &Options) -> Result<Options> {
    Ok(Options {
        algorithm: parameters
            .choice(
                "algorithm",
                defaults.algorithm,
                Algorithm::ALL,
                "How symmetry is broken",
            )
            .get()?,
        guarantee: parameters
            .choice(
                "guarantee",
                defaults.guarantee,
                Guarantee::ALL,
                "What the leaders must be proven to achieve",
            )
            .get()?,
        reduce: parameters
            .choice(
                "reduce",
                defaults.reduce,
                Reduce::ALL,
                "How far the set is reduced",
            )
            .get()?,
        time_limit: parameters
            .declare(
                "time_limit",
                defaults.time_limit,
                "Seconds that the search for a minimum may take",
            )
            .within(0.0, HOUR)
            .get()?,
    })
}
