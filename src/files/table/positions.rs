//! Tables of positions. Two robots hear each other if they are at most `--range` apart, which is
//! the rule of `range_topology`.

use std::collections::HashMap;

use itertools::{Itertools, iproduct};
use nalgebra::Point3;

use super::{Row, Rows, SAMPLE_ROWS, comments, counts_up};
use crate::files::{Direction, Import, Result, is_number, refuse};
use crate::network::Robot;
use crate::text::quoted;

const AXES: [[&str; 2]; 3] = [["x", "east"], ["y", "north"], ["z", "up"]];
/// Words that may stand beside an axis in a column's name, as in `pos_x` and `x (m)`.
const QUALIFIERS: [&str; 7] = ["pos", "position", "pose", "coord", "m", "meters", "metres"];
const ID_NAMES: [&str; 8] = [
    "id", "robot", "name", "agent", "node", "drone", "uav", "label",
];
const SUMMARIES: [&str; 4] = ["total", "sum", "mean", "average"];
/// Farther from the origin than this many ranges, rounding would decide which robots are linked.
const MAX_RANGES: f64 = 1e12;

/// Which column holds what.
#[derive(Default)]
struct Layout {
    id: Option<usize>,
    axes: Vec<usize>,
}

/// A robot's id, its position and its line.
type Place = (String, Point3<f64>, usize);

/// Refuses a table whose header says that it holds positions, since no range was given.
pub fn refuse_without_range(table: &Rows) -> Result<()> {
    match find_header(table, true) {
        Some((header, ..)) => refuse!(
            header.line,
            "this table holds positions; pass --range METRES to link the robots within that \
             distance, or --columns FROM,TO if it holds links"
        ),
        None => Ok(()),
    }
}

pub fn read(table: &Rows, range: f64, import: &mut Import) -> Result<()> {
    if !(range > 0.0 && range.is_finite()) {
        refuse!(
            None,
            "--range is {range}, and must be a distance above zero"
        );
    }
    let (layout, body) = match find_header(table, true).or_else(|| find_header(table, false)) {
        Some((header, layout, body)) => {
            for title in table.valid().take_while(|row| row.line < header.line) {
                import.notes.unused("the title", title.source);
            }
            for (column, name) in header.texts().enumerate() {
                if layout.id != Some(column) && !layout.axes.contains(&column) {
                    import.notes.unused("the column", name);
                }
            }
            (layout, body)
        }
        None => (Layout::guess(table, import)?, table.clone()),
    };
    let width = body.first().map_or(0, |row| row.width);
    let mut places = Vec::new();
    for row in body {
        let row = row?;
        let line = row.line;
        if row.cells.len() > width {
            refuse!(line, "this row has more cells than the first robot's");
        }
        let mut point = Point3::<f64>::origin();
        for (axis, text) in layout.axes.iter().map(|&it| row.text(it)).enumerate() {
            point[axis] = import.decimals.parse(text, "a coordinate", line)?;
        }
        if point.coords.amax() > range * MAX_RANGES {
            refuse!(
                line,
                "this position goes past the limit of {MAX_RANGES:e} times --range"
            );
        }
        let id = layout.id.map(|column| row.text(column).to_owned());
        let id = id.unwrap_or_else(|| places.len().to_string());
        if SUMMARIES.iter().any(|word| id.eq_ignore_ascii_case(word)) {
            refuse!(
                line,
                "`{id}` is a summary of the rows, not a robot; remove it"
            );
        }
        import.robot(Robot::new(&id), line)?;
        if import.positions.insert(id.clone(), point.into()).is_some() {
            refuse!(
                line,
                "{} has a second position; give one row to each robot, and its name in a column `id`",
                quoted(&id)
            );
        }
        places.push((id, point, line));
    }
    link_within(range, &places, import)
}

