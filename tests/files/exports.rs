//! What networkx, pandas, R and MATLAB write or print.

use leader_selection::files::Format;
use leader_selection::network::Role;

use crate::reading::{CHAIN, read, read_with};

#[test]
fn data_frames_read_with_their_row_numbers() {
    for text in [
        ",0,1,2\n0,a,b,0.5\n1,b,c,2\n",
        ",0,1,2\n0,a,b,0.5\n1,b,c,2\n2,b,c,2\n",
        "  source target  weight\n0      a      b     0.5\n1      b      c     2.0\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",0.5\n\"2\",\"b\",\"c\",2\n",
        "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 0.5\n\"2\" \"b\" \"c\" 2\n",
    ] {
        read(text).has_links(CHAIN);
    }
    read(",a,b\na,False,True\nb,False,False\n").has_links("a>b 1");
    read(",0,1\n0,0,1\n1,1,2\n2,2,3\n").has_links("0>1 1, 1>2 1, 2>3 1");
    read("from,to\n1,2,0.5\n2,3,2\n").fails(2, "the header on line 1 has 2");
}

#[test]
fn matrices_from_r_and_matlab_read_with_their_headings() {
    for text in [
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,0.5,0\n\"2\",0,0,2\n\"3\",0,0,0\n",
        "\"X1\" \"X2\" \"X3\"\n\"1\" 0 0.5 0\n\"2\" 0 0 2\n\"3\" 0 0 0\n",
    ] {
        read(text).has_links("1>2 0.5, 2>3 2");
    }
    read("A =\n\n   0   0.5000   0\n   0   0   2.0000\n   0   0   0\n").has_links("0>1 0.5, 1>2 2");
}

#[test]
fn node_link_data_reads_under_each_of_its_names() {
    let nodes =
        r#""nodes": [{"id": "a", "role": "leader"}, {"id": "b", "pos": [0, 1]}, {"id": "c"}]"#;
    let links = r#"[{"source": "a", "target": "b", "weight": 0.5}, {"source": "b", "target": "c", "weight": 2}]"#;
    let adjacency = r#"[[{"id": "b", "weight": 0.5}], [{"id": "c", "weight": 2}], []]"#;
    for (key, value) in [("links", links), ("edges", links), ("adjacency", adjacency)] {
        let reading = read(format!(
            r#"{{"directed": true, {nodes}, "{key}": {value}}}"#
        ));
        reading.has_links(CHAIN).notes("the attribute `pos`");
        assert_eq!(reading.file().network.robots()[0].role, Role::Leader);
        assert!(!reading.file().may_be_undirected());
    }
    assert!(
        read(format!(r#"{{{nodes}, "links": {links}}}"#))
            .file()
            .may_be_undirected()
    );
    read(format!(
        r#"{{{nodes}, "links": [{{"source": 0, "target": 1}}]}}"#
    ))
    .fails(1, "no node has the id `0`");
    read(format!("{{{nodes}}}")).fails(1, "one of `links`");
    read(r#"{"directed": false, "nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "edges": [{"source": [0, 0], "target": [0, 1]}]}"#)
        .has_links("(0, 0)>(0, 1) 1, (0, 1)>(0, 0) 1");
    read("nodes: [a, b]\nlinks: [{from: a, to: b}]").fails(1, "did you mean `robots`?");
}

#[test]
fn an_adjacency_list_gives_each_robot_its_listeners() {
    for text in [
        "# GMT\na b c\nb c\nc\nd\n",
        "a,b,c\nb,c\nd\n",
        "a: b c\nb: c\nd:\n",
        "a: b, c\nb: c\nd:\n",
    ] {
        read_with(text, |options| options.format = Some(Format::Adjlist))
            .has_links("a>b 1, a>c 1, b>c 1")
            .has_robots(&["a", "b", "c", "d"]);
    }
    read_with("(0, 0) (0, 1) (1, 0)\n(0, 1)\n", |options| {
        options.format = Some(Format::Adjlist)
    })
    .has_links("(0, 0)>(0, 1) 1, (0, 0)>(1, 0) 1");
    read_with("a 1\nb {}\n", |options| {
        options.format = Some(Format::Adjlist)
    })
    .fails(2, "multiline");
}
