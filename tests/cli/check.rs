use serde_json::json;

use crate::run::{command, feed, line, pipe, run};

#[test]
fn the_ring_led_by_one_robot_fails_every_test() {
    let outcome = run("check ring.yaml --leaders v1 --json");
    outcome.exits(1).has(&json!({
        "states": 12,
        "cells": [["v1"], ["v2", "v6"], ["v3", "v5"], ["v4"]],
        "forced_states": 2,
        "nominal_rank": 8,
        "symmetry": false,
        "nominal": false,
        "strong": false,
        "verdict": "uncontrollable",
        "stalls": [{"robot": "v1", "unforced_listeners": ["v2", "v6"]}],
        "mend": {"add": ["v2"], "remove": [], "satisfied": true, "out_of_reach": []},
    }));
    assert!((outcome.json()["entropy"].as_f64().unwrap() - 1.3297).abs() < 1e-4);
}

#[test]
fn the_json_has_every_field_of_the_message_that_a_file_can_have() {
    let live_only = [
        "header",
        "run_id",
        "revision",
        "topology_revision",
        "solve_time",
        "unheard",
    ];
    let fields = include_str!("../../msg/Controllability.msg")
        .lines()
        .filter_map(|line| line.split('#').next()?.split_whitespace().nth(1))
        .filter(|field| !field.contains('=') && !live_only.contains(field));
    let found = run("check ring.yaml --leaders v1 --json").json();
    let (present, missing): (Vec<_>, Vec<_>) = fields.partition(|field| found.get(field).is_some());
    assert!(
        present.contains(&"margin") && missing.is_empty(),
        "{missing:?}"
    );
}

#[test]
fn a_failure_says_what_is_wrong_and_what_would_fix_it() {
    run("check ring.yaml --leaders v1")
        .says("v2, v6 look alike")
        .says("stops at v1, because these all follow it: v2, v6")
        .says("To fix    add v2\n");
    run("check two_layers.yaml --leaders v1")
        .says("no leader reaches v3\n")
        .says("To fix    add v3\n");
    run("check full_blocks.yaml --leaders r1").says("its weight to r2 may be singular");
}

#[test]
fn the_exit_code_follows_the_chosen_guarantee() {
    for (guarantee, line, blocks) in [("symmetry", 0, 0), ("nominal", 1, 0), ("strong", 1, 1)] {
        run(&format!(
            "check line.yaml --leaders r2 --guarantee {guarantee}"
        ))
        .exits(line);
        run(&format!(
            "check full_blocks.yaml --leaders r1 --guarantee {guarantee}"
        ))
        .exits(blocks);
    }
}

#[test]
fn a_full_rank_that_rounding_could_explain_does_not_count() {
    let bearing =
        "state_dimension: 2\nlinks: [{between: [a, b], matrix: [[0.64, -0.48], [-0.48, 0.36]]}]";
    pipe(bearing, "check - --leaders a --guarantee nominal")
        .exits(1)
        .says("within rounding of uncontrollable")
        .says("rank 4 of 4, but at ");
}

#[test]
fn the_losses_that_break_the_guarantee_are_named() {
    let link = |speaker, listener| json!({"speaker": speaker, "listener": listener});
    pipe(line(3), "check - --undirected --leaders r1 --json").has(&json!({
        "fragility_computed": true,
        "critical_links": [link("r1", "r2"), link("r2", "r3")],
        "critical_robots": ["r1", "r2"],
    }));
    pipe(line(3), "check - --undirected --leaders r1").says("2 links: r1 -> r2, r2 -> r3\n");
    pipe(line(3), "check - --undirected --leaders r1,r3").says("survives the loss of any one");
}

#[test]
fn roles_are_noted_and_bind_only_the_fix() {
    let network = "robots: [{id: b, role: follower}, {id: z, role: leader}]\n\
                   links: [{from: a, to: b}, {from: a, to: z}]";
    pipe(network, "check - --leaders a,b")
        .exits(0)
        .warns("in --leaders, despite the role follower: `b`")
        .warns("not in --leaders, despite the role leader: `z`");
    pipe(network, "check - --leaders b --json").has(&json!({
        "mend": {"add": ["a", "z"], "remove": ["b"], "satisfied": true, "out_of_reach": []},
    }));
}

#[test]
fn a_large_network_is_fixed_only_on_request() {
    let words = "check - --leaders r2";
    pipe(line(20_001), words)
        .exits(1)
        .says("To fix    left out");
    pipe(line(20_001), &format!("{words} --thorough")).says("To fix    add r1\n");
}

#[test]
fn an_unknown_leader_gets_a_suggestion_if_one_is_close() {
    run("check twins.yaml --leaders r1,hbu").refuses("no robot `hbu`; did you mean `hub`?");
    run("check twins.yaml --leaders nobody").refuses("no robot `nobody`\n");
}

#[test]
fn leaders_may_repeat_and_hold_commas_spaces_and_signs() {
    let network = b"from,to\n\"a, b\",007\n7,-1\n";
    let leaders = |lists: &[&str]| {
        let mut check = command("check - --json");
        check.args(lists.iter().flat_map(|list| ["--leaders", list]));
        feed(network, &mut check).leaders()
    };
    assert_eq!(leaders(&["a, b", "7"]), ["7", "a, b"]);
    assert_eq!(leaders(&["007, 007,", "-1"]), ["-1", "007"]);
    assert_eq!(leaders(&[""]), [""; 0]);
}
