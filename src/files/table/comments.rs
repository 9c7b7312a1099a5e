//! What the comments above a table say about it, as KONECT, SNAP, NumPy and people write them.

use std::collections::HashSet;

use super::row::Row;
use super::rows::{Rows, is_comment};
use crate::files::assembly::{Assembly, Direction};
use crate::files::error::{Result, refuse};
use crate::text::quoted;

/// Words that leave the meaning of "undirected" as it is, in a comment such as `# type: undirected`.
const FILLERS: [&str; 12] = [
    "a",
    "an",
    "the",
    "this",
    "is",
    "type",
    "graph",
    "network",
    "simple",
    "weighted",
    "unweighted",
    "true",
];
const MOST_WORDS: usize = 12;

struct Comment<'a> {
    source: &'a str,
    /// Without the marks that make it a comment.
    text: &'a str,
    line: usize,
}

fn leading(text: &str) -> impl Iterator<Item = Comment<'_>> {
    let lines = text.lines().zip(1..);
    let lines = lines.filter(|(source, _)| !source.trim().is_empty());
    let comments = lines.take_while(|(source, _)| is_comment(source));
    comments.map(|(source, line)| Comment {
        source,
        text: source.trim_start_matches(['#', '%', '/', ' ', '\t']),
        line,
    })
}

/// The comment just above the rows, split as they are. NumPy and SNAP put the header there.
pub fn last_as_row<'a>(text: &'a str, table: &Rows) -> Option<Row<'a>> {
    let comment = leading(text).last()?;
    Rows::new(comment.text, comment.line, table.separator)
        .next()?
        .ok()
}

/// Whether a comment gives KONECT's kind of graph, which settles that its rows are links.
pub fn is_konect(text: &str) -> bool {
    leading(text).any(|comment| {
        let kind = comment
            .text
            .split_whitespace()
            .next()
            .unwrap_or_default()
            .to_lowercase();
        comment.source.starts_with('%') && ["sym", "asym", "bip"].contains(&kind.as_str())
    })
}

/// The direction of every link. It is both ways only if a comment says so outright, since
/// reading a directed network both ways could prove leaders that cannot steer it.
pub fn direction(text: &str, rows: &Rows, assembly: &mut Assembly) -> Result<Direction> {
    let is_konect = is_konect(text);
    let (mut stated, mut bipartite_line) = (None, None);
    for (place, comment) in leading(text).enumerate() {
        let words = comment.text.split(|letter: char| !letter.is_alphanumeric());
        let words = words.filter(|word| !word.is_empty()).take(MOST_WORDS);
        let words: Vec<_> = words.map(str::to_lowercase).collect();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        match words[..] {
            ["nodes", count, "edges", _, ..] => assembly.expect_robots(count, comment.line),
            [_, count, again] if is_konect && place == 1 && count == again => {
                assembly.expect_robots(count, comment.line);
            }
            ["bip", ..] if is_konect => bipartite_line = Some(comment.line),
            _ => {}
        }
        if let Some(direction) = stated_direction(&words, is_konect) {
            stated.get_or_insert((direction, comment.source));
        }
    }
    if let Some(line) = bipartite_line {
        require_distinct_sides(rows, line)?;
    }
    match stated {
        Some((Direction::BothWays, source)) => {
            let note = format!("every link was read both ways, as {} says", quoted(source));
            assembly.notes.add(&note);
        }
        Some((Direction::OneWay, _)) => {}
        None => assembly.assume_directed(),
    }
    Ok(stated.map_or(Direction::OneWay, |(direction, _)| direction))
}

fn stated_direction(words: &[&str], is_konect: bool) -> Option<Direction> {
    let start = words.iter().position(|word| !FILLERS.contains(word))?;
    match words[start..] {
        ["sym" | "bip", ..] if is_konect => Some(Direction::BothWays),
        ["asym", ..] if is_konect => Some(Direction::OneWay),
        ["directed", "false" | "no"] => Some(Direction::BothWays),
        ["directed"] | ["directed", "true" | "graph" | "network", ..] => Some(Direction::OneWay),
        ["undirected", ref rest @ ..] => {
            let is_about_all = rest.first().is_none_or(|next| FILLERS.contains(next))
                || matches!(
                    rest,
                    ["edges" | "links" | "edgelist"] | ["edge", "list", ..]
                );
            let is_hedged = ["directed", "false", "no", "not"]
                .iter()
                .any(|it| rest.contains(it));
            (is_about_all && !is_hedged).then_some(Direction::BothWays)
        }
        _ => None,
    }
}

/// KONECT numbers each side of a bipartite graph from 1, so one id stands for two things.
fn require_distinct_sides(rows: &Rows, line: usize) -> Result<()> {
    let mut sides = [HashSet::new(), HashSet::new()];
    for row in rows.clone().map_while(Result::ok) {
        for side in [0, 1] {
            let id = row.text(side);
            if sides[1 - side].contains(id) {
                refuse!(
                    line,
                    "the graph is bipartite, so the two columns number different things, and {} \
                     is in both; give the ids of each column a prefix of their own",
                    quoted(id)
                );
            }
            sides[side].insert(id.to_owned());
        }
    }
    Ok(())
}
