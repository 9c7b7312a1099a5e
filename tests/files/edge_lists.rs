use leader_selection::files::{Format, NetworkFile, ReadOptions};

use crate::reading::{CHAIN, Reading, read, read_with};

fn with_columns(text: &str, columns: &str) -> Reading {
    read_with(text, |options| {
        options.columns = columns.split(',').map(String::from).collect()
    })
}

#[test]
fn every_separator_reads_with_or_without_a_header() {
    for separator in [",", ", ", " , ", ";", "\t", "\t\t", " ", "    ", "|"] {
        for header in ["from,to,weight\n", ""] {
            let text = format!("{header}a,b,0.5\nb,c,2\n").replace(',', separator);
            read(text).has_links(CHAIN).notes_nothing();
        }
    }
    read("1 2\t0.5\n2 3\t2\n").has_links("1>2 0.5, 2>3 2");
    read("sep=:\nfrom:to:weight\na:b:0.5\nb:c:2").has_links(CHAIN);
}

#[test]
fn decimal_commas_read_wherever_they_are_not_separators() {
    for text in [
        "from;to;weight\na;b;0,5\nb;c;2,000",
        "a;b;0,5\nb;c;2,0",
        "a\tb\t0,5\nb\tc\t2",
        "a b 0,5\nb c 2,0",
        "a,b,\"0,5\"\nb,c,\"2,000\"",
    ] {
        read(text).has_links(CHAIN);
    }
    read("from,to,weight\na,b,0,5\n").fails(2, "decimal comma");
}

#[test]
fn a_mark_that_may_group_thousands_is_not_guessed() {
    let doubtful = "a\tb\t1,234\n";
    read(doubtful).fails(1, "--decimal-comma");
    read_with(doubtful, |options| options.decimal_comma = true).has_links("a>b 1.234");
    read("a;b;0,5\nb;c;1.234\n").fails(2, "may group thousands");
    read("a;b;1.234,5\n").fails(1, "`1.234,5`");
    read("a,b,1.234\n").has_links("a>b 1.234");
}

#[test]
fn quotes_protect_separators_and_line_breaks() {
    read("\"from\",\"to\"\n\"a, the first\", \"b \"\"2\"\"\"\n")
        .has_links("a, the first>b \"2\" 1");
    read("'a 1' 'a 2'\n").has_links("a 1>a 2 1");
    read("from,to\n't Hooft,O'Neill\n").has_links("'t Hooft>O'Neill 1");
    read("from,to,note\na,b,\"two\nlines\"\nc,,\n").fails(4, "no `to`");
    read("from,to\na,\"b\nb,c\n").fails(2, "none closes it");
}

#[test]
fn ids_may_hold_spaces_and_are_spelt_as_typed() {
    read("robot 1,robot 2\nrobot 2,Robot #3\n").has_robots(&["Robot #3", "robot 1", "robot 2"]);
    read("from,to\n007,7\n1.10,no\n").has_robots(&["007", "1.10", "7", "no"]);
}

#[test]
fn comments_and_empty_rows_are_passed_over() {
    read("# survey\n\nfrom,to,weight\n,,\na,b,0.5 # weak\n\n  # next\nb,c,2,\n")
        .has_links(CHAIN)
        .notes_nothing();
    read("from,to\na,b\n#b,c\n")
        .has_links("a>b 1")
        .notes("`#b,c`");
    read("from,to\na,#b\n").fails(2, "double quotes");
    read("from,to\n\"#a\",\"#b\"\n").has_links("#a>#b 1");
}

#[test]
fn a_title_above_the_header_is_noted() {
    for title in [
        "Links from A to B",
        "Survey: hall 3, March,,",
        "Links: March",
        "from here to",
    ] {
        for separator in [",", " ", ";"] {
            let table = "from,to,weight\na,b,0.5\nb,c,2\n".replace(',', separator);
            read(format!("{title}\n\n{table}"))
                .has_links(CHAIN)
                .notes(title);
        }
    }
    read("Survey\na,b\n").fails(1, "a remark starts with #");
}

#[test]
fn a_header_may_have_any_case_order_and_extra_columns() {
    read("WEIGHT,To,rssi,From\n0.5,b,-60,a\n2,c,-70,b\n")
        .has_links(CHAIN)
        .notes("the column `rssi`");
    read(",source_id,target_id,Weight (PDR)\n0,a,b,0.5\n1,b,c,2\n").has_links(CHAIN);
    read("# to from weight\nb a 0.5\nc b 2\n")
        .has_links(CHAIN)
        .notes("was read as the header");
    read("# source target\n1 2 0.5\n").fails(2, "the header on line 1 has 2");
    read("from,to,weight\na,b,0.5\n\u{feff}from,to,weight\nb,c,2\n")
        .has_links(CHAIN)
        .notes("repeated header");
}

