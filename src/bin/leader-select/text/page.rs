//! Lays out labelled rows, and keeps lists to a size that a person will read.

use anstyle::Style;
use leader_selection::text::list;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 10;
const LABEL: Style = Style::new().bold();

/// A list that only illustrates a point.
pub fn some(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(items, 8)
}

/// A list that is the answer itself.
pub fn many(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(items, 150)
}

#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn headline(&mut self, style: Style, text: &str) {
        self.0 += &format!("{style}{text}{style:#}\n");
    }

    pub fn gap(&mut self) {
        self.0.push('\n');
    }

    /// An empty label goes on with the row above.
    pub fn row(&mut self, label: &str, text: &str) {
        self.0 += &match label {
            "" => " ".repeat(LABEL_WIDTH),
            _ => format!("{LABEL}{label:LABEL_WIDTH$}{LABEL:#}"),
        };
        let mut column = LABEL_WIDTH;
        // Lines break only between the items of a list, so that an id with spaces stays whole.
        for piece in text.split_inclusive(", ") {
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

    /// The first few of `details`, a line each, under the row above.
    pub fn details(&mut self, mut details: impl Iterator<Item = String>) {
        for detail in details.by_ref().take(5) {
            self.row("", &detail);
        }
        if let more @ 1.. = details.count() {
            self.row("", &format!("and {more} more"));
        }
    }

    pub fn finish(self) -> String {
        self.0
    }
}
