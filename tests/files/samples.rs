//! One five-robot network as other programs save it. samples/expected.tsv has the right answers.

use std::fs;
use std::path::Path;

use leader_selection::files::{NetworkFile, ReadOptions};
use leader_selection::network::Network;

/// The links by robot in natural order, whichever way they go.
const TREE: [[usize; 2]; 4] = [[0, 1], [0, 2], [2, 3], [3, 4]];

fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    match flags.split_once(' ').unwrap_or((flags, "")) {
        ("", _) => {}
        ("--undirected", _) => options.undirected = true,
        ("--range", range) => options.range = Some(range.parse().unwrap()),
        _ => panic!("unknown flags {flags}"),
    }
    options
}

fn forward_links(network: &Network) -> Vec<[usize; 2]> {
    let links = network.links().map(|link| [link.from.get(), link.to.get()]);
    links.filter(|[from, to]| from < to).collect()
}

#[test]
fn every_sample_gives_its_expected_network_or_refusal() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/samples");
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert_eq!(
        table.lines().count(),
        fs::read_dir(&folder).unwrap().count()
    );
    for row in table.lines().skip(1) {
        let [name, flags, robots, links, why] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        match NetworkFile::read(&folder.join(name), &options(flags)) {
            Ok(NetworkFile { network, notes, .. }) => {
                let counts = [network.robot_count(), network.link_count()];
                assert_eq!(
                    counts.map(|count| count.to_string()),
                    [robots, links],
                    "{name}"
                );
                assert_eq!(forward_links(&network), TREE, "{name}");
                assert!(!why.contains("with a note") || !notes.is_empty(), "{name}");
            }
            Err(error) => {
                let message = error.to_string();
                let (_, cause) = message.split_once(name).unwrap();
                assert!(robots == "refused" && cause.contains(links), "{message}");
            }
        }
    }
}