/// The row or comment that names the axes, and the rows below it. A title may name them too, but
/// it has no number just below its x.
fn find_header<'a>(table: &Rows<'a>, needs_number: bool) -> Option<(Row<'a>, Layout, Rows<'a>)> {
    let mut body = table.clone();
    let mut header = comments::last_as_row(table).or_else(|| body.next()?.ok())?;
    for _ in 0..SAMPLE_ROWS {
        let next = body.first()?;
        if let Some(layout) = Layout::named(&header, &next)
            && (!needs_number || is_number(next.text(layout.axes[0])))
        {
            return Some((header, layout, body));
        }
        header = body.next()?.ok()?;
    }
    None
}

impl Layout {
    /// The columns that `header` names, if it has an x and a y. `next` is the row below it.
    fn named(header: &Row, next: &Row) -> Option<Self> {
        // R and printed data frames give the column of row names no heading.
        let shift = usize::from(next.cells.len() == header.cells.len() + 1);
        let find =
            |names: &[&str]| Some(header.texts().position(|it| is_named(it, names))? + shift);
        let [x, y, z] = AXES.map(|names| find(&names));
        let axes = [x?, y?].into_iter().chain(z).collect_vec();
        let is_text = |column: &usize| !axes.contains(column) && !is_number(next.text(*column));
        let id = (ID_NAMES.iter().find_map(|name| find(&[name])))
            .or_else(|| Some(0).filter(|first| !axes.contains(first)))
            .or_else(|| (0..next.cells.len()).find(is_text));
        // One cell too many may also come from a decimal comma.
        let is_sound = shift == 0 || next.cells[0].is_quoted || header.source.starts_with(' ');
        is_sound.then_some(Self { id, axes })
    }

    /// With no header, the columns are an optional id, x, y and an optional z.
    fn guess(table: &Rows, import: &mut Import) -> Result<Self> {
        let rows: Vec<_> = table.clone().take(SAMPLE_ROWS).try_collect()?;
        let Some(first) = rows.first() else {
            return Ok(Self::default());
        };
        let width = first.cells.len();
        let has_id = width == 4 || !is_number(first.text(0));
        let axes = (usize::from(has_id)..width).collect_vec();
        if !(2..=3).contains(&axes.len()) || !first.texts().skip(1).all(is_number) {
            refuse!(
                first.line,
                "--range needs positions in metres, in columns named id, x, y and z, of which id \
                 and z are optional; {} is neither that header nor a position",
                quoted(first.source)
            );
        }
        if !has_id && width == 3 && counts_up(rows.iter().map(|row| row.text(0))) {
            refuse!(
                first.line,
                "the columns may be id, x, y or x, y, z; add one of these as a header"
            );
        }
        let names = ["x", "y", "z"][..axes.len()].join(", ");
        import.notes.add(&match has_id {
            true => format!("the columns were read as id, {names}"),
            false => format!("the columns were read as {names}, and the robots numbered from 0"),
        });
        let id = has_id.then_some(0);
        Ok(Self { id, axes })
    }
}

fn is_named(text: &str, names: &[&str]) -> bool {
    let text = text.to_lowercase();
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    let mut words = words.filter(|word| !word.is_empty() && !QUALIFIERS.contains(word));
    words.next().is_some_and(|word| names.contains(&word)) && words.all(|it| ID_NAMES.contains(&it))
}

/// Sorts the robots into cubes a little larger than the range, so that only those in adjacent
/// cubes need to be compared.
fn link_within(range: f64, places: &[Place], import: &mut Import) -> Result<()> {
    let mut cubes: HashMap<_, Vec<&Place>> = HashMap::new();
    for place @ (id, point, line) in places {
        let [x, y, z] = [0, 1, 2].map(|axis| (point[axis] / range / 1.01).floor() as i64);
        let adjacent = iproduct!(-1..2, -1..2, -1..2).map(|(i, j, k)| (x + i, y + j, z + k));
        for (other, other_point, _) in adjacent.filter_map(|cube| cubes.get(&cube)).flatten() {
            if (point - other_point).norm() <= range {
                import.scalar_link([other, id], None, Direction::BothWays, *line)?;
            }
        }
        cubes.entry((x, y, z)).or_default().push(place);
    }
    Ok(())
}
