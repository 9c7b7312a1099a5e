//! The picture in Graphviz's language.

use super::{Drawing, Edge, MAX_PATTERNS, Mark, Standing, Way, cell_name};

const KEY: &str = "box: leader; solid oval: proven follower; dashed oval: not proven";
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
    let robots = drawing.network.robots().iter().zip(&drawing.marks);
    lines.extend(robots.map(|(robot, &mark)| node(&robot.id, mark)));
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
    if !drawing.critical.is_empty() {
        lines.push("bold: critical".to_owned());
    }
    format!(
        r"{}\n{KEY}\n{}\n ",
        escaped(&drawing.title),
        lines.join("; ")
    )
}

fn node(id: &str, mark: Mark) -> String {
    let id = escaped(id);
    let cell = mark.cell.map(|cell| format!(r"\ncell {}", cell_name(cell)));
    let [fill, outline, text] = mark.standing.colours();
    let form = match mark.standing {
        Standing::Leader => "shape=box, style=filled",
        Standing::Forced => "shape=ellipse, style=filled",
        Standing::Unproven => r#"shape=ellipse, style="filled,dashed", penwidth=2"#,
    };
    format!(
        r#"  "{id}" [label="{id}{}", {form}, fillcolor="{fill}", color="{outline}", fontcolor="{text}"];"#,
        cell.unwrap_or_default()
    )
}

fn edge(drawing: &Drawing, edge: Edge) -> String {
    let [from, to] = [edge.from, edge.to].map(|robot| escaped(drawing.network.id(robot)));
    let (colour, width) = match edge.is_critical {
        true => ("#1b2229", 2.5),
        false => ("#8793a0", 1.0),
    };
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
