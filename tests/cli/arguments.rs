//! Flags, help and the streams.

use std::fs::File;
use std::io;
use std::process::Stdio;

use serde_json::json;

use crate::run::{command, pipe, run};

#[test]
fn each_flag_of_the_readers_has_its_effect() {
    let cases: [(&[u8], &str, &[&str]); 9] = [
        (b"from,to\nb,a\n", "", &["b"]),
        (b"from,to\nb,a\n", "--undirected", &["a"]),
        (b"from,to\nb,a\n", "--reverse", &["a"]),
        (b"0,0\n1,0\n", "--format matrix", &["1"]),
        (b"from,to\n\xc1,a\n", "--encoding windows-1251", &["Б"]),
        (b"rssi,ear,mouth\n-60,a,b\n", "--columns mouth,ear", &["b"]),
        (b"from,to\nto,a\n", "--no-header", &["from"]),
        (b"b a 1,234\n", "--decimal-comma", &["b"]),
        (b"b,a,0.1\n", "--zero-tolerance 0.2", &["a", "b"]),
    ];
    for (input, flag, leaders) in cases {
        pipe(input, &format!("select - --json {flag}")).has(&json!({"leaders": leaders}));
    }
}

#[test]
fn the_readers_notes_go_to_standard_error() {
    pipe("from,to,channel\na,b,11\n", "select - --json")
        .warns("note: not used: the column `channel`\n")
        .has(&json!({"leaders": ["a"]}));
}

#[test]
fn bad_input_exits_2_and_names_the_cause() {
    pipe("from,to\na,b\nc,\n", "select -").refuses("error: standard input: line 3: ");
    pipe("from,to\n", "select -").refuses("no robots");
    for (words, cause) in [
        ("select absent.csv", "absent.csv: cannot read it"),
        ("select .", ".: cannot read it"),
        (
            "select ring.yaml --guarantee strnog",
            "a similar value exists: 'strong'",
        ),
        ("select ring.yaml --time-limit -1", "zero or more"),
        ("select ring.yaml --time-limit nan", "zero or more"),
        ("select ring.yaml --zero-tolerance 1", "below 1"),
        ("check ring.yaml", "--leaders"),
    ] {
        run(words).refuses(cause);
    }
}

#[test]
fn any_time_limit_gives_a_set() {
    for limit in ["0", "0.5", "1e300", "inf"] {
        run(&format!(
            "select ring.yaml --reduce minimum --time-limit {limit}"
        ))
        .exits(0);
    }
}

#[test]
fn every_help_has_examples() {
    for subcommand in ["", "select", "check", "tradeoff", "completions"] {
        run(&format!("{subcommand} --help"))
            .exits(0)
            .says("Examples:\n  ");
    }
}

#[test]
fn completions_know_the_flags_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        run(&format!("completions {shell}"))
            .exits(0)
            .says("undirected")
            .says("gwls");
    }
}

#[test]
fn pipes_get_no_colour() {
    run("check ring.yaml --leaders v1").says("\nLeaders   v1\n");
    assert!(run("select absent.csv").stderr.starts_with("error: "));
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_as_it_is() {
    let closed = || io::pipe().unwrap().1;
    for (words, code) in [
        ("select ring.yaml", 0),
        ("select ring.yaml --json", 0),
        ("check ring.yaml --leaders v1", 1),
        ("select absent.csv", 2),
        ("completions bash", 0),
        ("--help", 0),
    ] {
        let status = command(words).stdout(closed()).stderr(closed()).status();
        assert_eq!(status.unwrap().code(), Some(code), "{words}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for words in ["select ring.yaml", "select ring.yaml --json"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let status = command(words).stdout(full).stderr(Stdio::null()).status();
        assert_eq!(status.unwrap().code(), Some(2), "{words}");
    }
}
