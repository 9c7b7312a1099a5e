//! The defaults on large networks in which every robot is a few links from every other.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use leader_selection::selection::{Options, select};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::measure::print_header;
use crate::support::families;
use crate::support::sketch::{Sketch, id};

type Family = fn(usize, &mut Pcg64Mcg) -> Sketch;

/// All but the tree have about three two-way links for each robot.
const FAMILIES: [(&str, Family); 4] = [
    ("random", |robots, random| {
        families::random_graph(robots, 3 * robots, random)
    }),
    ("small-world", |robots, random| {
        families::small_world(robots, 3, random)
    }),
    ("scale-free", |robots, random| {
        families::scale_free(robots, 3, random)
    }),
    ("random tree", families::random_tree),
];

/// Each size is compared with the one before it.
pub fn run(sizes: &[usize]) {
    print_header(&[
        "family",
        "robots",
        "leaders",
        "lower bound",
        "CPU seconds",
        "ratio",
    ]);
    for (name, family) in FAMILIES {
        let mut before = None;
        for &robots in sizes {
            let network = family(robots, &mut Pcg64Mcg::seed_from_u64(0)).network();
            let (selection, seconds) = cpu_timed(UsageWho::RUSAGE_SELF, || {
                select(&network, &Options::default()).unwrap()
            });
            assert!(selection.satisfied && selection.minimal);
            let ratio = before
                .replace(seconds)
                .map(|before| format!("{:.1}", seconds / before));
            println!(
                "| {name} | {robots} | {} | {} | {seconds:.2} | {} |",
                selection.leaders.len(),
                selection.lower_bound,
                ratio.unwrap_or_default()
            );
        }
    }
}

/// Runs this build of `leader-select` and `other` on the same files.
pub fn compare_with(other: &Path, sizes: &[usize]) {
    print_header(&["family", "robots", "this command", "the other"]);
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("large.json");
    for (name, family) in FAMILIES {
        for &robots in sizes {
            write_network(&family(robots, &mut Pcg64Mcg::seed_from_u64(0)), &file);
            let ours = Path::new(env!("CARGO_BIN_EXE_leader-select"));
            let figures = [ours, other].map(|command| run_command(command, &file));
            println!("| {name} | {robots} | {} |", figures.join(" | "));
        }
    }
}

fn write_network(sketch: &Sketch, path: &Path) {
    let robots = Vec::from_iter((0..sketch.len()).map(id));
    let mut file = BufWriter::new(File::create(path).unwrap());
    let links = sketch.links.iter().filter(|link| link.from < link.to);
    let links = links.map(|link| serde_json::json!({"between": [id(link.from), id(link.to)]}));
    let network = serde_json::json!({"robots": robots, "links": Vec::from_iter(links)});
    serde_json::to_writer(&mut file, &network).unwrap();
    file.flush().unwrap();
}

fn run_command(command: &Path, file: &Path) -> String {
    let (output, seconds) = cpu_timed(UsageWho::RUSAGE_CHILDREN, || {
        Command::new(command)
            .arg("select")
            .arg(file)
            .arg("--json")
            .output()
            .unwrap()
    });
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let leaders = answer["leaders"].as_array().unwrap().len();
    format!(
        "{leaders} in {seconds:.2} s, at least {}",
        answer["lower_bound"]
    )
}

fn cpu_timed<T>(who: UsageWho, work: impl FnOnce() -> T) -> (T, f64) {
    let spent = || {
        let usage = getrusage(who).unwrap();
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6
    };
    let start = spent();
    (work(), spent() - start)
}
