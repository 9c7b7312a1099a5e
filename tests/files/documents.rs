use std::path::Path;

use leader_selection::files::{ReadOptions, read_model, read_network};
use leader_selection::network::Role;

use crate::reading::{CHAIN, read};

const PLANAR: &str = "state_dimension: 2\nbasis: [[[1, 0], [0, 1]], [[0, 1], [-1, 0]]]\n";

#[test]
fn every_key_reaches_the_network() {
    let reading = read(format!(
        "{PLANAR}dynamics: [[0, 1], [-1, -2]]
robots: [r1, r2, r4, {{id: r3, role: Follower, preference: 0.5}}]
links:
  - {{from: r1, to: r2, weight: 3}}
  - {{between: [r2, r3], matrix: [[1, 2], [-2, 1]], invertible: true}}
  - {{from: r3, to: r1, coefficients: [0, 1], pattern_only: yes}}"
    ));
    reading
        .has_links("r1>r2 3 0, r2>r3 1 2, r3>r1 0 1, r3>r2 1 2")
        .has_robots(&["r1", "r2", "r3", "r4"])
        .notes_nothing();
    let network = &reading.file().network;
    assert_eq!(network.model().dynamics(), [0.0, 1.0, -1.0, -2.0]);
    assert_eq!(
        (network.robots()[2].role, network.robots()[2].preference),
        (Role::Follower, 0.5)
    );
    let flags = network.links().map(|link| {
        (
            link.gain.is_pattern_only(),
            link.gain.is_promised_invertible(),
        )
    });
    assert!(flags.eq([(false, false), (false, true), (true, false), (false, true)]));
}

