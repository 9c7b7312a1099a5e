//! Each limit admits its stated value and refuses the next.

use std::io::{Read, repeat};

use leader_selection::files::{NetworkFile, ReadOptions};

use crate::reading::read;

#[test]
fn a_file_may_have_64_mib_and_an_endless_stream_is_cut_off() {
    let options = ReadOptions::default();
    let error = NetworkFile::from_reader(repeat(b'a'), "pipe", &options).unwrap_err();
    assert_eq!(
        error.to_string(),
        "pipe: the file is larger than the limit of 64 MiB"
    );

    let start = "links: [{from: a, to: b}] #".as_bytes();
    let full = start.chain(repeat(b'.')).take(64 << 20);
    let file = NetworkFile::from_reader(full, "full.yaml", &options).unwrap();
    assert_eq!(file.network.link_count(), 1);
}

#[test]
fn nesting_may_go_32_levels_deep() {
    let yaml = |depth: usize| {
        format!(
            "links: []\nx-deep: {}{}",
            "[".repeat(depth - 1),
            "]".repeat(depth - 1)
        )
    };
    let xml = |depth: usize| {
        format!(
            "<graphml><graph/><desc>\n{}{}</desc></graphml>",
            "<a>".repeat(depth - 2),
            "</a>".repeat(depth - 2)
        )
    };
    for nested in [yaml, xml] {
        read(nested(32)).has_links("");
        read(nested(33)).fails(2, "limit of 32 levels");
        read(nested(1_000_000)).fails(2, "limit of 32 levels");
    }
}

#[test]
fn aliases_count_towards_nesting() {
    let chain = (1..40).map(|level| format!("x-{level}: &m{level} {{<<: *m{}}}\n", level - 1));
    read(format!(
        "x-0: &m0 {{}}\n{}links: [*m39]",
        chain.collect::<String>()
    ))
    .fails(32, "32 levels");
}

#[test]
fn aliases_may_expand_to_20_million_values() {
    let thousand = ["0"; 999].join(",");
    let text = |copies: usize| {
        format!(
            "links: []\nx-a: &a [{thousand}]\nx-b: [{}]",
            "*a,".repeat(copies)
        )
    };
    read(text(19_998)).has_links("");
    read(text(19_999)).fails(3, "limit of 20000000 values");
}

#[test]
fn an_alias_of_a_long_scalar_counts_by_its_length() {
    read(format!(
        "links: []\nx-a: &a {}\nx-b: [{}]",
        "1".repeat(1 << 20),
        "*a,".repeat(1000)
    ))
    .fails(3, "20000000 values");
}

#[test]
fn the_state_dimension_may_be_32() {
    let text = |dimension| format!("links: [{{from: a, to: b}}]\nstate_dimension: {dimension}");
    assert_eq!(read(text("32")).file().network.state_count(), 64);
    for dimension in ["33", "0", "-1", "2.5", "1e30"] {
        read(text(dimension)).fails(2, "from 1 to the limit of 32");
    }
}

#[test]
fn weights_may_hold_20_million_coefficients() {
    let dense = ["1"; 1024].join(",");
    let text = |pairs| {
        let links = "- {between: [a, b], coefficients: *w}\n".repeat(pairs);
        format!("state_dimension: 32\nx-w: &w [{dense}]\nlinks:\n{links}")
    };
    assert_eq!(read(text(9765)).file().network.link_count(), 2);
    read(text(9766)).fails(9769, "limit of 20000000 non-zero coefficients");
}

#[test]
fn a_file_may_give_4_million_links() {
    let text = "a,b\n".repeat(2_000_001);
    crate::reading::read_with(text, |options| options.undirected = true)
        .fails(2_000_001, "limit of 4000000 links");
}

#[test]
fn a_row_may_have_10_000_columns() {
    let text = |columns: usize| format!("from,to\na,b{}\n", ",".repeat(columns - 2));
    read(text(10_000)).has_links("a>b 1");
    read(text(10_001)).fails(2, "limit of 10000 columns");
    let attributes: String = (0..10_001).map(|index| format!(" a{index}=''")).collect();
    read(format!("<graphml{attributes}/>")).fails(1, "limit of 10000 attributes");
}

#[test]
fn an_id_may_have_256_bytes() {
    let text = |length| format!("from,to\na,{}\n", "b".repeat(length));
    read(text(256)).has_robots(&["a", &"b".repeat(256)]);
    read(text(257)).fails(2, "limit is 256");
}

#[test]
fn too_many_values_are_refused_before_any_is_parsed() {
    // Parsing would have stopped at the bad syntax on the first line.
    read(format!("{{]{}", "0,".repeat(20_000_001))).fails(0, "limit of 20000000 values");
}
