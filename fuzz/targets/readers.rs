//! Any bytes give a network that survives being written out, or a short message that is safe to show.

#![no_main]

use leader_selection::files::{Format, NetworkFile, ReadOptions};
use leader_selection::network::Network;
use libfuzzer_sys::fuzz_target;
use serde_json::{Value, json};

const LONGEST_MESSAGE: usize = 8_000;

fuzz_target!(|data: &[u8]| {
    let Some((&last, content)) = data.split_last() else {
        return;
    };
    // A seed file ends in a newline, which stands for the default options.
    match NetworkFile::from_reader(content, "input", &options(last ^ b'\n')) {
        Ok(file) => {
            file.notes.iter().for_each(|note| assert_showable(note));
            assert_same_as_json(&file.network);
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
        _ => {}
    }
    options
}

fn assert_showable(message: &str) {
    assert!(message.len() <= LONGEST_MESSAGE, "{message}");
    assert!(!message.contains(char::is_control), "{message:?}");
}

fn assert_same_as_json(network: &Network) {
    let text = to_json(network).to_string();
    let again = NetworkFile::from_reader(text.as_bytes(), "again.json", &ReadOptions::default());
    let again = again.unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(again.network, *network, "{text}");
}

fn to_json(network: &Network) -> Value {
    let model = network.model();
    let robots = network.robots().iter().map(
        |robot| json!({"id": robot.id, "role": robot.role.name(), "preference": robot.preference}),
    );
    let links = network.links().map(|link| {
        json!({
            "from": network.id(link.from),
            "to": network.id(link.to),
            "coefficients": link.gain.coefficients(model),
            "pattern_only": link.gain.is_pattern_only(),
            "invertible": link.gain.is_promised_invertible(),
        })
    });
    json!({
        "state_dimension": model.state_dimension(),
        "dynamics": model.dynamics(),
        "basis": model.basis(),
        "robots": robots.collect::<Value>(),
        "links": links.collect::<Value>(),
    })
}
