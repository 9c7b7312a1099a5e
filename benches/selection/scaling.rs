//! How the time grows when the network is ten times as large.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use leader_selection::selection::{Algorithm, Options, select};
use nix::sys::resource::{UsageWho, getrusage};

use crate::measure::{milliseconds, print_header, swarm, timed};
use crate::support::{families, papers_method};

const SWARMS: u64 = 5;
/// The two sizes take turns, so that a slow spell of the machine does not decide the ratio.
const ROUNDS: usize = 7;

pub fn run() {
    print_header(&["what", "robots", "time", "at ten times the robots", "ratio"]);
    // This comes first: a child's peak memory starts at its parent's.
    compare(
        "GWLS on a 4-ary tree, the whole command from CSV",
        10_000,
        |robots| {
            let file = write_tree(robots);
            timed(|| run_command(&file)).1
        },
    );
    let peak_kilobytes = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss();

    compare(
        "GWLS on a 4-ary tree, the selection alone",
        10_000,
        |robots| {
            let network = families::tree(robots, 4).network();
            timed(|| select(&network, &papers_method(Algorithm::Gwls))).1
        },
    );
    compare("defaults, mean of five swarms", 1000, |robots| {
        let networks = (0..SWARMS).map(|seed| swarm(robots, seed).network());
        let seconds = networks.map(|network| timed(|| select(&network, &Options::default())).1);
        seconds.sum::<f64>() / SWARMS as f64
    });
    println!(
        "\nThe command's peak memory: {} MB",
        peak_kilobytes * 1024 / 1_000_000
    );
}

fn compare(what: &str, robots: usize, seconds_for: impl Fn(usize) -> f64) {
    let mut rounds = [(); ROUNDS].map(|()| (seconds_for(robots), seconds_for(10 * robots)));
    rounds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    let (small, large) = rounds[ROUNDS / 2];
    let times = [small, large].map(milliseconds).join(" | ");
    println!("| {what} | {robots} | {times} | {:.1} |", large / small);
}

fn write_tree(robots: usize) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("tree_{robots}.csv"));
    let mut file = BufWriter::new(File::create(&path).unwrap());
    writeln!(file, "from,to").unwrap();
    (1..robots).for_each(|robot| writeln!(file, "r{},r{robot}", (robot - 1) / 4).unwrap());
    file.flush().unwrap();
    path
}

fn run_command(file: &Path) {
    let flags = "--undirected --algorithm gwls --guarantee symmetry --reduce none --json";
    let mut command = Command::new(env!("CARGO_BIN_EXE_leader-select"));
    command
        .arg("select")
        .arg(file)
        .args(flags.split(' '))
        .stdout(Stdio::null());
    assert!(command.status().unwrap().success());
}
