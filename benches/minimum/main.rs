//! Measures `--reduce minimum`. docs/minimum.md has the commands and their results.

#[path = "../../tests/support/mod.rs"]
mod support;

mod cases;
mod generated;
mod zftools;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Parser, Subcommand};
use leader_selection::analysis::Guarantee;
use leader_selection::network::Network;
use leader_selection::selection::{Options, Reduce, Selection, select};

use cases::Case;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Graphs that zftools solves sooner say little about either search.
const SLOW_FOR_ZFTOOLS: f64 = 0.1;

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    /// Seconds for each graph
    #[arg(long, global = true, default_value_t = 30.0)]
    time_limit: f64,
    /// Run only the graphs whose name contains one of these
    #[arg(long, global = true, value_delimiter = ',')]
    only: Vec<String>,
    /// Rename the robots at random, from this seed
    #[arg(long, global = true, value_name = "SEED")]
    relabel: Option<u64>,
    /// `cargo bench` passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Benchmark {
    /// Prove the minima that FOLDER/minimum.tsv lists
    Known { folder: PathBuf },
    /// Time the same graphs side by side with zftools, which PYTHON can import
    Zftools { folder: PathBuf, python: PathBuf },
    /// Try generated networks of many families (the default)
    Families {
        #[arg(long, default_value_t)]
        guarantee: Guarantee,
        /// Another seed gives other networks of the random families
        #[arg(long, default_value_t)]
        seed: u64,
    },
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let options = Options::default()
        .with_reduce(Reduce::Minimum)
        .with_time_limit(Duration::try_from_secs_f64(arguments.time_limit)?);
    let chosen = |cases| cases::choose(cases, &arguments.only, arguments.relabel);
    match &arguments.benchmark {
        Some(Benchmark::Known { folder }) => prove(&chosen(cases::read(folder)?)?, &options),
        Some(Benchmark::Zftools { folder, python }) => {
            race(&chosen(cases::read(folder)?)?, &options, python)
        }
        Some(Benchmark::Families { guarantee, seed }) => prove(
            &chosen(generated::cases(*seed))?,
            &options.with_guarantee(*guarantee),
        ),
        None => prove(&chosen(generated::cases(0))?, &options),
    }
}

fn prove(cases: &[Case], options: &Options) -> Result<()> {
    println!("| graph | robots | `minimal` | its bound | `minimum` | lower bound | seconds |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let mut proven = 0;
    for case in cases {
        let network = case.sketch.network();
        let minimal = select(&network, &options.with_reduce(Reduce::Minimal))?;
        let (minimum, seconds) = timed(&network, options)?;
        println!(
            "| {} | {} | {} | {} | {} | {} | {seconds:.3} |",
            case.name,
            network.robot_count(),
            minimal.leaders.len(),
            minimal.lower_bound,
            minimum.leaders.len(),
            minimum.lower_bound,
        );
        case.check(&minimal, case.known)?;
        case.check(&minimum, case.known)?;
        proven += usize::from(minimum.proven_minimum);
    }
    println!("\nproven: {proven} of {}", cases.len());
    Ok(())
}

fn race(cases: &[Case], options: &Options, python: &Path) -> Result<()> {
    println!("| graph | leaders | lower bound | seconds | zftools | ratio |");
    println!("| --- | --- | --- | --- | --- | --- |");
    let mut ratios = Vec::new();
    for case in cases {
        let answer = zftools::solve(python, &case.sketch, options.time_limit)?;
        let (selection, ours) = timed(&case.sketch.network(), options)?;
        case.check(&selection, answer.map(|answer| answer.size))?;
        let theirs = answer.map_or(options.time_limit.as_secs_f64(), |answer| answer.seconds);
        println!(
            "| {} | {} | {} | {ours:.3} | {theirs:.3}{} | {:.1} |",
            case.name,
            selection.leaders.len(),
            selection.lower_bound,
            if answer.is_none() { ", stopped" } else { "" },
            theirs / ours,
        );
        ratios.extend((theirs > SLOW_FOR_ZFTOOLS).then_some(theirs / ours));
    }
    let count = ratios.len();
    println!("\ngraphs that take zftools over {SLOW_FOR_ZFTOOLS} s: {count}");
    if count > 0 {
        let mean_logarithm = ratios.into_iter().map(f64::ln).sum::<f64>() / count as f64;
        println!(
            "geometric mean of their ratios: {:.1}",
            mean_logarithm.exp()
        );
    }
    Ok(())
}

/// The whole selection, with the minimal set that the search starts from.
fn timed(network: &Network, options: &Options) -> Result<(Selection, f64)> {
    let start = Instant::now();
    let selection = select(network, options)?;
    Ok((selection, start.elapsed().as_secs_f64()))
}
