//! Rows of `/diagnostics`, as REP-107 names them.

use std::fmt::Display;

use anyhow::Result;
use r2r::QosProfile;
use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};

use super::text::without_markup;
use super::{Clock, Node, Publisher};

/// How bad things are, with the values of `DiagnosticStatus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Nothing to do.
    Ok = 0,
    /// Worth a look.
    Warn = 1,
    /// The component does not do its job.
    Error = 2,
    /// Nothing recent is known.
    Stale = 3,
}

/// One row. rqt never removes a row, so a node should always send the same components.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    component: String,
    level: Level,
    message: String,
    values: Vec<(String, String)>,
}

impl Status {
    /// A row with no details.
    pub fn new(component: impl Into<String>, level: Level, message: impl Into<String>) -> Self {
        Self {
            component: component.into(),
            level,
            message: message.into(),
            values: Vec::new(),
        }
    }

    /// Adds a detail.
    #[must_use]
    pub fn with(mut self, key: impl Into<String>, value: impl Display) -> Self {
        self.values.push((key.into(), value.to_string()));
        self
    }

    fn headline(&self) -> (&str, Level, &str) {
        (&self.component, self.level, &self.message)
    }
}

/// Publishes a node's rows.
pub struct Diagnostics {
    publisher: Publisher<DiagnosticArray>,
    clock: Clock,
    /// With the namespace, so that two fleets have different rows.
    node: String,
    published: Vec<Status>,
}

impl Diagnostics {
    /// Publishes the rows. Call it once a second.
    pub fn publish(&mut self, rows: impl IntoIterator<Item = Status>) {
        self.published = rows.into_iter().collect();
        self.publisher.publish(&DiagnosticArray {
            header: self.clock.header(),
            status: self.published.iter().map(|row| self.message(row)).collect(),
        });
    }

    /// Publishes the rows if a level or a message is new. Details can wait for the next second.
    pub fn publish_if_changed(&mut self, rows: impl IntoIterator<Item = Status>) {
        let rows: Vec<_> = rows.into_iter().collect();
        let published = self.published.iter().map(Status::headline);
        if !published.eq(rows.iter().map(Status::headline)) {
            self.publish(rows);
        }
    }

    fn message(&self, row: &Status) -> DiagnosticStatus {
        let detail = |(key, value): &(String, String)| KeyValue {
            key: without_markup(key),
            value: without_markup(value),
        };
        DiagnosticStatus {
            level: row.level as u8,
            name: without_markup(&format!("{}: {}", self.node, row.component)),
            message: without_markup(&row.message),
            hardware_id: self.node.clone(),
            values: row.values.iter().map(detail).collect(),
        }
    }
}

impl<S: 'static> Node<S> {
    /// Creates the node's publisher of `/diagnostics`.
    pub fn diagnostics(&mut self) -> Result<Diagnostics> {
        Ok(Diagnostics {
            publisher: self.publisher("/diagnostics", QosProfile::default())?,
            clock: self.clock(),
            node: self.full_name().trim_start_matches('/').to_owned(),
            published: Vec::new(),
        })
    }
}
