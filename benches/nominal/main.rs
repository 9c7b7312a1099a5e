//! What `nominal` costs. docs/benchmarks.md has the figures.
//!
//!     cargo bench --bench nominal -- live
//!     cargo bench --bench nominal -- select|stop [PART OF A NAME]
//!     cargo bench --bench nominal -- solvers PYTHON_WITH_SCIPY

#[path = "../../tests/support/mod.rs"]
mod support;

mod networks;
mod solvers;
mod stop;

use std::process::ExitCode;
use std::time::Instant;

use leader_selection::analysis::{Guarantee, check};
use leader_selection::selection::{Options, extend, select};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use support::formations::Drones;

fn main() -> ExitCode {
    let arguments = std::env::args().skip(1).filter(|word| word != "--bench");
    let arguments: Vec<String> = arguments.collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["live"] => live(),
        ["select"] => selections(""),
        ["select", name] => selections(name),
        ["stop"] => stop::run(""),
        ["stop", name] => stop::run(name),
        ["solvers", python] => solvers::run(python),
        _ => {
            eprintln!("name one of live, select, stop, or solvers PYTHON_WITH_SCIPY");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

fn nominal() -> Options {
    Options::default().with_guarantee(Guarantee::Nominal)
}

/// The result, and the seconds of processor time over all threads.
fn cpu_timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let used = || {
        let usage = getrusage(UsageWho::RUSAGE_SELF).unwrap();
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
    };
    let before = used();
    (work(), used() - before)
}

fn print_header(columns: &str) {
    println!(
        "\n| {columns} |\n|{}",
        " --- |".repeat(columns.split('|').count())
    );
}

/// What the selector does with each new set of gains: it tests the present leaders.
fn live() {
    const STEPS: usize = 100;
    print_header("60 drones | leaders | proven | leaders added | CPU a step | over a selection");
    for (name, noise) in [("shared bearings", 0.0), ("own bearings", 0.02)] {
        let mut drones = Drones::new(60, 2);
        let first = drones.bearings(noise);
        let (selection, from_scratch) = cpu_timed(|| select(&first, &nominal()).unwrap());
        let (mut leaders, mut proven, mut seconds) = (selection.robots(), 0, 0.0);
        for _ in 0..STEPS {
            let network = drones.bearings(noise);
            let (kept, step) = cpu_timed(|| extend(&network, &nominal(), &leaders, &()).unwrap());
            proven += usize::from(kept.satisfied);
            seconds += step / STEPS as f64;
            leaders = kept.robots();
        }
        println!(
            "| {name} | {} | {proven} of {STEPS} | {} | {:.1} ms | {:.2} |",
            selection.leaders.len(),
            leaders.len() - selection.leaders.len(),
            seconds * 1e3,
            seconds / from_scratch
        );
    }
}

fn selections(name: &str) {
    print_header("network | states | leaders | selection | its CPU | CPU of `check` | margin");
    for (name, network) in networks::large(name) {
        let start = Instant::now();
        let (selection, cpu) = cpu_timed(|| select(&network, &nominal()));
        let (seconds, states) = (start.elapsed().as_secs_f64(), network.state_count());
        let Ok(selection) = selection else {
            println!("| {name} | {states} | refused | {seconds:.1} s | {cpu:.1} s | | |");
            continue;
        };
        let (found, checking) = cpu_timed(|| check(&network, &selection.robots()));
        assert!(selection.satisfied && selection.minimal && found.nominal);
        println!(
            "| {name} | {states} | {} | {seconds:.1} s | {cpu:.1} s | {checking:.1} s | {:.0e} |",
            selection.leaders.len(),
            found.margin.unwrap()
        );
    }
}
