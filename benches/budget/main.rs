//! How many links a leader budget costs, and how long a plan takes. docs/benchmarks.md has the
//! figures.
//!
//!     cargo bench --bench budget -- optimum|swarms|time
//!     cargo bench --bench budget -- reference FOLDER

#[path = "../../tests/support/mod.rs"]
mod support;

use std::error::Error;
use std::path::Path;

use leader_selection::files::{ReadOptions, read_network};
use leader_selection::network::Network;
use leader_selection::selection::budget::{Plan, plan, settling_rate};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use support::families::{self, pairs};
use support::reference::fewest_ignored;
use support::sketch::Sketch;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each budget, with the links that plain annealing over chains and their order ignores.
const GRENOBLE: &[(usize, usize)] = &[(3, 218), (5, 121), (10, 47)];
const CRAZYSWARM: &[(usize, usize)] = &[(3, 76), (5, 46), (7, 28), (10, 10)];
/// In metres.
const CRAZYSWARM_RANGE: f64 = 0.75;

fn main() -> Result<()> {
    let arguments = std::env::args().skip(1).filter(|word| word != "--bench");
    let arguments: Vec<String> = arguments.collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["reference", folder] => reference(folder.as_ref())?,
        ["optimum"] => optimum(),
        ["swarms"] => swarms(),
        ["time"] => time(),
        _ => return Err("name one of optimum, swarms, time, or reference FOLDER".into()),
    }
    Ok(())
}

fn reference(folder: &Path) -> Result<()> {
    let grenoble = read_network(&folder.join("grenoble_links.csv"), &ReadOptions::default())?;
    let crazyswarm = in_range(&folder.join("crazyswarm_49_positions.csv"))?;
    print_header("network | links | budget | ignored | by plain annealing | seconds");
    let (mut ours, mut plain) = (0, 0);
    for (name, network, rows) in [
        ("Grenoble", grenoble, GRENOBLE),
        ("Crazyswarm", crazyswarm, CRAZYSWARM),
    ] {
        for &(budget, reference) in rows {
            let (plan, seconds) = timed_plan(&network, budget);
            assert!(plan.satisfied && plan.within_budget);
            let (links, ignored) = (network.link_count(), plan.ignored.len());
            println!("| {name} | {links} | {budget} | {ignored} | {reference} | {seconds:.2} |");
            (ours, plain) = (ours + ignored, plain + reference);
        }
    }
    println!("| sum | | | {ours} | {plain} | |");
    Ok(())
}

/// Links the robots of a table of positions that are within range of each other.
fn in_range(path: &Path) -> Result<Network> {
    let mut table = csv::Reader::from_path(path)?;
    let rows = table.deserialize::<(String, f64, f64, f64)>();
    let rows = rows.collect::<csv::Result<Vec<_>>>()?;
    let near = pairs(rows.len()).filter(|&(a, b)| {
        let (a, b) = (&rows[a], &rows[b]);
        (a.1 - b.1).hypot(a.2 - b.2).hypot(a.3 - b.3) <= CRAZYSWARM_RANGE
    });
    Ok(Sketch::undirected(rows.len(), near).network())
}

/// Tries every budget that can be met only by ignoring links.
fn optimum() {
    print_header("networks of 5 to 10 robots | cases | optimal");
    type Family = fn(usize, &mut Pcg64Mcg) -> Sketch;
    let kinds: [(&str, Family); 3] = [
        ("swarms", |robots, random| {
            families::swarm(robots, random.random_range(3..=5), random)
        }),
        ("random two-way links", |robots, random| {
            Sketch::undirected(robots, pairs(robots).filter(|_| random.random_bool(0.5)))
        }),
        ("random one-way links", |robots, random| {
            let all = pairs(robots).flat_map(|(a, b)| [(a, b), (b, a)]);
            Sketch::directed(robots, all.filter(|_| random.random_bool(0.35)))
        }),
    ];
    for (name, family) in kinds {
        let (mut cases, mut optimal) = (0, 0);
        for seed in 0..60 {
            let sketch = family(5 + seed % 6, &mut Pcg64Mcg::seed_from_u64(seed as u64));
            for (budget, fewest) in fewest_ignored(&sketch).into_iter().enumerate() {
                if let Some(fewest @ 1..) = fewest {
                    let plan = plan(&sketch.network(), budget);
                    cases += 1;
                    optimal += usize::from(plan.within_budget && plan.ignored.len() == fewest);
                }
            }
        }
        println!("| {name} | {cases} | {optimal} |");
    }
}

/// Means over the swarms that can meet each budget.
fn swarms() {
    const SWARMS: u64 = 20;
    print_header("budget | met | ruled out by the bound | links kept | settling rate kept");
    for budget in [5, 7, 10] {
        let (mut met, mut impossible, mut links, mut rate) = (0, 0, 0.0, 0.0);
        for seed in 0..SWARMS {
            let network = swarm(50, seed);
            let plan = plan(&network, budget);
            impossible += usize::from(plan.lower_bound > budget);
            if plan.within_budget {
                let rate_on = |network| settling_rate(network, &plan.leaders).unwrap();
                met += 1;
                links += share_kept(&network, &plan);
                rate += rate_on(&plan.network(&network)) / rate_on(&network);
            }
        }
        let (links, rate) = (links / f64::from(met), rate / f64::from(met));
        println!("| {budget} | {met} of {SWARMS} | {impossible} | {links:.1}% | {rate:.2} |");
    }
}

fn time() {
    print_header("robots | budget | leaders | links kept | seconds");
    for robots in [50, 100, 500, 1000] {
        let (network, budget) = (swarm(robots, 0), robots / 10);
        let (plan, seconds) = timed_plan(&network, budget);
        let (leaders, kept) = (plan.leaders.len(), share_kept(&network, &plan));
        println!("| {robots} | {budget} | {leaders} | {kept:.1}% | {seconds:.2} |");
    }
}

/// A range-limited swarm of mean degree 7.
fn swarm(robots: usize, seed: u64) -> Network {
    families::swarm(robots, 7, &mut Pcg64Mcg::seed_from_u64(seed)).network()
}

/// In percent.
fn share_kept(network: &Network, plan: &Plan) -> f64 {
    100.0 * (1.0 - plan.ignored.len() as f64 / network.link_count() as f64)
}

/// With the processor time that it took, in seconds.
fn timed_plan(network: &Network, budget: usize) -> (Plan, f64) {
    let now = || {
        let usage = getrusage(UsageWho::RUSAGE_SELF).unwrap();
        usage.user_time().num_microseconds() as f64 / 1e6
    };
    let start = now();
    (plan(network, budget), now() - start)
}

fn print_header(columns: &str) {
    let rule = " --- |".repeat(columns.split('|').count());
    println!("| {columns} |\n|{rule}");
}
