//! The picture as an SVG page: title, network and key.

use itertools::{Itertools, izip};
use quick_xml::escape::escape;
use strum::VariantArray;

use super::layout::{self, Point};
use super::shapes::{INK, Icon, badge, curve, text, text_width};
use super::style::{Emphasis, Mark, Status, Stroke, cell_name};
use super::{Drawing, Edge};

const MARGIN: f64 = 20.0;
/// Of the title, and of each row of the key.
const ROW_HEIGHT: f64 = 36.0;
const LEAST_WIDTH: f64 = 520.0;
/// The longest side that a screen shows without shrinking the picture.
const SCREEN_SIZE: f64 = 900.0;
/// Of each example in the key.
const SAMPLE_WIDTH: f64 = 32.0;
/// How far a link may bow to one side, as a share of its length, in order of preference.
const BOWS: [f64; 7] = [0.0, 0.12, -0.12, 0.24, -0.24, 0.36, -0.36];
/// Keeps two opposite links apart.
const OPPOSITE_BOW: f64 = 0.2;
/// Past this many, no reader can trace the links however they run, so they are drawn straight.
const MAX_ROUTED_LINKS: usize = 5000;

pub fn document(drawing: &Drawing) -> String {
    let edges = drawing.edges();
    let (mut icons, size) = icons(drawing, &edges);
    // A viewer shrinks a large picture to fit, so the title and the key grow with it.
    let zoom = (size.max() / SCREEN_SIZE).max(1.0);
    let width = (size.x.max(LEAST_WIDTH)).max(text_width(&drawing.title) * zoom);
    let margin = MARGIN * zoom;
    let shift = Point::new((width - size.x) / 2.0, ROW_HEIGHT * zoom).add_scalar(margin);
    icons.iter_mut().for_each(|icon| icon.centre += shift);
    let key_top = shift.y + size.y + margin;
    let (key, key_height) = key(drawing, &edges, width / zoom);
    let zoomed = |top: f64, content: &str| {
        format!(r#"<g transform="translate({margin:.1} {top:.1}) scale({zoom:.2})">{content}</g>"#)
    };

    let page = Point::new(width + margin, key_top + key_height * zoom).add_scalar(margin);
    let (width, height) = (page.x.ceil(), page.y.ceil());
    let title = text(&drawing.title, Point::zeros(), r#"font-weight="bold""#);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13" fill="{INK}">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        zoomed(margin, &title),
    ];
    // The more links there are to a robot, the fainter each is drawn.
    let opacity = (3.0 * icons.len() as f64 / edges.len().max(1) as f64).clamp(0.25, 1.0);
    for edge in &edges {
        let [from, to] = edge.ends.map(|robot| &icons[robot.get()]);
        let span = to.centre - from.centre;
        let bow = match edge.has_opposite {
            true => OPPOSITE_BOW,
            false if edges.len() > MAX_ROUTED_LINKS => 0.0,
            false => clearest_bow(from.centre, span, &icons),
        };
        let bend = from.centre + span / 2.0 + Point::new(-span.y, span.x) * bow;
        let path = [from.outline_towards(bend), bend, to.outline_towards(bend)];
        lines.push(curve(edge.stroke, path, opacity));
    }
    for (robot, mark, icon) in izip!(drawing.network.robots(), &drawing.marks, &icons) {
        let mut hint = format!("{}: {}", escape(&robot.id), mark.status);
        hint.extend(mark.cell.map(|cell| format!(", cell {}", cell_name(cell))));
        lines.push(format!("<g><title>{hint}</title>{}</g>", icon.svg()));
    }
    lines.push(zoomed(key_top, &key) + "</svg>\n");
    lines.join("\n")
}

/// The robots within a box at the origin, and the size of that box.
fn icons(drawing: &Drawing, edges: &[Edge]) -> (Vec<Icon>, Point) {
    let marked = drawing.network.robots().iter().zip(&drawing.marks);
    let icons = marked.map(|(robot, &mark)| Icon::new(&robot.id, mark, Point::zeros()));
    let mut icons = icons.collect_vec();
    let radii = icons.iter().map(|icon| icon.half_size.x).collect_vec();
    let centres = match drawing.positions {
        Some(positions) => layout::seen_from_above(positions, &radii),
        None => layout::place(drawing.network, edges, &radii),
    };
    let corners =
        izip!(&icons, &centres).flat_map(|(it, at)| [at - it.half_size, at + it.half_size]);
    let (low, high) = layout::bounds(&corners.collect_vec());
    for (icon, centre) in icons.iter_mut().zip(centres) {
        icon.centre = centre - low;
    }
    (icons, high - low)
}

/// A link that ran under a third robot would seem to end there.
fn clearest_bow(start: Point, span: Point, icons: &[Icon]) -> f64 {
    let runs_under = |icon: &Icon, bow: f64| {
        let progress = (icon.centre - start).dot(&span) / span.norm_squared();
        let offset = 2.0 * progress * (1.0 - progress) * bow;
        let nearest = start + span * progress + Point::new(-span.y, span.x) * offset;
        let clearance = (nearest - icon.centre).abs() - icon.half_size;
        (0.01..0.99).contains(&progress) && clearance.max() < 3.0
    };
    let hidden_by = |&bow: &f64| icons.iter().filter(|it| runs_under(it, bow)).count();
    BOWS.into_iter().min_by_key(hidden_by).unwrap_or_default()
}

/// The key to what the picture shows, in rows of `width` from the origin down, and its height.
fn key(drawing: &Drawing, edges: &[Edge], width: f64) -> (String, f64) {
    let mut svg = String::new();
    let mut offset = Point::new(0.0, ROW_HEIGHT / 2.0);
    let half_sample = Point::new(SAMPLE_WIDTH / 2.0, 0.0);
    // `sample` draws the example around a point.
    let mut add = |meaning: &str, sample: &dyn Fn(Point) -> String| {
        let length = SAMPLE_WIDTH + 8.0 + text_width(meaning);
        if offset.x > 0.0 && offset.x + length > width {
            offset = Point::new(0.0, offset.y + ROW_HEIGHT);
        }
        svg += &sample(offset + half_sample);
        svg += &text(meaning, offset + Point::x() * (SAMPLE_WIDTH + 8.0), "");
        svg.push('\n');
        offset.x += length + 22.0;
    };
    let statuses = Status::VARIANTS.iter().copied();
    for status in statuses.filter(|&status| drawing.has_status(status)) {
        let mark = Mark { status, cell: None };
        add(&status.to_string(), &|at| Icon::new("", mark, at).svg());
    }
    if drawing.has_cells() {
        add("same letter, same cell", &|at| badge(0, at));
    }
    let mut add_link = |meaning: &str, pattern, emphasis, has_head| {
        let stroke = Stroke {
            pattern,
            emphasis,
            has_head,
        };
        add(meaning, &|at| {
            curve(stroke, [at - half_sample, at, at + half_sample], 1.0)
        });
    };
    for (has_head, meaning) in [(false, "both ways"), (true, "is heard by")] {
        if edges.iter().any(|edge| edge.stroke.has_head == has_head) {
            add_link(meaning, 0, Emphasis::Normal, has_head);
        }
    }
    for (pattern, layers) in drawing.pattern_names().iter().enumerate() {
        add_link(layers, pattern, Emphasis::Normal, false);
    }
    for (emphasis, _, meaning) in Emphasis::EXPLAINED {
        if edges.iter().any(|edge| edge.stroke.emphasis == emphasis) {
            add_link(meaning, 0, emphasis, false);
        }
    }
    (svg, offset.y + ROW_HEIGHT / 2.0)
}
