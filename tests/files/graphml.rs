use leader_selection::network::Role;

use crate::reading::{CHAIN, Reading, read};

/// A directed graph of the robots `ann` and `bob`, with `content` on its second line.
fn graph_with(content: &str) -> Reading {
    read(format!(
        "<graphml><graph edgedefault='directed'><node id='ann'/><node id='bob'/>\n{content}</graph></graphml>"
    ))
}

#[test]
fn networkx_splits_a_weight_over_one_key_for_each_type() {
    let reading = read(
        r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d2" for="edge" attr.name="weight" attr.type="long" />
  <key id="d1" for="edge" attr.name="weight" attr.type="double" />
  <key id="d0" for="node" attr.name="role" attr.type="string" />
  <graph edgedefault="directed">
    <node id="a"><data key="d0">leader</data></node> <node id="b" /> <node id="c" />
    <edge source="a" target="b"><data key="d1">0.5</data></edge>
    <edge source="b" target="c"><data key="d2">2</data></edge>
  </graph>
</graphml>"#,
    );
    reading.has_links(CHAIN).notes_nothing();
    assert_eq!(reading.file().network.robots()[0].role, Role::Leader);
}

#[test]
fn igraph_keeps_the_ids_in_names() {
    read(
        r#"<graphml><!-- Created by igraph -->
  <key id="v_name" for="node" attr.name="name" attr.type="string"/>
  <graph id="G" edgedefault="undirected">
    <node id="n0"><data key="v_name">R&amp;D</data></node>
    <node id="n1"><data key="v_name">Zo&#235;</data></node>
    <edge source="n0" target="n1"></edge>
  </graph>
</graphml>"#,
    )
    .has_links("R&D>Zoë 1, Zoë>R&D 1")
    .notes("igraph");
}

#[test]
fn gephi_mixes_directions_and_adds_layout() {
    read(
        r#"<graphml>
<key attr.name="Weight" attr.type="double" for="edge" id="weight"><default>2</default></key>
<key attr.name="x" attr.type="float" for="node" id="x"/>
<graph edgedefault="undirected">
<edge id="0" source="a" target="b" directed="true"><data key="weight">0.5</data></edge>
<edge id="1" source="b" target="c"/>
<node id="a"><data key="x">-3.5</data></node><node id="b"/><node id="c"/><node id="d"/>
</graph></graphml>"#,
    )
    .has_links("a>b 0.5, b>c 2, c>b 2")
    .has_robots(&["a", "b", "c", "d"])
    .notes("the attribute `x`");
}

#[test]
fn what_is_not_one_plain_graph_is_refused() {
    for (content, phrase) in [
        ("<edge source='ann' target='bib'/>", "did you mean `bob`?"),
        ("<edge source='ann'/>", "no `target`"),
        ("<egde source='ann' target='bob'/>", "did you mean `edge`?"),
        (
            "<edge source='ann' target='bob' directed='maybe'/>",
            "directed=",
        ),
        (
            "<edge source='ann' target='bob'><data key='weight'>high</data></edge>",
            "`high`",
        ),
        ("<hyperedge/>", "hyperedge"),
        ("<node id='c'><graph/></node>", "nested"),
        ("</graph><graph>", "second"),
        ("<node id='&secret;'/>", "bad XML"),
        ("<node id='c'>", "bad XML"),
    ] {
        graph_with(content).fails(2, phrase);
    }
    read("<graphml>\n<graph>").fails(2, "ends before");
    read("<svg><graph/></svg>").fails(1, "expected <graphml>");
}

#[test]
fn yed_has_names_in_labels_and_directions_in_arrowheads() {
    let drawn = |second: &str, source: &str, target: &str| {
        let node = |id, label| {
            format!(
                "<node id='{id}'><data key='g'><y:ShapeNode><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>"
            )
        };
        read(format!(
            "<graphml><graph edgedefault='directed'>{}{}<edge source='n0' target='n1'><data key='e'>\
             <y:Arrows source='{source}' target='{target}'/></data></edge></graph></graphml>",
            node("n0", "a"),
            node("n1", second),
        ))
    };
    drawn("b", "none", "standard")
        .has_links("a>b 1")
        .notes("yEd's labels");
    drawn("b\n2", "delta", "none").has_links("b 2>a 1");
    drawn("b", "none", "none")
        .has_links("a>b 1, b>a 1")
        .notes("no arrowhead");
    drawn("a", "none", "standard")
        .has_links("n0>n1 1")
        .notes("were not used");
}

#[test]
fn a_role_is_ours_if_any_of_its_values_is() {
    let node = |id, role| format!("<node id='{id}'><data key='role'>{role}</data></node>");
    graph_with(&node("c", "scout")).notes("`role` was skipped");
    graph_with(&node("c", "leeder")).fails(2, "did you mean `leader`?");
    graph_with(&(node("c", "scout") + &node("d", "leader"))).fails(2, "unknown role `scout`");
}

#[test]
fn a_key_inside_the_graph_counts_if_it_comes_before_its_data() {
    let key = "<key id='w' attr.name='weight'/>";
    let edge = "<edge source='ann' target='bob'><data key='w'>2</data></edge>";
    graph_with(&format!("{key}{edge}")).has_links("ann>bob 2");
    graph_with(&format!("{edge}{key}")).fails(2, "after its first use");
}
