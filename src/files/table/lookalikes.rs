//! Tables with no header that would pass for edge lists, but are likely something else.

use std::collections::HashSet;

use super::{Row, Rows};
use crate::files::number::{self, is_number, is_zero};
use crate::files::{Result, refuse};
use crate::text::quoted;

/// The rows from which the kind of a table is told.
const SAMPLE_ROWS: usize = 2000;
/// With fewer rows, an edge list has any pattern by chance.
const PATTERN_ROWS: usize = 4;

/// Refuses a first row that could give the numbers of robots and links.
pub fn refuse_counts(table: &Rows) -> Result<()> {
    let mut rows = table.valid();
    let Some(first) = rows.next() else {
        return Ok(());
    };
    let has_first_link_back = || {
        let (mut rows, link) = (rows.clone().skip(1), rows.clone().next());
        link.is_some_and(|link| rows.any(|row| row.ends() == [link.text(1), link.text(0)]))
    };
    let counts = |robots: usize, links: Option<usize>| {
        let fits = |id: &&str| id.parse().map_or(true, |id: usize| id <= robots);
        let add = |found: usize, row: Row| row.ends().iter().all(fits).then_some(found + 1);
        let found = rows.clone().try_fold(0, add);
        // An undirected link may be counted once, and listed both ways.
        let is_doubled = |links: usize| found == links.checked_mul(2) && has_first_link_back();
        found > Some(1) && links.is_none_or(|links| found == Some(links) || is_doubled(links))
    };
    let numbers: Result<Vec<usize>, _> = first.texts().map(str::parse).collect();
    let is_counts = match numbers.unwrap_or_default()[..] {
        [robots] => counts(robots, None) && rows.clone().all(|row| row.cells.len() > 1),
        [one, other] => counts(one, Some(other)) || counts(other, Some(one)),
        // The size line of Matrix Market.
        [robots, again, links] => robots == again && counts(robots, (links <= 1).then_some(links)),
        _ => false,
    };
    if is_counts {
        refuse!(
            first.line,
            "{} may be a link, or a count of the robots and links below; pass --no-header if it \
             is a link, or --header to skip it",
            quoted(first.source)
        );
    }
    Ok(())
}

/// Refuses an adjacency list or a table of positions.
pub fn refuse_other_tables(table: &Rows) -> Result<()> {
    let mut cells = 0;
    let rows = table.valid().take(SAMPLE_ROWS).take_while(|row| {
        cells += row.cells.len();
        cells <= 50 * SAMPLE_ROWS
    });
    let rows: Vec<_> = rows.collect();
    let guess = if rows.len() < 2 {
        return Ok(());
    } else if is_adjacency_list(&rows) {
        "an adjacency list, with a robot and its listeners in each row; if so pass --format adjlist"
    } else if is_positions(&rows) {
        "positions; if so pass --range METRES"
    } else {
        return Ok(());
    };
    refuse!(
        rows[0].line,
        "this table looks like {guess}, or else --format edges"
    )
}

fn column<'r>(rows: &'r [Row], column: usize) -> HashSet<&'r str> {
    rows.iter().map(|row| row.text(column)).collect()
}

/// No robot starts two rows, and the cells that would be weights are robots.
fn is_adjacency_list(rows: &[Row]) -> bool {
    let (speakers, listeners) = (column(rows, 0), column(rows, 1));
    let has_colon = |id: &&str| id.ends_with(':') || id.contains(": ");
    if speakers.len() < rows.len() {
        return false;
    } else if speakers.iter().all(has_colon) {
        return true;
    }
    let further = || rows.iter().flat_map(|row| row.texts().skip(2));
    let is_robot = |id: &str| speakers.contains(id) || listeners.contains(id);
    let is_fraction = |text: &str| is_number(text) && text.parse::<u64>().is_err();
    let is_ragged = rows.iter().any(|row| row.width != rows[0].width);
    let mut links = HashSet::new();
    for row in rows {
        links.extend(row.texts().skip(1).map(|to| (row.text(0), to)));
    }
    let has_reverse = |&(from, to): &(_, _)| from != to && links.contains(&(to, from));
    let is_mutual = rows.len() >= PATTERN_ROWS && links.iter().all(has_reverse);
    // networkx gives a row of its own to a robot with no listeners.
    let is_lone_listener = |row: &Row| row.cells.len() == 1 && listeners.contains(row.text(0));
    let has_more_listeners = further().any(is_robot) && (is_ragged || is_mutual);
    (has_more_listeners || rows.iter().any(is_lone_listener)) && !further().any(is_fraction)
}

fn is_positions(rows: &[Row]) -> bool {
    let width = rows[0].cells.len();
    let is_numeric = |row: &Row| row.cells.len() == width && row.texts().skip(1).all(is_number);
    if !(2..=4).contains(&width) || !rows.iter().all(is_numeric) {
        return false;
    }
    let (firsts, seconds) = (column(rows, 0), column(rows, 1));
    if !firsts.iter().any(|id| is_number(id)) {
        // Named robots whose listeners are all numbers.
        return firsts.len() == rows.len() && width > 2;
    }
    // Robots are numbered 1, 2, 3, and never -1 or 2.5.
    let is_coordinate =
        |id: &&str| number::value(id).is_some_and(|it| it < 0.0 || it.fract() != 0.0);
    if firsts.iter().chain(&seconds).any(is_coordinate) {
        return firsts.iter().all(|id| is_number(id));
    } else if rows.len() < PATTERN_ROWS {
        return false;
    }
    let has_self_link = rows.iter().any(|row| row.text(0) == row.text(1));
    let has_zero_weight = rows.iter().any(|row| is_zero(row.text(2)));
    // A z of zero throughout, which as a weight would leave no link.
    let is_flat = rows.iter().all(|row| is_zero(row.text(2)));
    let is_grid = has_self_link && firsts.len() * seconds.len() == rows.len();
    // In an edge list, most robots of the second column also start a row.
    let is_mostly_new = 2 * seconds.difference(&firsts).count() > rows.len();
    let is_numbered = width > 2 && super::counts_up(rows.iter().map(|row| row.text(0)));
    is_grid || is_flat || is_numbered && (has_zero_weight || is_mostly_new)
}