#[test]
fn an_unknown_header_is_never_taken_for_a_link() {
    let text = "parent,child\nann,bob\nbob,cy\n";
    read(text).fails(1, "--columns");
    with_columns(text, "child,parent").has_links("bob>ann 1, cy>bob 1");
    with_columns(text, "chlid,parent").fails(0, "did you mean `child`?");
    read_with(text, |options| options.no_header = true)
        .has_links("ann>bob 1, bob>cy 1, parent>child 1");
    read_with(text, |options| options.header = true).has_links("ann>bob 1, bob>cy 1");
    read("left,right\n1,2\n2,3\n3,4\n").fails(1, "--no-header");
    read("0,1,2\n1,2,0.5\n")
        .has_links("0>1 2, 1>2 0.5")
        .notes("--header");
    read("v1,v2\nv3,v4\n").has_links("v1>v2 1, v3>v4 1");
}

#[test]
fn a_link_is_never_taken_for_a_header_or_a_title() {
    read("source,target\ntarget,relay\n").fails(1, "--no-header");
    read("a,b\nfrom,to\nb,c\n").fails(1, "line 3 has a robot of that name");
}

#[test]
fn a_misspelt_or_repeated_column_is_an_error() {
    read("form,to\na,b\n").fails(1, "did you mean `from`?");
    read("from,to,wieght\na,b,2\n").fails(1, "did you mean `weight`?");
    read("from,to,to\na,b,c\n").fails(1, "two columns are named `to`");
    with_columns("from,to,height\na,b,2\n", "from,to")
        .has_links("a>b 1")
        .notes("`height`");
}

#[test]
fn extra_columns_with_no_header_must_be_chosen() {
    let text = "a,b,x,0.5\nb,c,y,2\n";
    read(text).fails(1, "--columns 1,2,3");
    with_columns(text, "1,2,4").has_links(CHAIN);
}

#[test]
fn gephi_types_say_which_links_are_directed() {
    let header = "Source,Target,Type,Id,Label,Weight\n";
    read(format!(
        "{header}a,b,Directed,0,,0.5\nb,c,Undirected,1,,2.0\n"
    ))
    .has_links("a>b 0.5, b>c 2, c>b 2");
    read(format!("{header}a,b,Mutual,0,,1\n")).has_links("a>b 1, b>a 1");
    read(format!("{header}a,b,Undirectd,0,,1\n")).fails(2, "did you mean `Undirected`?");
    read("from,to,type\na,b,wifi\n")
        .has_links("a>b 1")
        .notes("the column `type`");
}

#[test]
fn networkx_edge_lists_read_with_their_dictionaries() {
    for text in [
        "a b {'weight': 0.5}\nb c {'weight': 2}\n",
        "a,b,{'color': 'red, dark', 'weight': 0.5}\nb,c,{'weight': 2, 'at': (1, 2)}\n",
        "a b {'weight': np.float64(0.5), 'seen': None}\nb c {'weight': 2.0}\n",
    ] {
        read(text).has_links(CHAIN).notes("--undirected");
    }
    read("0 1 {}\n1 2 {}\n").has_links("0>1 1, 1>2 1");
    read("a b {'weight': 'high'}\n").fails(1, "`high`");
    read("a b {'weight': 0,5}\n").fails(1, "expected one");
    read("a b {'wieght': 0.5}\n").fails(1, "expected one");
}

#[test]
fn a_repeated_link_must_agree_with_itself() {
    read("a,b,0.5\nb,c,2\na,b,0.50\n").has_links(CHAIN);
    read("a,b,0.5\nb,c,2\nb,d,2\na,b,0\n").fails(4, "line 1 gave it first");
    read_with("a,b,1.5\nb,a,2\n", |options| options.undirected = true).fails(2, "--undirected");
}

#[test]
fn options_turn_links_around_or_double_them() {
    read_with("a,b\n", |options| options.undirected = true).has_links("a>b 1, b>a 1");
    read_with("a,b\n", |options| options.reverse = true).has_links("b>a 1");
}

#[test]
fn missing_and_vanishing_weights_are_noted() {
    read("from,to,weight\na,b,\nb,c,2\n")
        .has_links("a>b 1, b>c 2")
        .notes("line 2");
    read("a,b,1e-12\n")
        .has_links("")
        .has_robots(&["a", "b"])
        .notes("zero tolerance");
    read_with("a,b,1e-10\n", |options| options.zero_tolerance = Some(0.0))
        .has_links("a>b 0.0000000001");
}

#[test]
fn a_bad_row_is_named() {
    for (row, phrase) in [
        ("b", "no `to`"),
        (",b", "no `from`"),
        ("b;c", "separator"),
        ("b,c,NaN", "finite"),
        ("b,c,1e999", "finite"),
        ("b,<c>", "markup"),
    ] {
        read(format!("from,to,weight\na,b,1\n{row}\n")).fails(3, phrase);
    }
}

#[test]
fn networkx_tuples_read_as_ids_and_as_attributes() {
    read("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n").has_links("(0, 0)>(0, 1) 1, (0, 1)>(1, 1) 1");
    read("(0, 0) (0, 1)\n").has_links("(0, 0)>(0, 1) 1");
    let reading = read("a b {'bearing': (1, 2, 3), 'weight': 0.5}\n");
    assert_eq!(
        reading.has_links("a>b 0.5").file().notes[0],
        "not used: the attribute `bearing`"
    );
}

