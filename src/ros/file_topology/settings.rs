//! The parameters of `file_topology`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use clap::ValueEnum;

use crate::files::{Format, ReadOptions};
use crate::network::Model;
use crate::ros::runtime::Parameters;

const DETECT_FORMAT: &str = "auto";

pub(super) struct Settings {
    pub(super) file: PathBuf,
    pub(super) period: Duration,
    pub(super) options: ReadOptions,
}

impl Settings {
    pub(super) fn read(parameters: &mut Parameters) -> Result<Self> {
        let file = parameters
            .declare("file", String::new(), "The network file to publish")
            .read_only()
            .get()?;
        ensure!(
            !file.is_empty(),
            "parameter `file` is required: add --ros-args -p file:=network.yaml"
        );
        let period = parameters
            .declare(
                "period",
                Duration::from_millis(200),
                "Seconds between repeats of the reports",
            )
            .within(0.1, 60.0)
            .get()?;
        Ok(Self {
            file: file.into(),
            period,
            options: read_options(parameters)?,
        })
    }
}

/// The flags of `leader-select`, so that both read a file alike.
fn read_options(parameters: &mut Parameters) -> Result<ReadOptions> {
    let mut flag = |name, description| parameters.declare(name, false, description).get();
    Ok(ReadOptions {
        undirected: flag("undirected", "Read every link both ways")?,
        reverse: flag("reverse", "Turn every link around")?,
        no_header: flag("no_header", "The first row of an edge list is a link")?,
        header: flag("header", "Skip the first row of a table")?,
        decimal_comma: flag("decimal_comma", "A comma in a number is the decimal mark")?,
        format: format(parameters)?,
        range: parameters
            .declare(
                "range",
                0.0,
                "Metres within which positions are linked; 0 for a file of links",
            )
            .get()
            .map(|range: f64| (range != 0.0).then_some(range))?,
        encoding: parameters
            .declare(
                "encoding",
                String::new(),
                "Such as windows-1251; empty detects it",
            )
            .get()
            .map(|name| (!name.is_empty()).then_some(name))?,
        columns: parameters
            .declare(
                "columns",
                Vec::new(),
                "An edge list's from, to and weight columns",
            )
            .get()?,
        zero_tolerance: zero_tolerance(parameters)?,
    })
}

fn format(parameters: &mut Parameters) -> Result<Option<Format>> {
    let formats = Format::value_variants().iter();
    let formats: Vec<_> = formats.filter_map(Format::to_possible_value).collect();
    let mut names = vec![DETECT_FORMAT];
    names.extend(formats.iter().map(|format| format.get_name()));
    let name = parameters
        .choice("format", DETECT_FORMAT, &names, "The kind of file")
        .get()?;
    Ok(Format::from_str(name, false).ok())
}

/// `None` at the default, which leaves the choice to the file.
fn zero_tolerance(parameters: &mut Parameters) -> Result<Option<f64>> {
    let model = Model::default();
    let default = model.zero_tolerance();
    let tolerance = parameters
        .declare("zero_tolerance", default, "A smaller coefficient is absent")
        .read_only()
        .get()?;
    model
        .with_zero_tolerance(tolerance)
        .map_err(|error| anyhow!("parameter `zero_tolerance`: {error}"))?;
    Ok((tolerance != default).then_some(tolerance))
}
