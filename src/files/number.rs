//! Numbers as people and spreadsheets write them.

use super::{Result, refuse};
use crate::text::quoted;

/// A finite number with a decimal point. `what` names it in the error.
pub fn parse(text: &str, what: &str, line: usize) -> Result<f64> {
    finite(with_point(text), text, what, line)
}

/// The finite number that the text spells with either decimal mark.
pub fn value(text: &str) -> Option<f64> {
    with_either_mark(text).filter(|value| value.is_finite())
}

pub fn is_number(text: &str) -> bool {
    value(text).is_some()
}

pub fn is_zero(text: &str) -> bool {
    with_either_mark(text) == Some(0.0)
}

fn with_point(text: &str) -> Option<f64> {
    let text = text.trim();
    let typeset = || text.replace('\u{2212}', "-").parse().ok();
    text.parse().ok().or_else(typeset)
}

fn with_either_mark(text: &str) -> Option<f64> {
    with_point(text).or_else(|| with_point(&text.replacen(',', ".", 1)))
}

fn finite(value: Option<f64>, text: &str, what: &str, line: usize) -> Result<f64> {
    match value {
        Some(value) if value.is_finite() => Ok(value),
        _ => refuse!(
            line,
            "{what} must be a finite number such as 0.5 or 1200, not {}",
            quoted(text)
        ),
    }
}

/// Reads the numbers of one table, in which `1,234` or `1.234` may mean either of two numbers.
#[derive(Default)]
pub struct Decimals {
    comma: Mark,
    point: Mark,
}

#[derive(Default)]
struct Mark {
    is_used: bool,
    is_decimal: bool,
    /// The line and text of the first number in which the mark could also group thousands.
    ambiguous: Option<(usize, String)>,
}

impl Decimals {
    pub fn parse(&mut self, text: &str, what: &str, line: usize) -> Result<f64> {
        for (sign, mark) in [(',', &mut self.comma), ('.', &mut self.point)] {
            if let Some((whole, fraction)) = text.split_once(sign) {
                mark.is_used = true;
                if could_group_thousands(whole, fraction) {
                    mark.ambiguous.get_or_insert_with(|| (line, quoted(text)));
                } else {
                    mark.is_decimal = true;
                }
            }
        }
        finite(with_either_mark(text), text, what, line)
    }

    /// Refuses an ambiguous number, unless `--decimal-comma`, the other numbers or the separator
    /// settle it. Spreadsheets separate cells by semicolons where the comma is decimal.
    pub fn check(&self, decimal_comma: bool, has_semicolons: bool) -> Result<()> {
        let Self { comma, point } = self;
        let is_settled = decimal_comma || (has_semicolons || comma.is_decimal) && !point.is_used;
        match (&comma.ambiguous, &point.ambiguous) {
            (Some((line, text)), _) if !is_settled => refuse!(
                *line,
                "the comma in {text} may be decimal or group thousands; pass --decimal-comma, or \
                 remove it"
            ),
            (_, Some((line, text))) if decimal_comma || comma.is_used => refuse!(
                *line,
                "among decimal commas, the point in {text} may group thousands; write a comma, or \
                 remove it"
            ),
            _ => Ok(()),
        }
    }
}

fn could_group_thousands(whole: &str, fraction: &str) -> bool {
    let whole = whole.trim_start_matches(['+', '-', '\u{2212}']);
    (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && fraction.len() == 3
        && fraction.bytes().all(|byte| byte.is_ascii_digit())
}
