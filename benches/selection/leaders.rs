//! The defaults against the known minima of public graphs.

use std::path::Path;

use leader_selection::files::{ReadOptions, read_network};
use leader_selection::selection::{Options, select};

use crate::measure::{milliseconds, print_header, timed};

/// `folder` holds edge lists and `minimum.tsv`, whose first and fourth columns are a file and its
/// zero forcing number. A graph whose number is not known is left out.
pub fn run(folder: &Path) {
    let table =
        std::fs::read_to_string(folder.join("minimum.tsv")).expect("minimum.tsv in the folder");
    let mut reading = ReadOptions::default();
    reading.undirected = true;
    let (mut graphs, mut ours, mut minima, mut slowest) = (0, 0, 0, 0.0_f64);

    print_header(&["graph above its minimum", "leaders", "minimum"]);
    for columns in table
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
    {
        let Some(Ok(minimum)) = columns.get(3).map(|text| text.parse::<usize>()) else {
            continue;
        };
        let network = read_network(&folder.join(columns[0]), &reading).unwrap();
        let (selection, seconds) = timed(|| select(&network, &Options::default()).unwrap());
        assert!(
            selection.satisfied && selection.leaders.len() >= minimum,
            "{}",
            columns[0]
        );
        if selection.leaders.len() > minimum {
            println!(
                "| {} | {} | {minimum} |",
                columns[0],
                selection.leaders.len()
            );
        }
        graphs += 1;
        ours += selection.leaders.len();
        minima += minimum;
        slowest = slowest.max(seconds);
    }
    println!(
        "\n{graphs} graphs: {ours} leaders against {minima}, or {:.3} times. The slowest took {}.",
        ours as f64 / minima as f64,
        milliseconds(slowest)
    );
}
