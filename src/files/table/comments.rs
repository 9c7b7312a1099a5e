//! Which text in a table is a comment, and what the comments above the table say about it, as
//! KONECT, SNAP, NumPy and people write them.

use std::collections::HashMap;

use itertools::Itertools;

use super::{Cell, Row, Rows};
use crate::files::{Direction, Import, Result, is_number, refuse};
use crate::text::quoted;

const MOST_WORDS: usize = 12;

pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let is_percent =
        line.starts_with("% ") || line.starts_with('%') && !line.contains([',', ';', '\t']);
    line.starts_with('#') || is_percent || line.starts_with("// ")
}

/// The lines that are neither empty nor comments, trimmed, with their numbers.
pub fn content_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.lines().map(str::trim).zip(1..);
    lines.filter(|(text, _)| !text.is_empty() && !is_comment(text))
}

/// The offset of the `#` that may open a comment within a cell. It needs a space on each side, so
/// that `Robot #1` is an id. `first_cell` is that of the same row.
pub fn trailing_comment(cell: &str, first_cell: Option<&Cell>) -> Option<usize> {
    let marks = cell.bytes().positions(|byte| byte == b'#');
    let mut marks = marks.filter(|&mark| {
        let next = cell[mark + 1..].chars().next();
        next.is_none_or(char::is_whitespace) && (mark == 0 || cell[..mark].ends_with(' '))
    });
    let mark = marks.next()?;
    let after = cell[mark + 1..].split(" # ").next().unwrap_or_default();
    let ids_have_marks = first_cell.is_some_and(|id| id.text.contains(" # "));
    let is_in_id =
        mark > 0 && !is_number(&cell[..mark]) && (numbers_a_robot(after) || ids_have_marks);
    if is_in_id { marks.next() } else { Some(mark) }
}

/// Whether the text after a `#` numbers a robot, as in `Robot # 12`, `Unit # B` and `Unit # B2`.
pub fn numbers_a_robot(text: &str) -> bool {
    let text = text.trim();
    let digits = text.strip_prefix(char::is_uppercase).unwrap_or(text);
    !text.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The comments above the first row, with their lines.
fn leading<'a>(table: &Rows<'a>) -> impl Iterator<Item = (&'a str, usize)> {
    let lines = table.text.lines().zip(1..);
    let lines = lines.filter(|(source, _)| !source.trim().is_empty());
    lines.take_while(|(source, _)| is_comment(source))
}

fn without_marks(comment: &str) -> &str {
    comment.trim_start_matches(['#', '%', '/', ' ', '\t'])
}

/// The comment just above the rows, split as they are. NumPy and SNAP put the header there.
pub fn last_as_row<'a>(table: &Rows<'a>) -> Option<Row<'a>> {
    let (comment, line) = leading(table).last()?;
    Rows::new(without_marks(comment), line, table.separator).first()
}

/// Whether a comment gives KONECT's kind of graph, which settles that its rows are links.
pub fn is_konect(table: &Rows) -> bool {
    let is_kind = |word: &str| ["sym", "asym", "bip"].contains(&word.to_lowercase().as_str());
    leading(table).any(|(comment, _)| {
        let first_word = without_marks(comment).split_whitespace().next();
        comment.starts_with('%') && first_word.is_some_and(is_kind)
    })
}

/// The direction of every link. It is both ways only if a comment says so outright, since
/// reading a directed network both ways could prove leaders that cannot steer it.
pub fn direction(rows: &Rows, import: &mut Import) -> Result<Direction> {
    let (is_konect, notes) = (is_konect(rows), &mut import.notes);
    let (mut stated, mut bipartite_line) = (None, None);
    for (place, (comment, line)) in leading(rows).enumerate() {
        let words = comment.split(|letter: char| !letter.is_alphanumeric());
        let words = words.filter(|word| !word.is_empty()).take(MOST_WORDS);
        let words = words.map(str::to_lowercase).collect_vec();
        let words = words.iter().map(String::as_str).collect_vec();
        match words[..] {
            ["nodes", count, "edges", _, ..] => notes.expect_robots(count, line),
            [_, count, again] if is_konect && place == 1 && count == again => {
                notes.expect_robots(count, line)
            }
            ["bip", ..] if is_konect => bipartite_line = Some(line),
            _ => {}
        }
        stated = stated.or(stated_direction(&words, is_konect).zip(Some(comment)));
    }
    if let Some(line) = bipartite_line {
        require_distinct_sides(rows, line)?;
    }
    if let Some((Direction::BothWays, comment)) = stated {
        let comment = quoted(comment);
        notes.add(&format!("every link was read both ways, as {comment} says"));
    }
    import.is_direction_assumed = stated.is_none();
    Ok(stated.map_or(Direction::OneWay, |(direction, _)| direction))
}

fn stated_direction(words: &[&str], is_konect: bool) -> Option<Direction> {
    let start = words.iter().position(|word| !is_filler(word))?;
    let is_denial = |word: &&str| ["directed", "false", "no", "not"].contains(word);
    match words[start..] {
        ["sym" | "bip", ..] if is_konect => Some(Direction::BothWays),
        ["asym", ..] if is_konect => Some(Direction::OneWay),
        ["directed", "false" | "no"] => Some(Direction::BothWays),
        ["directed"] | ["directed", "true" | "graph" | "network", ..] => Some(Direction::OneWay),
        ["undirected", ref rest @ ..] if !rest.iter().any(is_denial) => match rest {
            [] | ["edges" | "links" | "edgelist"] | ["edge", "list", ..] => {
                Some(Direction::BothWays)
            }
            // "Undirected links are listed twice" is about only some of the links.
            [next, ..] => is_filler(next).then_some(Direction::BothWays),
        },
        _ => None,
    }
}

/// Whether the word leaves the meaning of "undirected" as it is, as in `# type: undirected`.
fn is_filler(word: &str) -> bool {
    let is_about_graph = ["graph", "network", "simple", "weighted", "unweighted"].contains(&word);
    is_about_graph || ["a", "an", "the", "this", "is", "type", "true"].contains(&word)
}

/// KONECT numbers each side of a bipartite graph from 1, so one id stands for two things.
fn require_distinct_sides(rows: &Rows, line: usize) -> Result<()> {
    let mut sides = HashMap::new();
    for row in rows.valid() {
        for (side, id) in row.ends().into_iter().enumerate() {
            if *sides.entry(id.to_owned()).or_insert(side) != side {
                refuse!(
                    line,
                    "the graph is bipartite, so the two columns number different things, and {} \
                     is in both; give the ids of each column a prefix of their own",
                    quoted(id)
                );
            }
        }
    }
    Ok(())
}
