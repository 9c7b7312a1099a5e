//! The SVG of a robot, a link, a cell's badge and a line of text.

use quick_xml::escape::escape;

use super::layout::Point;
use super::style::{Emphasis, MAX_PATTERNS, Mark, Status, Stroke, cell_name};

pub const INK: &str = "#1b2229";
const DASHES: [&str; MAX_PATTERNS] = ["none", "8 5", "2 4", "10 4 2 4"];
/// The Okabe-Ito colours that dark text reads on.
const CELL_COLOURS: [&str; 5] = ["#56b4e9", "#f0e442", "#cc79a7", "#009e73", "#e69f00"];
const HALF_HEIGHT: f64 = 15.0;
const LONGEST_LABEL: usize = 21;

/// A robot on the page: the outline around its id, and the badge of its cell.
pub struct Icon {
    label: String,
    mark: Mark,
    pub centre: Point,
    pub half_size: Point,
}

impl Icon {
    pub fn new(id: &str, mark: Mark, centre: Point) -> Self {
        let label = shortened(id);
        let half_width = text_width(&label) / 2.0 + 7.0 + mark.cell.map_or(0.0, badge_radius);
        let half_size = Point::new(half_width.max(HALF_HEIGHT), HALF_HEIGHT);
        Self {
            label,
            mark,
            centre,
            half_size,
        }
    }

    /// Where a line from the centre to `target` crosses the outline.
    pub fn outline_towards(&self, target: Point) -> Point {
        let Some(direction) = (target - self.centre).try_normalize(1e-9) else {
            return self.centre;
        };
        let to_box = self.half_size.component_div(&direction.abs()).min();
        match self.mark.status {
            Status::Leader | Status::ToAdd => self.centre + direction * to_box,
            _ => self.centre + direction * to_box.min(self.half_size.x),
        }
    }

    pub fn svg(&self) -> String {
        let (centre, Mark { status, cell }) = (self.centre, self.mark);
        let (corner, size) = (centre - self.half_size, self.half_size * 2.0);
        let [fill, outline, ink] = status.colours();
        let (rounding, stroke) = match status {
            Status::Leader => (2.0, r#"stroke-width="1.5""#),
            Status::ToAdd => (2.0, r#"stroke-width="3" stroke-dasharray="6 3""#),
            Status::Forced => (HALF_HEIGHT, r#"stroke-width="1.5""#),
            Status::Unproven => (HALF_HEIGHT, r#"stroke-width="2.2" stroke-dasharray="4 3""#),
        };
        let mut svg = format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{rounding}" fill="{fill}" stroke="{outline}" {stroke}/>"#,
            corner.x, corner.y, size.x, size.y,
        );
        let badge_room = Point::x() * cell.map_or(0.0, badge_radius);
        let attributes = format!(r#"text-anchor="middle" fill="{ink}""#);
        svg += &text(&self.label, centre - badge_room, &attributes);
        let badge_centre = centre + Point::x() * (self.half_size.x - 5.0) - badge_room;
        svg.extend(cell.map(|cell| badge(cell, badge_centre)));
        svg
    }
}

/// A curve from `start` to `end` that bows towards `bend`. `opacity` fades it, unless it is bold.
pub fn curve(stroke: Stroke, [start, bend, end]: [Point; 3], opacity: f64) -> String {
    let (colour, width) = stroke.emphasis.pen();
    let is_bold = stroke.emphasis > Emphasis::Normal;
    let (opacity, dashes) = (if is_bold { 1.0 } else { opacity }, DASHES[stroke.pattern]);
    let along = (end - bend).try_normalize(1e-9).unwrap_or_default();
    let across = Point::new(-along.y, along.x) * 4.0;
    let neck = end - along * if stroke.has_head { 10.0 } else { 0.0 };
    let [from, via, to] = [start, bend, neck].map(pair);
    let mut svg = format!(
        r#"<path d="M{from} Q{via} {to}" fill="none" stroke="{colour}" stroke-opacity="{opacity:.2}" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#
    );
    if stroke.has_head {
        let corners = [end, neck + across, neck - across].map(pair).join(" ");
        svg += &format!(r#"<polygon points="{corners}" fill="{colour}"/>"#);
    }
    svg
}

pub fn badge(cell: usize, centre: Point) -> String {
    let (x, y, radius) = (centre.x, centre.y, badge_radius(cell));
    let fill = CELL_COLOURS[cell % CELL_COLOURS.len()];
    let style = r#"text-anchor="middle" font-weight="bold""#;
    format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{INK}"/>"#)
        + &text(&cell_name(cell), centre, style)
}

fn badge_radius(cell: usize) -> f64 {
    6.0 + 3.0 * cell_name(cell).len() as f64
}

/// One line, centred on the height of `place`.
pub fn text(content: &str, place: Point, attributes: &str) -> String {
    let (x, y, content) = (place.x, place.y + 4.5, escape(content));
    format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{content}</text>"#)
}

/// In a monospaced font of 13 pixels, where East Asian characters and emoji take two places.
pub fn text_width(text: &str) -> f64 {
    let places = |character| if character < '\u{2e80}' { 1.0 } else { 2.0 };
    7.9 * text.chars().map(places).sum::<f64>()
}

/// Long ids tend to differ at their ends, so the middle is cut out.
fn shortened(id: &str) -> String {
    let mut characters: Vec<char> = id.chars().collect();
    if characters.len() > LONGEST_LABEL {
        let kept = LONGEST_LABEL / 2;
        characters.splice(kept..characters.len() - kept, ['…']);
    }
    characters.into_iter().collect()
}

fn pair(point: Point) -> String {
    format!("{:.1},{:.1}", point.x, point.y)
}
