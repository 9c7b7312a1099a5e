//! Large and hostile files, under caps on memory and processor time.
//!
//! The caps are deadlines, far above what linear work needs. tests/files holds each limit's value.

use std::process::Command;

use crate::run::{Outcome, PROGRAM, feed};

fn capped(input: impl AsRef<[u8]>, words: &str) -> Outcome {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        r#"ulimit -v 400000 && ulimit -t 60 && exec "$@""#,
        "sh",
        PROGRAM,
    ]);
    feed(input.as_ref(), shell.args(words.split_whitespace()))
}

#[test]
fn an_endless_file_is_refused() {
    capped("", "select /dev/zero").refuses("limit of 64 MiB");
}

#[test]
fn what_would_expand_past_a_limit_is_refused() {
    let laughs = (1..12).map(|level| {
        let aliases = format!("*l{},", level - 1).repeat(9);
        format!("x-{level}: &l{level} [{aliases}]\n")
    });
    let laughs = format!("x-0: &l0 ha\n{}links: *l11", laughs.collect::<String>());
    let entities =
        r#"<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>"#;
    for (input, cause) in [
        (laughs, "limit of 20000000 values"),
        (entities.to_owned(), "bad XML"),
        ("[".repeat(10_000_000), "limit of 32 levels"),
        ("<a>".repeat(10_000_000), "limit of 32 levels"),
        (
            format!("a{}", ",b".repeat(10_000_000)),
            "limit of 10000 columns",
        ),
        (
            "state_dimension: 100000\nlinks: []".to_owned(),
            "limit of 32",
        ),
    ] {
        capped(input, "select -").refuses(cause);
    }
}

#[test]
fn too_many_links_are_refused_before_they_are_stored() {
    let rows: String = (0..=2_000_000)
        .map(|robot| format!("a,{robot}\n"))
        .collect();
    let words = "select - --undirected --no-header";
    capped(rows, words).refuses("line 2000001: the network goes past the limit of 4000000 links");
    let matrix = format!("{}\n", ["1"; 2001].join(",")).repeat(2001);
    capped(matrix, "select -").refuses("limit of 4000000 links");
}

#[test]
fn a_long_text_is_not_read_again_for_each_row_or_cell() {
    let long = |text: &str| text.repeat(4_000_000);
    let braces = format!("a,b{}{}\n", ",{".repeat(9000), long("x"));
    capped(braces, "select -").refuses("9002 cells");
    let first_row = format!("a,{}y\n{}", long("1"), "1,2\n".repeat(200_000));
    capped(first_row, "select -").refuses("may be a header");
    let padded_key = format!(
        "<graphml><key id='k' attr.name='{}x'/><graph>{}</graph></graphml>",
        long(" "),
        "<node id='a'><data key='k'/></node>".repeat(100_000)
    );
    capped(padded_key, "select -")
        .exits(0)
        .warns("the attribute `x`");
}
