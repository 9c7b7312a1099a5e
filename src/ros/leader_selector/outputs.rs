//! What the selector publishes and logs.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant, SystemTime};

use anyhow::Result;
use r2r::leader_selection::msg;

use super::event_log::EventLog;
use super::messages;
use crate::fleet::{Assignment, Controllability, Row};
use crate::ros::runtime::{Clock, Diagnostics, Node, Publisher, latched};

const HEARTBEAT: Duration = Duration::from_secs(1);

pub(super) struct Outputs {
    leaders: Publisher<msg::LeaderAssignment>,
    controllability: Publisher<msg::Controllability>,
    diagnostics: Diagnostics,
    clock: Clock,
    run_id: String,
    /// When the assignment last went out, in real time and on the node's clock.
    assigned_at: (Instant, Duration),
    diagnosed_at: Option<Instant>,
    event_log: EventLog,
}

impl Outputs {
    pub fn new<S: Send + 'static>(node: &mut Node<S>) -> Result<Self> {
        Ok(Self {
            leaders: node.publisher("leaders", latched())?,
            controllability: node.publisher("controllability", latched())?,
            diagnostics: node.diagnostics()?,
            clock: node.clock(),
            run_id: new_run_id(),
            assigned_at: (Instant::now(), Duration::ZERO),
            diagnosed_at: None,
            event_log: EventLog::default(),
        })
    }

    pub fn publish_assignment(&mut self, assignment: Assignment) {
        let message = messages::assignment(self.clock.header(), &self.run_id, assignment);
        self.leaders.publish(&message);
        self.assigned_at = (Instant::now(), self.clock.now());
        self.event_log.note_assignment(&message);
    }

    /// A second has passed on either clock: robots time the assignment on theirs, which a
    /// simulator may run faster than real time, or pause.
    pub fn assignment_is_overdue(&self) -> bool {
        let (instant, time) = self.assigned_at;
        instant.elapsed() >= HEARTBEAT || self.clock.now().abs_diff(time) >= HEARTBEAT
    }

    pub fn publish_controllability(&self, found: Controllability) {
        let message = messages::controllability(self.clock.header(), &self.run_id, found);
        self.controllability.publish(&message);
    }

    pub fn publish_health(&mut self, rows: &[Row]) {
        let statuses = rows.iter().map(messages::status);
        if self.diagnosed_at.is_none_or(|at| at.elapsed() >= HEARTBEAT) {
            self.diagnosed_at = Some(Instant::now());
            self.diagnostics.publish(statuses);
            self.event_log.note_health(rows);
        } else {
            self.diagnostics.publish_if_changed(statuses);
        }
    }
}

/// Differs between two runs even on a computer that boots to the same date each time.
fn new_run_id() -> String {
    format!("{:016x}", RandomState::new().hash_one(SystemTime::now()))
}
