//! Finds what separates the cells of a table.

use super::comments::numbers_a_robot;
use super::{Cell, Row, Rows, SAMPLE_ROWS};
use crate::files::is_number;
use Separator::{Character, Spaces};

/// Of two that split a table equally well, the earlier wins: `a b 0,5` has a decimal comma.
const SEPARATORS: [Separator; 5] = [
    Character('\t'),
    Character(';'),
    Spaces,
    Character(','),
    Character('|'),
];
const CHARACTERS: [char; 4] = ['\t', ';', ',', '|'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Character(char),
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    pub fn matches(self, character: char) -> bool {
        match self {
            Character(separator) => character == separator,
            Spaces => character.is_whitespace(),
        }
    }
}

/// The table under each possible separator. Excel's `sep=;` line leaves just one.
pub fn splits(text: &str) -> Vec<Rows<'_>> {
    let (first, _) = text.split_once('\n').unwrap_or_default();
    match first.trim_matches('"').strip_prefix("sep=").map(str::parse) {
        Some(Ok(stated)) => vec![Rows::new(text, 1, Character(stated)).without_first_line()],
        _ => SEPARATORS.map(|it| Rows::new(text, 1, it)).into(),
    }
}

pub fn best_split<'a, 'b>(splits: &'b [Rows<'a>]) -> &'b Rows<'a> {
    let score = |rows: &&Rows| {
        let (mut clean, mut split) = (0, 0);
        for row in (*rows).clone().take(SAMPLE_ROWS) {
            match row {
                Ok(row) if row.cells.len() < 2 => {}
                Ok(row) => {
                    clean += usize::from(splits_cleanly(&row, rows.separator == Spaces));
                    split += usize::from(rows.separator != Spaces);
                }
                // Where nothing splits cleanly, this error is the one worth showing.
                Err(_) => split += 1,
            }
        }
        (clean, if clean == 0 { split } else { 0 })
    };
    splits.iter().rev().max_by_key(score).unwrap_or(&splits[0])
}

/// Whether the first two cells could be ids or numbers, with no other separator left in them.
fn splits_cleanly(row: &Row, by_spaces: bool) -> bool {
    let is_whole = |Cell { text, is_quoted }: &Cell| {
        let has_remark = !text.split(" # ").skip(1).all(numbers_a_robot);
        let is_cut_tuple = text.starts_with('(') && !text.contains(')');
        let (one, other) = text.split_once(' ').unwrap_or_default();
        let is_two_numbers = is_number(one) && is_number(other);
        let has_separator = text.contains(CHARACTERS) || text.contains('{');
        let is_badly_cut = has_remark || is_cut_tuple || is_two_numbers || has_separator;
        *is_quoted || !is_badly_cut || !by_spaces && is_number(text)
    };
    let rest_fits = if by_spaces {
        // What seems a comment in `My Robot # 1,My Robot # 2` is the rest of the row.
        let (_, comment) = row.source.split_once(" # ").unwrap_or_default();
        let (before_separator, _) = comment.split_once(CHARACTERS).unwrap_or_default();
        let fits = |it: &Cell| it.is_quoted || is_number(&it.text) || !it.text.contains(CHARACTERS);
        row.cells[2..].iter().all(fits) && !numbers_a_robot(before_separator)
    } else {
        !row.text(1).is_empty()
    };
    rest_fits && row.cells[..2].iter().all(is_whole)
}
