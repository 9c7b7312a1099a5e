//! Rows of `/diagnostics`, as REP-107 names them.

use std::fmt::Display;

use anyhow::Result;
use r2r::QosProfile;
use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};

use super::{Clock, Level, Node, Publisher};
use crate::text::printable;

/// One row. rqt never removes a row, so a node should always send the same components.
pub struct Status(DiagnosticStatus);

impl Status {
    pub fn new(component: impl Into<String>, level: Level, message: impl Into<String>) -> Self {
        Self(DiagnosticStatus {
            level: match level {
                Level::Ok => DiagnosticStatus::OK as u8,
                Level::Warn => DiagnosticStatus::WARN as u8,
                Level::Error => DiagnosticStatus::ERROR as u8,
            },
            name: component.into(),
            message: message.into(),
            ..Default::default()
        })
    }

    /// Adds a detail.
    #[must_use]
    pub fn with(mut self, key: impl Into<String>, value: impl Display) -> Self {
        let (key, value) = (key.into(), value.to_string());
        self.0.values.push(KeyValue { key, value });
        self
    }
}

/// Publishes a node's rows.
pub struct Diagnostics {
    publisher: Publisher<DiagnosticArray>,
    clock: Clock,
    /// With the namespace, so that two fleets have different rows.
    node: String,
    /// The level and the message of each row that was last published.
    published: Vec<(u8, String)>,
}

impl Diagnostics {
    /// Publishes the rows. Call it once a second.
    pub fn publish(&mut self, rows: impl IntoIterator<Item = Status>) {
        let mut status = Vec::from_iter(rows.into_iter().map(|row| row.0));
        self.published = Vec::from_iter(status.iter().map(|it| (it.level, it.message.clone())));
        for row in &mut status {
            row.name = without_markup(&format!("{}: {}", self.node, row.name));
            row.message = without_markup(&row.message);
            row.hardware_id = self.node.clone();
            for KeyValue { key, value } in &mut row.values {
                (*key, *value) = (without_markup(key), without_markup(value));
            }
        }
        let header = self.clock.header();
        self.publisher.publish(&DiagnosticArray { header, status });
    }

    /// Publishes the rows if a level or a message is new. Details can wait for the next second.
    pub fn publish_if_changed(&mut self, rows: impl IntoIterator<Item = Status>) {
        let rows: Vec<_> = rows.into_iter().collect();
        let published = self.published.iter().map(|(level, text)| (*level, text));
        if !published.eq(rows.iter().map(|row| (row.0.level, &row.0.message))) {
            self.publish(rows);
        }
    }
}

impl<S: 'static> Node<S> {
    pub fn diagnostics(&mut self) -> Result<Diagnostics> {
        Ok(Diagnostics {
            publisher: self.publisher("/diagnostics", QosProfile::default())?,
            clock: self.clock(),
            node: self.full_name().trim_start_matches('/').to_owned(),
            published: Vec::new(),
        })
    }
}

/// rqt's Runtime Monitor renders text as HTML and Robot Monitor does not, so escaping would
/// suit only one. Look-alikes of the characters that open markup suit both.
fn without_markup(text: &str) -> String {
    let text = printable(text);
    text.char_indices()
        .map(|(position, character)| match character {
            '<' => '‹',
            '&' if starts_with_entity(&text[position + 1..]) => '＆',
            other => other,
        })
        .collect()
}

fn starts_with_entity(text: &str) -> bool {
    text.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '#')
        .starts_with(';')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(printable("é\0\n\x1b[2J"), r"é\u{0}\n\u{1b}[2J");
    }

    #[test]
    fn markup_stays_text_and_other_text_is_untouched() {
        assert_eq!(without_markup("<b>&lt;&#60;"), "‹b>＆lt;＆#60;");
        assert_eq!(without_markup("R&D -> r2; 'x'"), "R&D -> r2; 'x'");
    }
}
