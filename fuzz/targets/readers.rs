//! Any bytes give a network that survives being written out, or a short message that is safe to show.

#![no_main]

use leader_selection::files::{Format, NetworkFile, ReadOptions, to_yaml};
use leader_selection::network::Network;
use libfuzzer_sys::fuzz_target;

const LONGEST_MESSAGE: usize = 8_000;
/// One line of Matrix Market can declare a million robots, which take seconds to write out.
const MOST_ROBOTS_WRITTEN: usize = 1000;

fuzz_target!(|data: &[u8]| {
    let Some((&last, content)) = data.split_last() else {
        return;
    };
    // A seed file ends in a newline, which stands for the default options.
    match NetworkFile::from_reader(content, "input", &options(last ^ b'\n')) {
        Ok(file) => {
            file.notes.iter().for_each(|note| assert_showable(note));
            let robots = file.network.robot_count();
            assert!([0, robots].contains(&file.positions.len()));
            if robots <= MOST_ROBOTS_WRITTEN {
                assert_round_trip(&file.network);
            }
        }
        Err(error) => {
            assert_showable(&error.to_string());
            let breaks = content.iter().filter(|byte| b"\r\n".contains(byte)).count();
            let lines = 1..=breaks + 2;
            assert!(
                error.line().is_none_or(|line| lines.contains(&line)),
                "{error}"
            );
        }
    }
});

fn options(bits: u8) -> ReadOptions {
    let columns = |names: &str| names.split(',').map(str::to_owned).collect();
    let mut options = ReadOptions::default();
    options.undirected = bits & 0x10 != 0;
    options.reverse = bits & 0x20 != 0;
    options.no_header = bits & 0x40 != 0;
    options.decimal_comma = bits & 0x80 != 0;
    match bits & 0x0f {
        1 => options.format = Some(Format::Yaml),
        2 => options.format = Some(Format::Json),
        3 => options.format = Some(Format::Edges),
        4 => options.format = Some(Format::Matrix),
        5 => options.format = Some(Format::Graphml),
        6 => options.columns = columns("2,1,4"),
        7 => options.columns = columns("a,b"),
        8 => options.encoding = Some("shift_jis".to_owned()),
        9 => options.format = Some(Format::Adjlist),
        10 => options.range = Some(1.5),
        11 => options.header = true,
        _ => {}
    }
    options
}

fn assert_showable(message: &str) {
    assert!(message.len() <= LONGEST_MESSAGE, "{message}");
    assert!(!message.contains(char::is_control), "{message:?}");
}

fn assert_round_trip(network: &Network) {
    let text = to_yaml(network);
    let again = NetworkFile::from_reader(text.as_bytes(), "again.yaml", &ReadOptions::default());
    let again = again.unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(again.network, *network, "{text}");
}
