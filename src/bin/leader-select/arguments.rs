//! The command line, and its help.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueHint};
use clap_complete::Shell;
use leader_selection::analysis::Guarantee;
use leader_selection::files::{Format, ReadOptions};
use leader_selection::network::{Model, UnknownChoice};
use leader_selection::selection::{Algorithm, Options, Reduce};

use crate::output::has_extension;

const EXAMPLES: &str = "\
Examples:
  leader-select select fleet.yaml
  leader-select check fleet.yaml --leaders r1,r4
  leader-select tradeoff fleet.yaml

Exit codes: 0 if the guarantee and any budget are met, 1 if not, 2 for bad input.
docs/glossary.md, in the package's source, explains the terms.";

const SELECT_EXAMPLES: &str = "\
Examples:
  leader-select select fleet.yaml --draw fleet.svg
  leader-select select links.csv --undirected --reduce minimum --time-limit 10
  leader-select select links.csv --guarantee symmetry --reduce none --algorithm gwls
  leader-select select fleet.yaml --max-leaders 5 --save plan.yaml
  cat links.csv | leader-select select - --json

Ctrl-C prints the best set so far. docs/glossary.md explains the terms.";

const CHECK_EXAMPLES: &str = "\
Examples:
  leader-select check fleet.yaml --leaders r1,r4
  leader-select check links.csv --undirected --leaders 7,12 --guarantee nominal --json

docs/glossary.md explains the terms.";

const TRADEOFF_EXAMPLES: &str = "\
Examples:
  leader-select tradeoff fleet.yaml --draw curve.svg
  leader-select tradeoff links.csv --undirected --json

docs/budget.md leads from here to a flying budget, and docs/glossary.md explains the terms.";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(leader-select completions bash)
  leader-select completions fish > ~/.config/fish/completions/leader-select.fish";

/// Chooses the leaders of a robot formation, and proves that they can steer it
#[derive(Parser)]
#[command(name = "leader-select", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Choose leaders, and say why each one leads
    #[command(after_help = SELECT_EXAMPLES)]
    Select(Select),
    /// Test your own leaders, and say what would fix them
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Show how many links each leader budget costs, and how fast the fleet then settles
    #[command(after_help = TRADEOFF_EXAMPLES)]
    Tradeoff(Tradeoff),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Select {
    /// How to pick a leader while robots look alike
    #[arg(long, default_value_t, value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    algorithm: Algorithm,
    /// Keep every leader added, drop the redundant ones, or search for the smallest set
    #[arg(long, default_value_t, value_parser = one_of(Reduce::ALL, Reduce::name))]
    reduce: Reduce,
    /// When --reduce minimum settles for its best set
    #[arg(long, value_name = "SECONDS", default_value = "60")]
    #[arg(value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Duration,
    /// Use at most this many leaders, and say which links the robots must ignore for that
    #[arg(long, value_name = "K", value_parser = budget, allow_negative_numbers = true)]
    pub max_leaders: Option<usize>,
    /// Write the network that was proven, without the ignored links, to a .yaml file
    #[arg(long, value_name = "PLAN", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = |name: &str| file_to_write(name, &["yaml", "yml"]))]
    pub save: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Check {
    /// The leaders, separated by commas. May be repeated
    #[arg(long, value_name = "IDS", required = true)]
    #[arg(allow_negative_numbers = true)]
    pub leaders: Vec<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Tradeoff {
    /// Print one JSON object, with the plan for each budget
    #[arg(long)]
    pub json: bool,
    /// Draw the curve in an .svg file
    #[arg(long, value_name = "CURVE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = |name: &str| file_to_write(name, &["svg"]))]
    pub draw: Option<PathBuf>,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Args)]
pub struct Common {
    /// What the leaders must achieve: no two robots look alike (symmetry, which proves nothing),
    /// steering with the given link weights (nominal), or with any link weights (strong)
    #[arg(long, default_value_t, value_parser = one_of(Guarantee::ALL, Guarantee::name))]
    pub guarantee: Guarantee,
    /// Leave out no part of the explanation to save time
    #[arg(long)]
    pub thorough: bool,
    /// Print one JSON object, with every list in full
    #[arg(long)]
    pub json: bool,
    /// Draw the network and its leaders in an .svg or .dot file
    #[arg(long, value_name = "PICTURE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = |name: &str| file_to_write(name, &["svg", "dot", "gv"]))]
    pub draw: Option<PathBuf>,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the file")]
pub struct Source {
    /// The network: YAML, JSON, GraphML, an edge list, a matrix or positions. - is standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    pub file: PathBuf,
    /// Read every link both ways
    #[arg(long)]
    undirected: bool,
    /// Turn every link around, for a file in which `from` follows `to`
    #[arg(long)]
    reverse: bool,
    /// The kind of file, if its extension and appearance mislead
    #[arg(long)]
    format: Option<Format>,
    /// The encoding of a file with no byte-order mark, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The columns of an edge list, by name or by number from 1
    #[arg(long, value_name = "FROM,TO[,WEIGHT]", value_delimiter = ',')]
    columns: Vec<String>,
    /// The first row of an edge list is a link
    #[arg(long)]
    no_header: bool,
    /// The first row of a table is a header or a count, and is skipped
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The table holds positions: robots within this distance hear each other
    #[arg(long, value_name = "METRES", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["format", "columns"])]
    range: Option<f64>,
    /// 1,234 in a table is a little over one
    #[arg(long)]
    decimal_comma: bool,
    /// A smaller coefficient is absent [default: 1e-9]
    #[arg(long, value_name = "NUMBER")]
    #[arg(value_parser = tolerance, allow_negative_numbers = true)]
    zero_tolerance: Option<f64>,
}

impl Select {
    pub fn options(&self) -> Options {
        Options::default()
            .with_algorithm(self.algorithm)
            .with_guarantee(self.common.guarantee)
            .with_reduce(self.reduce)
            .with_time_limit(self.time_limit)
    }
}

impl Source {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.undirected = self.undirected;
        options.reverse = self.reverse;
        options.format = self.format;
        options.encoding.clone_from(&self.encoding);
        options.columns.clone_from(&self.columns);
        options.no_header = self.no_header;
        options.header = self.header;
        options.range = self.range;
        options.decimal_comma = self.decimal_comma;
        options.zero_tolerance = self.zero_tolerance;
        options
    }
}

/// Lets clap list, complete and suggest the spellings of one of the library's choices.
fn one_of<T>(choices: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = UnknownChoice> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(|word| word.parse::<T>())
}

/// Checks the name of a file that will be written. A mistake then shows before a long search.
fn file_to_write(name: &str, extensions: &[&str]) -> Result<PathBuf, String> {
    let path = PathBuf::from(name);
    if !extensions.iter().any(|wanted| has_extension(&path, wanted)) {
        let mut choices = extensions.join(", .");
        if let Some(last) = choices.rfind(',') {
            choices.replace_range(last..=last, " or");
        }
        return Err(format!("the name must end in .{choices}"));
    }
    match path.parent() {
        Some(folder) if !folder.join(".").is_dir() => Err("there is no such folder".to_owned()),
        _ => Ok(path),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, zero or more"),
    }
}

fn budget(text: &str) -> Result<usize, &'static str> {
    let leaders = text.parse().ok().filter(|&leaders| leaders > 0);
    leaders.ok_or("expected a number of leaders, 1 or more")
}

fn tolerance(text: &str) -> Result<f64, Box<dyn std::error::Error + Send + Sync>> {
    let model = Model::default().with_zero_tolerance(text.parse()?)?;
    Ok(model.zero_tolerance())
}
