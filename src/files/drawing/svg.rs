//! The picture as an SVG page: title, network and key.

use quick_xml::escape::escape;

use super::layout::{self, Point};
use super::shapes::{Body, INK, Stroke, text, text_width};
use super::{Drawing, Edge, Mark, Way, cell_name, legend};

const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 36.0;
const LEAST_WIDTH: f64 = 520.0;
/// The longest side that a screen shows without shrinking the picture.
const SCREEN_SIZE: f64 = 900.0;
/// How far a link may bow to one side, as a share of its length, in order of preference.
const LEANS: [f64; 7] = [0.0, 0.12, -0.12, 0.24, -0.24, 0.36, -0.36];
const OPPOSED_LEAN: f64 = 0.2;
/// Past this many, links cannot be followed by eye however they run.
const MAX_ROUTED_LINKS: usize = 5000;

/// A robot in its place on the page.
struct Placed {
    body: Body,
    centre: Point,
}

pub fn document(drawing: &Drawing) -> String {
    let edges = drawing.edges();
    let (mut robots, size) = placed(drawing, &edges);
    let width = size.x.max(LEAST_WIDTH);
    // A viewer shrinks a large picture to fit, so the title and the key grow with it.
    let zoom = (size.max() / SCREEN_SIZE).max(1.0);
    let width = width.max(text_width(&drawing.title) * zoom);
    let margin = MARGIN * zoom;
    let shift = Point::new(
        margin + (width - size.x) / 2.0,
        margin + TITLE_HEIGHT * zoom,
    );
    robots.iter_mut().for_each(|robot| robot.centre += shift);
    let legend_top = shift.y + size.y + margin;
    let (legend, legend_height) = legend::svg(drawing, &edges, width / zoom);
    let zoomed = |top: f64, content: &str| {
        format!(r#"<g transform="translate({margin:.1} {top:.1}) scale({zoom:.2})">{content}</g>"#)
    };

    let page = Point::new(width + margin, legend_top + legend_height * zoom).add_scalar(margin);
    let (width, height) = (page.x.ceil(), page.y.ceil());
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="monospace" font-size="13" fill="{INK}">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        zoomed(
            margin,
            &text(&drawing.title, Point::zeros(), r#"font-weight="bold""#),
        ),
    ];
    // The more links there are to a robot, the more each must recede.
    let opacity = (3.0 * robots.len() as f64 / edges.len().max(1) as f64).clamp(0.25, 1.0);
    lines.extend(edges.iter().map(|&edge| {
        let lean = match edge.way {
            Way::Opposed => OPPOSED_LEAN,
            _ if edges.len() > MAX_ROUTED_LINKS => 0.0,
            _ => clearest_lean(edge, &robots),
        };
        link(edge, &robots, lean, opacity)
    }));
    let ids = drawing.network.robots().iter().map(|robot| &robot.id);
    let marked = ids.zip(&drawing.marks).zip(&robots);
    lines.extend(marked.map(|((id, &mark), placed)| robot(id, mark, placed)));
    lines.push(zoomed(legend_top, &legend) + "</svg>\n");
    lines.join("\n")
}

/// The robots within a box at the origin, and the size of that box.
fn placed(drawing: &Drawing, edges: &[Edge]) -> (Vec<Placed>, Point) {
    let marked = drawing.network.robots().iter().zip(&drawing.marks);
    let bodies: Vec<_> = marked
        .map(|(robot, mark)| Body::new(&robot.id, *mark))
        .collect();
    let radii: Vec<_> = bodies.iter().map(|body| body.half_size.x).collect();
    let centres = match drawing.positions {
        Some(positions) => layout::seen_from_above(positions, &radii),
        None => layout::place(drawing.network, edges, &radii),
    };

    let corners = bodies.iter().zip(&centres);
    let corners = corners.flat_map(|(body, at)| [at - body.half_size, at + body.half_size]);
    let (low, high) = layout::bounds(&corners.collect::<Vec<_>>());
    let robots = bodies.into_iter().zip(centres).map(|(body, at)| Placed {
        body,
        centre: at - low,
    });
    (robots.collect(), high - low)
}

/// A link that ran under a third robot would seem to end there.
fn clearest_lean(edge: Edge, robots: &[Placed]) -> f64 {
    let start = robots[edge.from.get()].centre;
    let span = robots[edge.to.get()].centre - start;
    let runs_under = |robot: &Placed, lean: f64| {
        let progress = (robot.centre - start).dot(&span) / span.norm_squared();
        let bow = 2.0 * progress * (1.0 - progress) * lean;
        let nearest = start + span * progress + Point::new(-span.y, span.x) * bow;
        let clearance = (nearest - robot.centre).abs() - robot.body.half_size;
        (0.01..0.99).contains(&progress) && clearance.max() < 3.0
    };
    let hidden_by = |&lean: &f64| robots.iter().filter(|it| runs_under(it, lean)).count();
    LEANS.into_iter().min_by_key(hidden_by).unwrap_or_default()
}

fn link(edge: Edge, robots: &[Placed], lean: f64, opacity: f64) -> String {
    let (from, to) = (&robots[edge.from.get()], &robots[edge.to.get()]);
    let span = to.centre - from.centre;
    let bend = from.centre + span / 2.0 + Point::new(-span.y, span.x) * lean;
    let [start, end] = [from, to].map(|robot| {
        let outwards = (bend - robot.centre).try_normalize(1e-9);
        robot.centre + outwards.map_or(Point::zeros(), |it| it * robot.body.reach(it))
    });
    let stroke = Stroke {
        pattern: edge.pattern,
        emphasis: edge.emphasis,
        has_head: edge.way != Way::Both,
        opacity,
    };
    stroke.svg(start, bend, end)
}

fn robot(id: &str, mark: Mark, Placed { body, centre }: &Placed) -> String {
    let cell = mark.cell.map(|cell| format!(", cell {}", cell_name(cell)));
    format!(
        "<g><title>{}: {}{}</title>{}</g>",
        escape(id),
        mark.standing.name(),
        cell.unwrap_or_default(),
        body.svg(*centre)
    )
}
