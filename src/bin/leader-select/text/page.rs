//! Lays out labelled rows, and keeps lists to a size that a person will read.

use std::fmt::Display;

use anstyle::Style;
use leader_selection::text::list;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 10;
const LABEL: Style = Style::new().bold();

/// A list that only illustrates a point.
pub fn some(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(items, 8)
}

/// A list that is the result itself.
pub fn many(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(items, 150)
}

/// The first few of `lines`, and how many more there are.
pub fn first_few(mut lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut few = Vec::from_iter(lines.by_ref().take(5));
    if let more @ 1.. = lines.count() {
        few.push(format!("and {more} more"));
    }
    few
}

#[derive(Default)]
pub struct Page(pub String);

impl Page {
    pub fn headline(&mut self, style: Style, text: impl Display) {
        self.0 += &format!("{style}{text}{style:#}\n");
    }

    pub fn gap(&mut self) {
        self.0.push('\n');
    }

    pub fn row(&mut self, label: &str, text: impl AsRef<str>) {
        self.rows(label, [text]);
    }

    /// The label stands before the first of `texts`. With none, nothing is added.
    pub fn rows(&mut self, label: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut margin = format!("{LABEL}{label:LABEL_WIDTH$}{LABEL:#}");
        for text in texts {
            self.0 += &std::mem::replace(&mut margin, " ".repeat(LABEL_WIDTH));
            let mut column = LABEL_WIDTH;
            // Lines break only between the items of a list, so that an id with spaces stays whole.
            for piece in text.as_ref().split_inclusive(", ") {
                let length = piece.chars().count();
                if column > LABEL_WIDTH && column + length > WIDTH {
                    self.0.pop();
                    column = LABEL_WIDTH + 2;
                    self.0 += &format!("\n{:column$}", "");
                }
                self.0 += piece;
                column += length;
            }
            self.0.push('\n');
        }
    }
}
