//! The fleet's health, as a few rows that an operator reads at a glance.

mod budget;
mod controllability;
mod finding;
mod leaders;
mod reports;
mod setup;

use std::time::Duration;

pub use finding::{Finding, Level};

use super::Assignment;
use super::roster::Roster;
use super::solver::Parts;
use super::standby::Standby;
use super::time::Clock;
use crate::text::{list, plain};

/// The most ids in a row's message, and in one of its values.
const NAMED_IN_MESSAGE: usize = 6;
const NAMED_IN_VALUE: usize = 50;
const MAX_DETAIL_CHARACTERS: usize = 160;

/// What the node knows and the fleet does not.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct NodeInfo {
    /// The full name of the topic that reports arrive on.
    pub topic: String,
    /// The nodes that publish there as best effort, which a reliable subscription cannot hear.
    pub unheard_publishers: Vec<String>,
    /// The names in a parameter file that the node does not have.
    pub unknown_parameters: Vec<String>,
    /// The file that the model came from.
    pub model_file: Option<String>,
    /// A few words on the clock in use.
    pub clock: &'static str,
}

/// One line of the diagnostics, with the details behind it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Row {
    /// The same throughout a run.
    pub name: &'static str,
    /// Each with its detail, the most pressing first. Never empty.
    pub findings: Vec<(Finding, String)>,
    /// Keys and values.
    pub values: Vec<(&'static str, String)>,
}

impl Row {
    /// The level of the most pressing finding.
    pub fn level(&self) -> Level {
        self.findings[0].0.level()
    }

    /// One line for each finding, the most pressing first.
    pub fn messages(&self) -> impl Iterator<Item = String> {
        self.findings.iter().map(|(finding, detail)| {
            let detail = plain(detail, MAX_DETAIL_CHARACTERS);
            format!("{}: {detail}", finding.headline())
        })
    }

    fn new(name: &'static str) -> Self {
        Self {
            name,
            findings: Vec::new(),
            values: Vec::new(),
        }
    }

    fn report(&mut self, finding: Finding, detail: impl Into<String>) {
        let pressing = |(other, _): &(Finding, String)| other.level() >= finding.level();
        let position = self.findings.partition_point(pressing);
        self.findings.insert(position, (finding, detail.into()));
    }

    fn value(&mut self, key: &'static str, value: impl ToString) {
        self.values.push((key, value.to_string()));
    }
}

/// All that the rows are made from.
pub(super) struct View<'a> {
    pub node_info: &'a NodeInfo,
    pub clock: &'a Clock,
    pub roster: &'a Roster,
    pub standby: &'a Standby,
    pub solver: Parts<'a>,
    pub assignment: Option<Assignment>,
    pub stale_for: Option<Duration>,
}

impl View<'_> {
    pub fn rows(&self) -> Vec<Row> {
        let rows = [controllability::row, leaders::row, reports::row, setup::row];
        rows.iter().map(|row| row(self)).collect()
    }

    /// Says in `row` that another selector is the active one, and returns whether that is so.
    fn report_standby(&self, row: &mut Row) -> bool {
        match self.standby.active_peer() {
            Some(peer) if !self.standby.is_active() => {
                row.report(Finding::StandingBy, format!("{peer} is active"));
                true
            }
            _ => false,
        }
    }
}

fn few_ids<T: AsRef<str>>(ids: impl IntoIterator<Item = T>) -> String {
    list(ids, NAMED_IN_MESSAGE)
}

fn many_ids<T: AsRef<str>>(ids: impl IntoIterator<Item = T>) -> String {
    list(ids, NAMED_IN_VALUE)
}

fn yes_or_no(holds: bool) -> &'static str {
    if holds { "yes" } else { "no" }
}
