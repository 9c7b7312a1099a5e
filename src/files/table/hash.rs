//! Tells a `#` that opens a comment within a row from one that is text, as in `Robot # 2`.

use super::row::Cell;
use crate::files::number::is_number;

/// A cell that is about to be read, in a table that is not separated by spaces.
pub struct NextCell<'r> {
    /// Up to the next separator.
    pub typed: &'r str,
    pub is_last: bool,
    /// The row's earlier cells.
    pub before: &'r [Cell<'r>],
    /// The width of the row above, or 0 if there is none.
    pub usual_width: usize,
}

impl NextCell<'_> {
    /// Where a comment starts. A `#` is text unless the row is complete without it, and it does
    /// not number a robot.
    pub fn comment_start(&self) -> Option<usize> {
        let typed = self.typed;
        let marks = typed.match_indices('#').map(|(mark, _)| mark);
        let mut marks = marks.filter(|&mark| {
            opens_comment(&typed[mark..]) && (mark == 0 || typed[..mark].ends_with(' '))
        });
        let mut mark = marks.next()?;
        let tag = typed[mark + 1..].split(" # ").next().unwrap_or_default();
        let is_named_so = self
            .before
            .first()
            .is_some_and(|id| id.text.contains(" # "));
        if mark > 0 && !is_number(&typed[..mark]) && (is_tag(tag) || is_named_so) {
            mark = marks.next()?;
        }
        let filled = self.before.len() + usize::from(mark > 0);
        // In a first row, `# packets` with cells after it is the name of a column.
        let is_full = filled >= self.usual_width && (self.usual_width > 0 || mark > 0);
        (filled >= 2 && (self.is_last || is_full)).then_some(mark.saturating_sub(1))
    }
}

/// Within a row, `#` needs a space after it to open a comment, so that `Robot #1` is an id.
pub fn opens_comment(text: &str) -> bool {
    text.strip_prefix('#')
        .is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}

/// Whether the text after a `#` numbers a robot, as in `Robot # 12`, `Unit # B` and `Unit # B2`.
pub fn is_tag(text: &str) -> bool {
    let text = text.trim();
    let digits = text.strip_prefix(char::is_uppercase).unwrap_or(text);
    !text.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
