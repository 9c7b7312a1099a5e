//! The reports and receipts that were refused lately.

use std::collections::VecDeque;
use std::time::Duration;

use super::report::ReportError;
use crate::text::{plain, short_id};

/// How long a refusal is shown, and how often one robot's refusals are logged.
const PERIOD: Duration = Duration::from_secs(5);
/// The most robots that are shown, and the most lines that are logged in one period.
const CAPACITY: usize = 16;
const MAX_CAUSE_CHARACTERS: usize = 400;

#[derive(Debug, Default)]
pub(crate) struct Refusals {
    /// Each robot with the line and the time of its last refusal, newest first.
    recent: VecDeque<(String, String, Duration)>,
    /// The robots that were logged within the period, and when.
    logged: Vec<(String, Duration)>,
    total: u64,
}

impl Refusals {
    /// Returns a line with the robot and the cause, if it is time to log one.
    pub fn record(&mut self, id: &str, cause: &ReportError, now: Duration) -> Option<String> {
        let robot = short_id(if id.is_empty() { "\"\"" } else { id });
        let cause = plain(&cause.to_string(), MAX_CAUSE_CHARACTERS);
        let line = format!("{robot}: {cause}");
        self.total += 1;
        self.recent.retain(|(earlier, ..)| *earlier != robot);
        self.recent.truncate(CAPACITY - 1);
        self.recent.push_front((robot.clone(), line.clone(), now));

        self.logged.retain(|&(_, at)| now - at < PERIOD);
        let was_logged = self.logged.iter().any(|(earlier, _)| *earlier == robot);
        if was_logged || self.logged.len() >= CAPACITY {
            return None;
        }
        self.logged.push((robot, now));
        Some(line)
    }

    /// The lines of the last period. They are sorted, so that a repeat does not reorder them.
    pub fn recent(&self, now: Duration) -> Vec<String> {
        let recent = self.recent.iter().filter(|(.., at)| now - *at < PERIOD);
        let mut lines: Vec<String> = recent.map(|(_, line, _)| line.clone()).collect();
        lines.sort_unstable();
        lines
    }

    pub fn total(&self) -> u64 {
        self.total
    }
}
