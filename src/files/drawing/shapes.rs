//! The SVG of a robot, a link, a cell's badge and a line of text.

use quick_xml::escape::escape;

use super::layout::Point;
use super::{Emphasis, MAX_PATTERNS, Mark, Standing, cell_name};

pub const INK: &str = "#1b2229";
const DASHES: [&str; MAX_PATTERNS] = ["none", "8 5", "2 4", "10 4 2 4"];
/// The Okabe-Ito colours that dark text reads on.
const CELL_COLOURS: [&str; 5] = ["#56b4e9", "#f0e442", "#cc79a7", "#009e73", "#e69f00"];
const HALF_HEIGHT: f64 = 15.0;
const LONGEST_LABEL: usize = 21;

/// The outline around one id, and the badge of its cell.
pub struct Body {
    label: String,
    mark: Mark,
    pub half_size: Point,
}

impl Body {
    pub fn new(id: &str, mark: Mark) -> Self {
        let label = shortened(id);
        let half_width = text_width(&label) / 2.0 + 7.0 + mark.cell.map_or(0.0, badge_radius);
        Self {
            label,
            mark,
            half_size: Point::new(half_width.max(HALF_HEIGHT), HALF_HEIGHT),
        }
    }

    /// How far the outline is from the centre, along a unit vector.
    pub fn reach(&self, direction: Point) -> f64 {
        let to_box = self.half_size.component_div(&direction.abs()).min();
        match self.mark.standing {
            Standing::Leader | Standing::ToAdd => to_box,
            _ => to_box.min(self.half_size.x),
        }
    }

    pub fn svg(&self, centre: Point) -> String {
        let (corner, size) = (centre - self.half_size, self.half_size * 2.0);
        let Mark { standing, cell } = self.mark;
        let [fill, outline, ink] = standing.colours();
        let (rounding, stroke) = match standing {
            Standing::Leader => (2.0, r#"stroke-width="1.5""#),
            Standing::ToAdd => (2.0, r#"stroke-width="3" stroke-dasharray="6 3""#),
            Standing::Forced => (HALF_HEIGHT, r#"stroke-width="1.5""#),
            Standing::Unproven => (HALF_HEIGHT, r#"stroke-width="2.2" stroke-dasharray="4 3""#),
        };
        let mut svg = format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{rounding}" fill="{fill}" stroke="{outline}" {stroke}/>"#,
            corner.x, corner.y, size.x, size.y,
        );
        let badge_room = Point::x() * cell.map_or(0.0, badge_radius);
        let attributes = format!(r#"text-anchor="middle" fill="{ink}""#);
        svg += &text(&self.label, centre - badge_room, &attributes);
        if let Some(cell) = cell {
            svg += &badge(
                cell,
                centre + Point::x() * (self.half_size.x - 5.0) - badge_room,
            );
        }
        svg
    }
}

/// How a link is drawn.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub pattern: usize,
    pub emphasis: Emphasis,
    pub has_head: bool,
    pub opacity: f64,
}

impl Stroke {
    pub const PLAIN: Self = Self {
        pattern: 0,
        emphasis: Emphasis::Normal,
        has_head: false,
        opacity: 1.0,
    };

    /// A curve from `start` to `end` that leans towards `bend`.
    pub fn svg(self, start: Point, bend: Point, end: Point) -> String {
        let (colour, width) = self.emphasis.pen();
        let opacity = if self.emphasis > Emphasis::Normal {
            1.0
        } else {
            self.opacity
        };
        let along = (end - bend).try_normalize(1e-9).unwrap_or_default();
        let across = Point::new(-along.y, along.x) * 4.0;
        let neck = if self.has_head {
            end - along * 10.0
        } else {
            end
        };
        let mut svg = format!(
            r#"<path d="M{} Q{} {}" fill="none" stroke="{colour}" stroke-opacity="{opacity:.2}" stroke-width="{width}" stroke-dasharray="{}"/>"#,
            pair(start),
            pair(bend),
            pair(neck),
            DASHES[self.pattern]
        );
        if self.has_head {
            let corners = [end, neck + across, neck - across].map(pair).join(" ");
            svg += &format!(r#"<polygon points="{corners}" fill="{colour}"/>"#);
        }
        svg
    }
}

pub fn badge(cell: usize, centre: Point) -> String {
    let name = cell_name(cell);
    format!(
        r#"<circle cx="{:.1}" cy="{:.1}" r="{}" fill="{}" stroke="{INK}"/>{}"#,
        centre.x,
        centre.y,
        badge_radius(cell),
        CELL_COLOURS[cell % CELL_COLOURS.len()],
        text(&name, centre, r#"text-anchor="middle" font-weight="bold""#)
    )
}

fn badge_radius(cell: usize) -> f64 {
    6.0 + 3.0 * cell_name(cell).len() as f64
}

/// One line, centred on the height of `place`.
pub fn text(content: &str, place: Point, attributes: &str) -> String {
    let (x, y) = (place.x, place.y + 4.5);
    format!(
        r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#,
        escape(content)
    )
}

/// In a monospaced font of 13 pixels, where East Asian characters and emoji take two places.
pub fn text_width(text: &str) -> f64 {
    let places = |character| if character < '\u{2e80}' { 1.0 } else { 2.0 };
    7.9 * text.chars().map(places).sum::<f64>()
}

/// Long ids tend to differ at their ends, so the middle goes.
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
