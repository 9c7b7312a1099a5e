//! Tables of positions. Two robots hear each other if they are at most `--range` apart, which is
//! the rule of `range_topology`.

use std::collections::HashMap;

use nalgebra::Point3;

use super::row::Row;
use super::rows::Rows;
use super::{SAMPLE_ROWS, comments, counts_up};
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Fault, Result, refuse};
use crate::files::number::{Decimals, is_number};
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
struct Layout {
    id: Option<usize>,
    axes: Vec<usize>,
}

struct Place {
    id: String,
    point: Point3<f64>,
    line: usize,
}

/// Refuses a table whose header says that it holds positions, since no range was given.
pub fn refuse_without_range(text: &str, table: &Rows) -> Result<()> {
    match find_header(text, table, true) {
        Some((header, ..)) => refuse!(
            header.line,
            "this table holds positions; pass --range METRES to link the robots within that \
             distance, or --columns FROM,TO if it holds links"
        ),
        None => Ok(()),
    }
}

pub fn read(
    text: &str,
    table: &Rows,
    range: f64,
    assembly: &mut Assembly,
    decimals: &mut Decimals,
) -> Result<()> {
    if !(range > 0.0 && range.is_finite()) {
        return Err(Fault::new(format!(
            "--range is {range}, and must be a distance above zero"
        )));
    }
    let header = find_header(text, table, true).or_else(|| find_header(text, table, false));
    let (layout, body) = match header {
        Some((header, layout, body)) => {
            let above = table.clone().map_while(Result::ok);
            for title in above.take_while(|row| row.line < header.line) {
                assembly.notes.unused("the title", title.source);
            }
            for (column, name) in header.texts().enumerate() {
                if layout.id != Some(column) && !layout.axes.contains(&column) {
                    assembly.notes.unused("the column", name);
                }
            }
            (layout, body)
        }
        None => (Layout::guess(table, assembly)?, table.clone()),
    };
    let mut places = Vec::new();
    let mut width = None;
    for row in body {
        let row = row?;
        if row.cells.len() > *width.get_or_insert(row.width) {
            refuse!(row.line, "this row has more cells than the first robot's");
        }
        let mut point = Point3::<f64>::origin();
        for (axis, &column) in layout.axes.iter().enumerate() {
            point[axis] = decimals.parse(row.text(column), "a coordinate", row.line)?;
        }
        if point.coords.amax() > range * MAX_RANGES {
            refuse!(
                row.line,
                "this position goes past the limit of {MAX_RANGES:e} times --range"
            );
        }
        let id = layout
            .id
            .map_or_else(|| places.len().to_string(), |id| row.text(id).to_owned());
        if SUMMARIES
            .iter()
            .any(|summary| id.eq_ignore_ascii_case(summary))
        {
            refuse!(
                row.line,
                "{} is a summary of the rows, not a robot; remove it",
                quoted(&id)
            );
        }
        assembly.robot(Robot::new(&id), row.line)?;
        assembly.position(&id, point.into(), row.line)?;
        places.push(Place {
            id,
            point,
            line: row.line,
        });
    }
    link_within(range, &places, assembly)
}

/// The row or comment that names the axes, and the rows below it. A title may name them too, but
/// it has no number just below its x.
fn find_header<'a>(
    text: &'a str,
    table: &Rows<'a>,
    needs_number: bool,
) -> Option<(Row<'a>, Layout, Rows<'a>)> {
    let mut body = table.clone();
    let mut header = comments::last_as_row(text, table).or_else(|| body.next()?.ok())?;
    for _ in 0..SAMPLE_ROWS {
        let next = body.clone().next()?.ok()?;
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
        let find = |names: &[&str]| {
            let found = header.texts().position(|text| is_named(text, names));
            found.map(|column| column + shift)
        };
        let [x, y, z] = AXES.map(|names| find(&names));
        let axes: Vec<_> = [x?, y?].into_iter().chain(z).collect();
        let is_text = |column: &usize| !axes.contains(column) && !is_number(next.text(*column));
        let id = (ID_NAMES.iter().find_map(|name| find(&[name])))
            .or_else(|| Some(0).filter(|first| !axes.contains(first)))
            .or_else(|| (0..next.cells.len()).find(is_text));
        // One cell too many may also come from a decimal comma.
        let is_shift_sound =
            shift == 0 || next.cells[0].is_quoted || header.source.starts_with(' ');
        is_shift_sound.then_some(Self { id, axes })
    }

    /// With no header, the columns are an optional id, x, y and an optional z.
    fn guess(table: &Rows, assembly: &mut Assembly) -> Result<Self> {
        let rows: Vec<_> = table.clone().take(SAMPLE_ROWS).collect::<Result<_>>()?;
        let Some(first) = rows.first() else {
            return Ok(Self {
                id: None,
                axes: Vec::new(),
            });
        };
        let width = first.cells.len();
        let has_id = width == 4 || !is_number(first.text(0));
        let axes: Vec<_> = (usize::from(has_id)..width).collect();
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
        let names = ["id", "x", "y", "z"][usize::from(!has_id)..=axes.len()].join(", ");
        let numbering = if has_id {
            ""
        } else {
            ", and the robots numbered from 0"
        };
        assembly
            .notes
            .add(&format!("the columns were read as {names}{numbering}"));
        Ok(Self {
            id: has_id.then_some(0),
            axes,
        })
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
fn link_within(range: f64, places: &[Place], assembly: &mut Assembly) -> Result<()> {
    let mut cubes: HashMap<[i64; 3], Vec<&Place>> = HashMap::new();
    for place in places {
        let cube = [0, 1, 2].map(|axis| (place.point[axis] / range / 1.01).floor() as i64);
        let [x, y, z] = cube;
        let adjacent =
            (0..27).map(|step| [x + step / 9 - 1, y + step / 3 % 3 - 1, z + step % 3 - 1]);
        for other in adjacent.filter_map(|cube| cubes.get(&cube)).flatten() {
            if (place.point - other.point).norm() <= range {
                assembly.scalar_link(
                    &other.id,
                    &place.id,
                    None,
                    Direction::BothWays,
                    place.line,
                )?;
            }
        }
        cubes.entry(cube).or_default().push(place);
    }
    Ok(())
}
