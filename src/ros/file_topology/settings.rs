//! The parameters of `file_topology`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use clap::ValueEnum;

use crate::files::{Format, ReadOptions};
use crate::network::Model;
use crate::ros::runtime::Parameters;

const DEFAULT_PERIOD: Duration = Duration::from_millis(200);

pub(super) struct Settings {
    pub(super) file: PathBuf,
    pub(super) period: Duration,
    pub(super) options: ReadOptions,
}

impl Settings {
    pub(super) fn read(parameters: &mut Parameters) -> Result<Self> {
        let file = parameters.read_only(|it| it.text("file", "", "The network file to publish"))?;
        ensure!(
            !file.is_empty(),
            "parameter `file` is required: add --ros-args -p file:=network.yaml"
        );
        let about = "Seconds between repeats of the reports";
        Ok(Self {
            file: file.into(),
            period: parameters.seconds("period", DEFAULT_PERIOD, 0.1..=60.0, about)?,
            options: read_options(parameters)?,
        })
    }
}

/// The flags of `leader-select`, so that both read a file alike.
fn read_options(parameters: &mut Parameters) -> Result<ReadOptions> {
    let mut flag = |name, about| parameters.flag(name, false, about);
    let mut options = ReadOptions {
        undirected: flag("undirected", "Read every link both ways")?,
        reverse: flag("reverse", "Turn every link around")?,
        no_header: flag("no_header", "The first row of an edge list is a link")?,
        header: flag("header", "Skip the first row of a table")?,
        decimal_comma: flag("decimal_comma", "A comma in a number is the decimal mark")?,
        format: format(parameters)?,
        ..ReadOptions::default()
    };
    let about = "Metres within which positions are linked; 0 for a file of links";
    options.range = Some(parameters.any_number("range", 0.0, about)?).filter(|&it| it != 0.0);
    let about = "Such as windows-1251; empty detects it";
    options.encoding = Some(parameters.text("encoding", "", about)?).filter(|it| !it.is_empty());
    let about = "An edge list's from, to and weight columns";
    options.columns = parameters.texts("columns", &[], about)?;
    options.zero_tolerance = parameters.read_only(zero_tolerance)?;
    Ok(options)
}

fn format(parameters: &mut Parameters) -> Result<Option<Format>> {
    let formats = Format::value_variants().iter();
    let formats: Vec<_> = formats.filter_map(Format::to_possible_value).collect();
    let mut names = vec!["auto"];
    names.extend(formats.iter().map(|format| format.get_name()));
    let name = parameters.choice("format", "auto", &names, "The kind of file")?;
    Ok(Format::from_str(name, false).ok())
}

/// `None` at the default, which leaves the choice to the file.
fn zero_tolerance(parameters: &mut Parameters) -> Result<Option<f64>> {
    let model = Model::default();
    let (default, about) = (model.zero_tolerance(), "A smaller coefficient is absent");
    let tolerance = parameters.any_number("zero_tolerance", default, about)?;
    (model.with_zero_tolerance(tolerance))
        .map_err(|error| anyhow!("parameter `zero_tolerance`: {error}"))?;
    Ok((tolerance != default).then_some(tolerance))
}
