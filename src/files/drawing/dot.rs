//! The picture in Graphviz's language.

use itertools::Itertools;

use super::layout::seen_from_above;
use super::style::{Emphasis, MAX_PATTERNS, Mark, Status, cell_name};
use super::{Drawing, Edge};

const KEY: &str = "box: leader; solid oval: proven follower; dashed oval: not proven";
const POINTS_PER_INCH: f64 = 72.0;
/// The room that a robot with a short id takes, in points.
const NODE_RADIUS: f64 = 30.0;
/// Graphviz has only three kinds of line, so the fourth is a double one.
const STYLES: [&str; MAX_PATTERNS] = ["solid", "dashed", "dotted", "double"];

pub fn document(drawing: &Drawing) -> String {
    let (network, caption) = (drawing.network, caption(drawing));
    let mut dot = format!(
        r#"digraph network {{
  graph [layout=neato, overlap=false, sep="+14", outputorder=edgesfirst, labelloc=t, fontname="sans-serif", label="{caption}"];
  node [fontname="sans-serif", width=0.5, height=0.4];
  edge [len=1.3, arrowsize=0.7];
"#
    );
    let radii = vec![NODE_RADIUS; drawing.marks.len()];
    let places = (drawing.positions).map(|positions| seen_from_above(positions, &radii));
    for (index, robot) in network.robots().iter().enumerate() {
        let place = places.as_ref().map(|all| all[index] / POINTS_PER_INCH);
        // Graphviz's y points up, and `!` pins a node.
        let pin = place.map(|it| format!(r#", pos="{:.2},{:.2}!""#, it.x, -it.y));
        dot += &node(&robot.id, drawing.marks[index], &pin.unwrap_or_default());
        dot.push('\n');
    }
    for Edge { ends, stroke, .. } in drawing.edges() {
        let [from, to] = ends.map(|robot| escaped(network.id(robot)));
        let (colour, width) = stroke.emphasis.pen();
        let line = match STYLES[stroke.pattern] {
            "double" => format!(r#"style=solid, color="{colour}:invis:{colour}""#),
            style => format!(r#"style={style}, color="{colour}""#),
        };
        let heads = if stroke.has_head { "forward" } else { "none" };
        dot += &format!("  \"{from}\" -> \"{to}\" [dir={heads}, {line}, penwidth={width}];\n");
    }
    dot + "}\n"
}

fn caption(drawing: &Drawing) -> String {
    let patterns = STYLES.iter().zip(drawing.pattern_names());
    let mut key = patterns
        .map(|(it, layers)| format!("{it}: {layers}; "))
        .join("");
    key += "arrow: from speaker to listener; no arrow: both ways";
    for (emphasis, look, meaning) in Emphasis::EXPLAINED {
        if drawing.emphases.values().contains(&emphasis) {
            key += &format!("; {look}: {meaning}");
        }
    }
    if drawing.has_status(Status::ToAdd) {
        key += "; dashed box: leader to add";
    }
    format!(r"{}\n{KEY}\n{key}\n ", escaped(&drawing.title))
}

fn node(id: &str, mark: Mark, pin: &str) -> String {
    let id = escaped(id);
    let cell = mark.cell.map(|cell| format!(r"\ncell {}", cell_name(cell)));
    let [fill, outline, text] = mark.status.colours();
    let form = match mark.status {
        Status::Leader => "shape=box, style=filled",
        Status::ToAdd => r#"shape=box, style="filled,dashed", penwidth=2"#,
        Status::Forced => "shape=ellipse, style=filled",
        Status::Unproven => r#"shape=ellipse, style="filled,dashed", penwidth=2"#,
    };
    format!(
        r#"  "{id}" [label="{id}{}", {form}, fillcolor="{fill}", color="{outline}", fontcolor="{text}"{pin}];"#,
        cell.unwrap_or_default()
    )
}

/// In a label, Graphviz expands both backslash sequences and HTML entities.
fn escaped(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('"', r#"\""#)
        .replace('&', "&amp;")
}