#[test]
fn other_graph_formats_are_not_taken_for_edge_lists() {
    read("graph [\n  directed 1\n]\n").fails(0, "seems to be GML");
    read("*Vertices 2\n1 2\n").fails(0, "seems to be Pajek");
    read("<?xml version='1.0'?>\n<gexf/>").fails(0, "nx.read_gexf");
    read("c a path\np edge 3 2\ne 1 2\n").fails(0, "seems to be DIMACS");
    read("strict graph G {\na -- b\n}\n").fails(0, "seems to be DOT");
    read(b"MATLAB 5.0 MAT-file, Platform: GLNXA64\0\x01").fails(0, "writematrix");
    read(b"\x93NUMPY\x01\0").fails(0, "savetxt");
    read(r#"{"directed": true, "links": []}"#).fails(1, "node-link JSON");
    let read_lgl =
        |options: &ReadOptions| NetworkFile::from_reader(&b"# 0\n1 2\n"[..], "a.lgl", options);
    let mut options = ReadOptions::default();
    let error = read_lgl(&options).unwrap_err();
    assert!(error.to_string().contains("which is not read"), "{error}");
    options.format = Some(Format::Edges);
    assert_eq!(read_lgl(&options).unwrap().network.link_count(), 1);
}

#[test]
fn generic_headers_are_read_where_no_robot_is_like_them() {
    for header in [
        "u,v,w",
        "i,j,value",
        "node1,node2,weight",
        "V1,V2,V3",
        "0,1,2",
        "robot_a,robot_b,w",
    ] {
        read(format!("{header}\na,b,0.5\nb,c,2\n"))
            .has_links(CHAIN)
            .notes("was read as the header");
    }
    read("a,b\n1,2\n2,3\n3,4\n").has_links("1>2 1, 2>3 1, 3>4 1");
    read("u,v\nv,w\n").has_links("u>v 1, v>w 1");
    read("node1,node2\nnode3,node4\n").has_links("node1>node2 1, node3>node4 1");
    read("robot_a,robot_b\nrobot_c,robot_d\n").fails(1, "--no-header");
}

#[test]
fn a_hash_in_a_cell_is_text_unless_the_row_is_complete_without_it() {
    read("Robot # 1,Robot # 2 # far\nhub,Robot # 12\n")
        .has_links("Robot # 1>Robot # 2 1, hub>Robot # 12 1");
    read("My Bot # 1,My Bot # 2\n").has_links("My Bot # 1>My Bot # 2 1");
    read("from,to\nBot # north,Bot # south\n").has_links("Bot # north>Bot # south 1");
    read("from,to,# packets,note,weight\na,b,7,see # below,0.5\nb,c,9,# none,2\n").has_links(CHAIN);
    read("a,b,0.5 # 3\nb,c,2 # far, weak\n")
        .has_links(CHAIN)
        .notes_nothing();
    read("a b 0.5 # x; y\nb c 2 # x; y\n").has_links(CHAIN);
    read("from,to\n\"a\",\"b\" # far\n").has_links("a>b 1");
    read("from,to\na,b # far, weak\n")
        .has_links("a>b 1")
        .notes("`# far, weak`");
}

#[test]
fn a_self_link_is_skipped_and_its_robot_stays() {
    read("from,to\na,b\nc,c\n")
        .has_links("a>b 1")
        .has_robots(&["a", "b", "c"])
        .notes("to itself has no effect: the link on line 3");
    read("robots: [{id: a, role: leader}]\nlinks: [{between: [a, a]}]")
        .has_links("")
        .notes("to itself");
}

#[test]
fn a_comment_makes_links_mutual_only_if_it_says_so_outright() {
    for comment in [
        "% sym unweighted",
        "# Undirected graph: hall.txt",
        "# type: undirected",
        "# directed: false",
        "%undirected",
    ] {
        read(format!("{comment}\n1 2\n"))
            .has_links("1>2 1, 2>1 1")
            .notes("both ways");
    }
    for comment in [
        "% asym unweighted",
        "# not undirected",
        "# undirected: false",
        "# Undirected links are listed twice",
        "# Undirected graph, made directed",
        "# sym",
    ] {
        read(format!("{comment}\n1 2\n")).has_links("1>2 1");
    }
    read("% sym posweighted\n% 1 3 3\n1 2 0.5 1262304000\n")
        .has_links("1>2 0.5, 2>1 0.5")
        .notes("counts 3 robots");
    read("% bip unweighted\nr1 t1\n").has_links("r1>t1 1, t1>r1 1");
}

#[test]
fn only_a_list_that_states_no_direction_may_be_undirected() {
    let both_ways = read_with("a,b,2\n", |options| options.undirected = true);
    assert_eq!(
        read("a,b,2\n").file().as_undirected().as_ref(),
        Some(&both_ways.file().network)
    );
    for text in [
        "a,b\nb,c\nc,b\n",
        "# Directed graph\na,b\n",
        "from,to,type\na,b,Directed\n",
        "links: [{from: a, to: b}]",
    ] {
        assert!(!read(text).file().may_be_undirected(), "{text}");
    }
}