#[test]
fn ids_are_spelt_as_typed() {
    read("links: [{from: 007, to: 7}, {between: [1.10, no]}, {from: null, to: 1e3}]")
        .has_robots(&["007", "1.10", "1e3", "7", "no", "null"]);
    read(r#"{"links":[{"from":1.10,"to":1.1},{"from":"7","to":12345678901234567890123},{"from":7,"to":"\ud83e\udd16"}]}"#)
        .has_robots(&["1.1", "1.10", "12345678901234567890123", "7", "🤖"]);
}

#[test]
fn json_reads_with_tabs_and_nulls() {
    read("{\n\t\"basis\":\tnull,\n\t\"links\": [\n\t\t{\"from\": \"a\", \"to\": \"b\", \"matrix\": null, \"weight\": 5E-1},\n\t\t{\"from\": \"b\", \"to\": \"c\", \"coefficients\": [2]}\n\t]\n}").has_links(CHAIN);
    read(r#"{"links": [{"from": null, "to": "b"}]}"#).fails(1, "expected a name in `from`");
}

#[test]
fn aliases_and_merge_keys_stand_for_their_values() {
    read("---\nx-weak: &weak {from: a, weight: 0.5}\nlinks:\n- {<<: *weak, to: &b b}\n- {<<: [*weak], from: *b, to: c, weight: 2}\n---\n").has_links(CHAIN);
    read("links: &all [*all]").fails(1, "inside the value");
}

#[test]
fn a_misspelt_word_gets_a_suggestion() {
    read("lnks:\n- {from: a, to: b}").fails(1, "did you mean `links`?");
    read("links:\n- from: a\n  to: b\n  wieght: 2").fails(4, "did you mean `weight`?");
    read("links:\n- {source: a, target: b}").fails(2, "did you mean `from`?");
    read("links: []\nrobots: [{id: a, role: leeder}]").fails(2, "did you mean `leader`?");
    read("links: []\ncolour: red").fails(2, "expected one of state_dimension");
}

#[test]
fn a_bad_link_is_an_error_on_its_line() {
    for (link, phrase) in [
        (
            "{from: a, to: b, matrix: [[1, 0, 0], [1]]}",
            "has 2 rows and a row of 3",
        ),
        ("{from: a, to: b, matrix: [[1]]}", "needs a 2 x 2 matrix"),
        (
            "{from: a, to: b, coefficients: [1]}",
            "has 1 numbers, and needs 2",
        ),
        ("{from: a, to: b, matrix: [1, 0, 0, 0]}", "outside the span"),
        ("{from: a, to: b, coefficients: [1, .nan]}", "finite"),
        (
            "{from: a, to: b, coefficients: [1, 0], weight: 1}",
            "not both",
        ),
        (
            "{from: a, to: b, weight: [1, 0]}",
            "`matrix` or `coefficients`",
        ),
        ("{from: a, to: b, weight: }", "found nothing"),
        ("{from: a, to: b, weight: 0,5}", "not a comma"),
        ("{from: a, to: b, invertible: maybe}", "true or false"),
        ("{from: a, to: b, to: c}", "given twice"),
        ("{from: a}", "both `from` and `to`"),
        ("{between: [a, b, c]}", "exactly two"),
        ("{from: y, to: x, weight: 2}", "line 4 gave it first"),
        ("[a, b]", "expected a map"),
        ("{from: a, to: !robot b}", "`!robot`"),
        ("{from: a, to: b]", "bad syntax"),
    ] {
        read(format!("{PLANAR}links:\n- {{between: [x, y]}}\n- {link}\n")).fails(5, phrase);
    }
}

#[test]
fn a_bad_document_is_named() {
    read("links: []\n---\nlinks: []\n").fails(3, "second document");
    read("links: []\nlinks: []\n").fails(2, "given twice");
    read("robots: [a]\n").fails(0, "no `links`");
    read("links: []\ndynamics: [[0, 1], [0, 0]]\n").fails(2, "`state_dimension` is 1");
    read("links: []\nbasis: [[[1]], [[2]]]\n").fails(2, "independent");
    read("links: []\nrobots:\n- a\n- {id: a, role: leader}").fails(4, "listed twice");
}

#[test]
fn a_robot_missing_from_the_list_is_noted() {
    read("robots: [r1, r2]\nlinks: [{from: r1, to: r22}]").notes("`r22`");
    read("robots: [{id: a, role: leader}]\nlinks: [{from: a, to: b}]").notes_nothing();
}

#[test]
fn a_model_is_read_with_or_without_links() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text, dimension) in [
        ("model.yaml", PLANAR, 2),
        ("links.csv", "from,to\na,b\n", 1),
    ] {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        assert_eq!(read_model(&path).unwrap().state_dimension(), dimension);
    }
    let ring = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/ring.yaml");
    let network = read_network(&ring, &ReadOptions::default()).unwrap();
    assert_eq!(
        (network.link_count(), network.model()),
        (12, &read_model(&ring).unwrap())
    );
    let missing = read_model(Path::new("missing.yaml")).unwrap_err();
    assert!(
        missing
            .to_string()
            .starts_with("missing.yaml: cannot read it")
    );
}

#[test]
fn every_yaml_spelling_of_null_and_of_a_number_reads() {
    for null in ["", "~", "null", "Null", "NULL"] {
        read(format!(
            "basis: {null}\nrobots: {null}\nlinks: [{{from: a, to: b}}]"
        ))
        .has_links("a>b 1");
    }
    for (spelling, value) in [
        ("1_000.5", "1000.5"),
        ("0x1F", "31"),
        ("-0o17", "-15"),
        ("0b101", "5"),
        ("+.5", "0.5"),
        ("2.", "2"),
    ] {
        read(format!(
            "links: [{{from: 0x1, to: 1_0, weight: {spelling}}}]"
        ))
        .has_links(&format!("0x1>1_0 {value}"));
    }
}

#[test]
fn json_has_line_numbers_and_may_be_as_loose_as_yaml() {
    read("{\"links\": [\n{\"from\": \"a\\\\\", \"to\": \"[,\\\"\"},\n{\"from\": \"a\"}]}")
        .fails(3, "both `from` and `to`");
    read("{links: [{from: 'a', to: b},]} # typed by hand").has_links("a>b 1");
    read(r#"{"links": [{"from": "a\u0000b", "to": "c"}]}"#).fails(1, "NUL");
}
