//! What release 644de35 promised still holds. The files here are frozen: add to them, never edit.
//!
//! tests/ros/test_release.py gives the parameter files to the nodes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Map, Value};

/// With these options the paper's method alone decides the leaders, so no better search may
/// change them. `results.json` is what the release printed.
const OPTIONS: &str = "--json --guarantee symmetry --algorithm pem --reduce none";

/// A better lower bound may change these, so only their presence is checked.
const MAY_IMPROVE: [&str; 3] = ["lower_bound", "minimal", "proven_minimum"];

fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn file_names(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(in_package(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.collect()
}

/// The constants and the fields of a message, each in order and without comments.
fn declarations(path: &str) -> (Vec<String>, Vec<String>) {
    let text = fs::read_to_string(in_package(path)).unwrap();
    let code = text.lines().filter_map(|line| line.split('#').next());
    let lines = code.map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    lines
        .filter(|line| !line.is_empty())
        .partition(|line| line.contains('='))
}

/// Even an added field changes a message's type hash, and cuts off robots built on the release.
#[test]
fn each_released_message_has_exactly_its_fields_and_still_has_its_constants() {
    let names = file_names("tests/release/messages");
    assert_eq!(names.len(), 7);
    for name in names {
        let (constants, fields) = declarations(&format!("msg/{name}"));
        let (released_constants, released_fields) =
            declarations(&format!("tests/release/messages/{name}"));
        assert_eq!(fields, released_fields, "{name}");
        for constant in released_constants {
            assert!(constants.contains(&constant), "{name}: {constant}");
        }
    }
}

#[test]
fn each_released_network_file_gives_the_released_result() {
    let results = fs::read_to_string(in_package("tests/release/results.json")).unwrap();
    let results: Map<String, Value> = serde_json::from_str(&results).unwrap();
    let names = file_names("tests/release/networks");
    assert_eq!(names.len(), results.len());
    for name in names {
        let output = Command::new(env!("CARGO_BIN_EXE_leader-select"))
            .current_dir(in_package("tests/release/networks"))
            .args(["select", &name])
            .args(OPTIONS.split(' '))
            .output()
            .unwrap();
        assert!(output.status.success(), "{name}: {output:?}");
        let result = serde_json::from_slice(&output.stdout).unwrap();
        assert_includes(&result, &results[&name], &name);
    }
}

/// New keys are allowed, and so is other rounding.
fn assert_includes(found: &Value, released: &Value, place: &str) {
    match (found, released) {
        (Value::Object(found), Value::Object(released)) => {
            for (key, value) in released {
                assert!(found.contains_key(key), "{place} has lost {key}");
                if !MAY_IMPROVE.contains(&key.as_str()) {
                    assert_includes(&found[key], value, &format!("{place}: {key}"));
                }
            }
        }
        (Value::Array(found), Value::Array(released)) if found.len() == released.len() => {
            for (found, released) in found.iter().zip(released) {
                assert_includes(found, released, place);
            }
        }
        (Value::Number(found), Value::Number(released)) if released.is_f64() => {
            let (found, released) = (found.as_f64().unwrap(), released.as_f64().unwrap());
            let is_close = (found - released).abs() <= 1e-10 + 0.01 * released.abs();
            assert!(is_close, "{place} is {found}, and was {released}");
        }
        _ => assert_eq!(found, released, "{place}"),
    }
}
