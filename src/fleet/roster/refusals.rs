//! The reports that were refused lately.

use std::collections::VecDeque;
use std::time::Duration;

use super::report::ReportError;
use crate::text::{plain, short_id};

/// How long a refusal is shown, and how often one robot's refusals are logged.
const PERIOD: Duration = Duration::from_secs(5);
/// The most robots that are shown, and the most lines that are logged in one period.
const CAPACITY: usize = 16;
const MAX_CAUSE_CHARACTERS: usize = 400;

#[derive(Debug)]
struct Refusal {
    robot: String,
    cause: String,
    at: Duration,
}

#[derive(Debug, Default)]
pub(crate) struct Refusals {
    /// The last refusal of each robot, newest first.
    recent: VecDeque<Refusal>,
    /// The robots that were logged within the period, and when.
    logged: Vec<(String, Duration)>,
    total: u64,
}

impl Refusals {
    /// Returns the robot and the cause if it is time to log them.
    pub fn record(&mut self, id: &str, cause: &ReportError, now: Duration) -> Option<String> {
        let refusal = Refusal {
            robot: if id.is_empty() {
                "\"\"".to_owned()
            } else {
                short_id(id)
            },
            cause: plain(&cause.to_string(), MAX_CAUSE_CHARACTERS),
            at: now,
        };
        self.total += 1;
        let line = self.may_log(&refusal).then(|| refusal.describe());
        self.recent.retain(|earlier| earlier.robot != refusal.robot);
        self.recent.truncate(CAPACITY - 1);
        self.recent.push_front(refusal);
        line
    }

    /// Each robot with its cause, in an order that repeats do not disturb.
    pub fn recent(&self, now: Duration) -> Vec<String> {
        let recent = self
            .recent
            .iter()
            .filter(|refusal| now - refusal.at < PERIOD);
        let mut lines: Vec<String> = recent.map(Refusal::describe).collect();
        lines.sort_unstable();
        lines
    }

    pub fn total(&self) -> u64 {
        self.total
    }

    fn may_log(&mut self, refusal: &Refusal) -> bool {
        self.logged.retain(|&(_, at)| refusal.at - at < PERIOD);
        let was_logged = self.logged.iter().any(|(robot, _)| *robot == refusal.robot);
        let may_log = !was_logged && self.logged.len() < CAPACITY;
        if may_log {
            self.logged.push((refusal.robot.clone(), refusal.at));
        }
        may_log
    }
}

impl Refusal {
    fn describe(&self) -> String {
        format!("{}: {}", self.robot, self.cause)
    }
}
