//! The picture in Graphviz's language.

use super::layout::{Point, seen_from_above};
use super::{Drawing, Edge, Emphasis, MAX_PATTERNS, Mark, Standing, Way, cell_name};

const KEY: &str = "box: leader; solid oval: proven follower; dashed oval: not proven";
const POINTS_PER_INCH: f64 = 72.0;
/// The room that a robot with a short id takes, in points.
const NODE_RADIUS: f64 = 30.0;
/// Graphviz has only three kinds of line, so the fourth is a double one.
const STROKES: [(&str, &str); MAX_PATTERNS] = [
    ("solid", r#"style=solid, color="COLOUR""#),
    ("dashed", r#"style=dashed, color="COLOUR""#),
    ("dotted", r#"style=dotted, color="COLOUR""#),
    ("double", r#"style=solid, color="COLOUR:invis:COLOUR""#),
];

pub fn document(drawing: &Drawing) -> String {
    let mut lines = vec![
        "digraph network {".to_owned(),
        format!(
            r#"  graph [layout=neato, overlap=false, sep="+14", outputorder=edgesfirst, labelloc=t, fontname="sans-serif", label="{}"];"#,
            caption(drawing)
        ),
        r#"  node [fontname="sans-serif", width=0.5, height=0.4];"#.to_owned(),
        "  edge [len=1.3, arrowsize=0.7];".to_owned(),
    ];
    let radii = vec![NODE_RADIUS; drawing.marks.len()];
    let places = (drawing.positions).map(|positions| seen_from_above(positions, &radii));
    for (index, robot) in drawing.network.robots().iter().enumerate() {
        let place = places.as_ref().map(|places| places[index]);
        lines.push(node(&robot.id, drawing.marks[index], place));
    }
    lines.extend(drawing.edges().into_iter().map(|it| edge(drawing, it)));
    lines.push("}\n".to_owned());
    lines.join("\n")
}

fn caption(drawing: &Drawing) -> String {
    let patterns = drawing.pattern_names().into_iter().zip(STROKES);
    let mut lines: Vec<_> = patterns
        .map(|(layers, (stroke, _))| format!("{stroke}: {layers}"))
        .collect();
    lines.push("arrow: from speaker to listener; no arrow: both ways".to_owned());
    for (emphasis, look, meaning) in Emphasis::EXPLAINED {
        if drawing.emphases.values().any(|&used| used == emphasis) {
            lines.push(format!("{look}: {meaning}"));
        }
    }
    if drawing
        .marks
        .iter()
        .any(|it| it.standing == Standing::ToAdd)
    {
        lines.push("dashed box: leader to add".to_owned());
    }
    format!(
        r"{}\n{KEY}\n{}\n ",
        escaped(&drawing.title),
        lines.join("; ")
    )
}

fn node(id: &str, mark: Mark, place: Option<Point>) -> String {
    // Graphviz's y points up, and `!` pins a node.
    let place = place.map(|it| it / POINTS_PER_INCH);
    let pin = place.map_or_else(String::new, |it| {
        format!(r#", pos="{:.2},{:.2}!""#, it.x, -it.y)
    });
    let id = escaped(id);
    let cell = mark.cell.map(|cell| format!(r"\ncell {}", cell_name(cell)));
    let [fill, outline, text] = mark.standing.colours();
    let form = match mark.standing {
        Standing::Leader => "shape=box, style=filled",
        Standing::ToAdd => r#"shape=box, style="filled,dashed", penwidth=2"#,
        Standing::Forced => "shape=ellipse, style=filled",
        Standing::Unproven => r#"shape=ellipse, style="filled,dashed", penwidth=2"#,
    };
    format!(
        r#"  "{id}" [label="{id}{}", {form}, fillcolor="{fill}", color="{outline}", fontcolor="{text}"{pin}];"#,
        cell.unwrap_or_default()
    )
}

fn edge(drawing: &Drawing, edge: Edge) -> String {
    let [from, to] = [edge.from, edge.to].map(|robot| escaped(drawing.network.id(robot)));
    let (colour, width) = edge.emphasis.pen();
    let stroke = STROKES[edge.pattern].1.replace("COLOUR", colour);
    let heads = if edge.way == Way::Both {
        "none"
    } else {
        "forward"
    };
    format!(r#"  "{from}" -> "{to}" [dir={heads}, {stroke}, penwidth={width}];"#)
}

/// In a label, Graphviz expands both backslash sequences and HTML entities.
fn escaped(text: &str) -> String {
    text.replace('\\', r"\\")
        .replace('"', r#"\""#)
        .replace('&', "&amp;")
}
