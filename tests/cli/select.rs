use serde_json::{Value, json};

use crate::run::{line, pipe, run, star};

const PAPER: &str = "--guarantee symmetry --reduce none";

fn cases() -> serde_json::Map<String, Value> {
    serde_json::from_str(include_str!("../cases/expected.json")).unwrap()
}

#[test]
fn each_algorithm_gives_its_set_in_the_order_chosen() {
    for (case, expected) in cases() {
        for (algorithm, leaders) in expected["greedy"].as_object().unwrap() {
            run(&format!(
                "select {case} {PAPER} --algorithm {algorithm} --json"
            ))
            .exits(0)
            .has(&json!({"leaders": leaders, "algorithm": algorithm, "forcing_order": null}));
        }
    }
}

#[test]
fn each_minimum_is_proven_and_check_confirms_it() {
    for (case, expected) in cases() {
        for (guarantee, size) in expected["minimum_size"].as_object().unwrap() {
            let common = format!("{case} --guarantee {guarantee} --json");
            let selected = run(&format!("select {common} --reduce minimum"));
            selected
                .exits(0)
                .has(&json!({"satisfied": true, "lower_bound": size, "proven_minimum": true}));
            let leaders = selected.leaders();
            assert_eq!(leaders.len(), *size, "{common}");
            run(&format!("check {common} --leaders {}", leaders.join(",")))
                .exits(0)
                .has(&json!({guarantee: true, "mend": null}));
        }
    }
}

#[test]
fn each_leader_has_its_reason() {
    let network = "robots: [{id: z, role: leader}]\nlinks: [{from: a, to: b}, {from: a, to: c}]";
    pipe(network, "select - --json")
        .has(&json!({"leaders": ["z", "a", "b"], "reasons": ["role", "source", "symmetry"]}));
    pipe(network, "select -")
        .says("Leaders   a, b, z\n")
        .says("its role says that it must: z\n")
        .says("no other leader reaches its group: a\n")
        .says("tells apart robots that looked alike: b\n");
}

#[test]
fn the_forcing_order_spells_both_rules() {
    let step =
        |from, to| json!({"rule": "state", "from": from, "from_state": 0, "to": to, "to_state": 0});
    pipe(line(3), "select - --json")
        .has(&json!({"forcing_order": [step("r1", "r2"), step("r2", "r3")]}));

    let promised =
        "state_dimension: 2\nlinks: [{from: a, to: b, matrix: [[2, 1], [1, 2]], invertible: true}]";
    pipe(promised, "select - --json").has(&json!({
        "forcing_order": [{"rule": "robot", "from": "a", "to": "b", "promised": true}],
        "rests_on_promises": true,
    }));
    pipe(promised, "select -").says("rests on promises");
}

#[test]
fn a_set_that_meets_symmetry_but_is_uncontrollable_shows_as_such() {
    run(&format!("select line.yaml {PAPER}"))
        .exits(0)
        .says("the network is uncontrollable")
        .says("rank 5 of 6");
    pipe(line(402), &format!("select - --undirected {PAPER} --json"))
        .has(&json!({"verdict": "uncontrollable", "nominal_rank": 401}));
}

#[test]
fn what_is_too_costly_is_null_and_nominal_is_refused() {
    let words = format!("select - --undirected {PAPER}");
    pipe(line(1502), &format!("{words} --json")).has(&json!({
        "verdict": "not_proven",
        "nominal": false,
        "nominal_rank": null,
        "margin": null,
        "fragility_computed": false,
        "critical_links": null,
    }));
    pipe(line(1502), &words).says("not computed: the network has 1502 states");
    for words in ["select -", "check - --leaders r1"] {
        let words = format!("{words} --guarantee nominal");
        pipe(line(1501), &words).refuses("1501 states, and the limit is 1500");
        pipe("links: [{from: r1, to: r2, pattern_only: true}]", &words).refuses("pattern_only");
    }
}

#[test]
fn thorough_adds_what_was_left_out_to_save_time() {
    pipe(line(800), "select -").says("Weights   not computed: left out to save time");
    pipe(line(800), "select - --json").has(&json!({"fragility_computed": false}));
    pipe(line(800), "select - --json --thorough")
        .has(&json!({"nominal_rank": 800, "fragility_computed": true}));
}

#[test]
fn robots_that_the_roles_put_out_of_reach_are_named() {
    let network = "robots: [{id: a, role: follower}]\nlinks: [{from: a, to: b}]";
    pipe(network, "select - --json")
        .exits(1)
        .has(&json!({"satisfied": false, "out_of_reach": ["a"], "proven_minimum": false}));
    pipe(network, "select -").says("out of reach even if everyone leads who may: a\n");
}

#[test]
fn a_large_answer_fits_a_screen_and_is_whole_in_json() {
    let words = format!("select - {PAPER} --algorithm gwls");
    let outcome = pipe(star(5000), &words);
    outcome.exits(0).says("and 4850 more");
    assert!(outcome.stdout.lines().count() < 50, "{}", outcome.stdout);
    assert_eq!(
        pipe(star(5000), &format!("{words} --json")).leaders().len(),
        5000
    );
}

#[test]
fn the_default_output_needs_no_glossary() {
    let terms = [
        "hear", "forc", "cell", "margin", "strong", "nominal", "symmetry",
    ];
    for case in cases().keys() {
        let selected = run(&format!("select {case} --max-leaders 1")).stdout;
        let checked = run(&format!("check {case} --leaders ,")).stdout;
        for text in [selected, checked, run(&format!("select {case}")).stdout] {
            let text = text.to_lowercase();
            assert!(text.contains("leaders"), "{text}");
            assert!(!terms.iter().any(|term| text.contains(term)), "{text}");
        }
    }
    run("--help").says("docs/glossary.md");
}
