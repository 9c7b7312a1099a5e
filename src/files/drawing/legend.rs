//! The key below an SVG picture, which lists only what the picture shows.

use super::layout::Point;
use super::shapes::{Body, Stroke, badge, text, text_width};
use super::{Drawing, Edge, Emphasis, Mark, Standing, Way};

const SAMPLE_WIDTH: f64 = 32.0;
const ROW_HEIGHT: f64 = 36.0;

enum Sample {
    Robot(Standing),
    Cell,
    Link(Stroke),
}

/// Returns the SVG, which fills rows of `width` from the origin down, and its height.
pub fn svg(drawing: &Drawing, edges: &[Edge], width: f64) -> (String, f64) {
    let mut svg = String::new();
    let mut offset = Point::new(0.0, ROW_HEIGHT / 2.0);
    for (sample, meaning) in robot_entries(drawing).chain(link_entries(drawing, edges)) {
        let length = SAMPLE_WIDTH + 8.0 + text_width(&meaning);
        if offset.x > 0.0 && offset.x + length > width {
            offset = Point::new(0.0, offset.y + ROW_HEIGHT);
        }
        let at = |x: f64| offset + Point::new(x, 0.0);
        let centre = at(SAMPLE_WIDTH / 2.0);
        svg += &match sample {
            Sample::Robot(standing) => Body::new("", Mark::new(standing)).svg(centre),
            Sample::Cell => badge(0, centre),
            Sample::Link(stroke) => stroke.svg(at(0.0), centre, at(SAMPLE_WIDTH)),
        };
        svg += &text(&meaning, at(SAMPLE_WIDTH + 8.0), "");
        svg.push('\n');
        offset.x += length + 22.0;
    }
    (svg, offset.y + ROW_HEIGHT / 2.0)
}

fn robot_entries(drawing: &Drawing) -> impl Iterator<Item = (Sample, String)> {
    let marks = &drawing.marks;
    let standings = Standing::ALL
        .into_iter()
        .filter(|&standing| marks.iter().any(|mark| mark.standing == standing))
        .map(|standing| (Sample::Robot(standing), standing.name().to_owned()));
    let has_cells = marks.iter().any(|mark| mark.cell.is_some());
    standings.chain(has_cells.then(|| (Sample::Cell, "same letter, same cell".to_owned())))
}

fn link_entries(drawing: &Drawing, edges: &[Edge]) -> impl Iterator<Item = (Sample, String)> {
    let plain = Stroke::PLAIN;
    let mut entries = Vec::new();
    for (has_head, meaning) in [(false, "both ways"), (true, "is heard by")] {
        if edges.iter().any(|edge| has_head != (edge.way == Way::Both)) {
            entries.push((Stroke { has_head, ..plain }, meaning.to_owned()));
        }
    }
    for (pattern, layers) in drawing.pattern_names().into_iter().enumerate() {
        entries.push((Stroke { pattern, ..plain }, layers));
    }
    for (emphasis, _, meaning) in Emphasis::EXPLAINED {
        if edges.iter().any(|edge| edge.emphasis == emphasis) {
            entries.push((Stroke { emphasis, ..plain }, meaning.to_owned()));
        }
    }
    let entries = entries.into_iter();
    entries.map(|(stroke, meaning)| (Sample::Link(stroke), meaning))
}
