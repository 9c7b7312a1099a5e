//! `select --max-leaders`, `--save` and `tradeoff`.

use std::fs;

use quick_xml::Reader;
use quick_xml::events::Event;
use serde_json::json;

use crate::run::{command, feed, pipe, run, star};

/// Every robot is linked to every other, with ids that YAML would take for other things.
const CLIQUE: &str = "from,to\n007,no\n007,1e3\n007,null\nno,1e3\nno,null\n1e3,null\n";

#[test]
fn a_saved_plan_reads_back_and_check_confirms_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.yaml");
    let mut select = command("select - --undirected --max-leaders 1 --json --save");
    let selected = feed(CLIQUE.as_bytes(), select.arg(&path));
    selected.exits(0).has(&json!({
        "satisfied": true,
        "strong": true,
        "within_budget": true,
        "links_kept": 0.5,
        "reasons": ["budget"],
    }));
    assert_eq!(
        selected.json()["ignored_links"].as_array().unwrap().len(),
        6
    );

    // The plan is a line of four led from one end, and the clique's rate is its gain of one.
    let line_rate = 2.0 - 2.0 * (std::f64::consts::PI / 7.0).cos();
    for (key, rate) in [
        ("settling_rate", line_rate),
        ("settling_rate_with_all_links", 1.0),
    ] {
        assert!((selected.json()[key].as_f64().unwrap() - rate).abs() < 1e-6);
    }

    let check = format!("check - --json --leaders {}", selected.leaders()[0]);
    pipe(fs::read(&path).unwrap(), &check)
        .exits(0)
        .has(&json!({"cells": [["1e3"], ["007"], ["no"], ["null"]]}));
    pipe(CLIQUE, &format!("{check} --undirected")).exits(1);
}

#[test]
fn the_text_names_the_links_to_ignore_and_what_that_costs() {
    let ring = "from,to\na,b\nb,c\nc,a\n";
    pipe(ring, "select - --undirected --max-leaders 1")
        .exits(0)
        .says("only while the robots ignore")
        .says(" <-> ")
        .says("Kept      4 of 6 one-way links, or 66%\n")
        .says("a rate of 0.382, against 1.000 with all links\n");
}

#[test]
fn a_budget_that_the_usual_set_fits_changes_nothing() {
    let usual = run("select cascade.yaml --json").json();
    run("select cascade.yaml --json --max-leaders 8")
        .exits(0)
        .has(&json!({"leaders": usual["leaders"], "reasons": usual["reasons"]}))
        .has(&json!({"within_budget": true, "ignored_links": []}));
    assert_eq!(usual.get("within_budget"), None);
}

#[test]
fn a_budget_that_cannot_be_met_exits_1_with_the_fewest_found() {
    let words = "select - --undirected --max-leaders 2";
    pipe(star(4), words)
        .exits(1)
        .says("cannot be met: the fewest found is 3, and any plan needs at least 3.");
    pipe(star(4), &format!("{words} --json"))
        .exits(1)
        .has(&json!({
            "satisfied": true,
            "within_budget": false,
            "lower_bound": 3,
            "budget_lower_bound": 3,
        }));
}

#[test]
fn the_order_of_lines_makes_no_difference() {
    let mut lines: Vec<_> = CLIQUE.lines().collect();
    lines[1..].reverse();
    for words in ["select - --max-leaders 2", "tradeoff -"] {
        let words = format!("{words} --undirected --json");
        assert_eq!(
            pipe(CLIQUE, &words).json(),
            pipe(lines.join("\n"), &words).json()
        );
    }
}

#[test]
fn what_cannot_work_is_refused_before_the_work() {
    for (words, cause) in [
        ("select ring.yaml --max-leaders 0", "1 or more"),
        ("select ring.yaml --max-leaders -3", "1 or more"),
        (
            "select ring.yaml --max-leaders 1 --guarantee nominal",
            "--guarantee strong",
        ),
        ("select ring.yaml --save plan.csv", ".yaml or .yml"),
        ("select ring.yaml --save absent/plan.yaml", "no such folder"),
        ("tradeoff ring.yaml --draw curve.dot", "end in .svg"),
    ] {
        run(words).refuses(cause);
    }
}

#[test]
fn save_overwrites_neither_the_input_nor_a_plan_with_an_unproven_network() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fleet.yaml");
    let unsteerable = "robots: [{id: a, role: follower}]\nlinks: [{from: a, to: b}]";
    fs::write(&path, "links: [{between: [a, b]}]").unwrap();
    let before = fs::read(&path).unwrap();

    let mut select = command("select --max-leaders 1 --save");
    feed(b"", select.args([&path, &path])).refuses("would overwrite");
    let mut select = command("select - --max-leaders 1 --save");
    feed(unsteerable.as_bytes(), select.arg(&path))
        .exits(1)
        .warns("nothing was saved");
    assert_eq!(fs::read(&path).unwrap(), before);
    pipe(unsteerable, "tradeoff -")
        .exits(1)
        .says("No budget was met");
}

#[test]
fn the_drawing_shows_the_chains_and_the_ignored_links() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.svg");
    let mut select = command("select - --undirected --max-leaders 1 --draw");
    feed(CLIQUE.as_bytes(), select.arg(&path)).exits(0);
    let svg = fs::read_to_string(path).unwrap();
    assert!(svg.contains("ignored") && svg.contains("chain"), "{svg}");
}

#[test]
fn each_point_of_the_tradeoff_is_what_select_gives_and_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("curve.svg");
    let mut tradeoff = command("tradeoff - --undirected --json --draw");
    let curve = feed(CLIQUE.as_bytes(), tradeoff.arg(&path)).exits(0).json();
    let budgets = curve["budgets"].as_array().unwrap();
    assert_eq!(budgets.len(), 3);
    for (budget, point) in (1..).zip(budgets) {
        let words = format!("select - --undirected --json --max-leaders {budget}");
        pipe(CLIQUE, &words).has(point);
    }
    pipe(CLIQUE, "tradeoff - --undirected").says("     2              2         83%");

    let svg = fs::read_to_string(path).unwrap();
    for title in ["budget 1: 50%", "budget 3: 100%", "budget 1: 0.198"] {
        assert!(svg.contains(title), "{svg}");
    }
    let mut reader = Reader::from_str(&svg);
    while reader.read_event().unwrap() != Event::Eof {}
}
