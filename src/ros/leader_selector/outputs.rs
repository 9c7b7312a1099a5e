//! What the selector publishes and logs.

use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::leader_selection::msg;

use super::assignment_message::AssignmentMessage;
use super::event_log::EventLog;
use super::messages;
use crate::fleet::{Assignment, Fleet, FollowPlan, Now, Row};
use crate::ros::runtime::{Clock, Diagnostics, Graph, Node, Publisher, latched_with_lease};

pub(super) const LEADERS_TOPIC: &str = "leaders";
const DIAGNOSTICS_PERIOD: Duration = Duration::from_secs(1);

/// The topics on which only the active selector publishes.
struct Latched {
    leaders: Publisher<msg::LeaderAssignment>,
    controllability: Publisher<msg::Controllability>,
    follow_plan: Publisher<msg::FollowPlan>,
}

impl Latched {
    /// A selector on standby has these too, so that a takeover does not wait for discovery.
    fn new(graph: &Graph) -> Result<Self> {
        Ok(Self {
            leaders: graph.publisher(LEADERS_TOPIC, latched_with_lease())?,
            controllability: graph.publisher("controllability", latched_with_lease())?,
            follow_plan: graph.publisher("follow_plan", latched_with_lease())?,
        })
    }
}

pub(super) struct Outputs {
    pub heartbeat: Duration,
    latched: Latched,
    assignment: AssignmentMessage,
    status: Publisher<msg::SelectorStatus>,
    diagnostics: Diagnostics,
    graph: Graph,
    clock: Clock,
    run_id: String,
    was_active: bool,
    assigned_at: Now,
    planned_at: Now,
    diagnostics_due_at: Duration,
    event_log: EventLog,
}

impl Outputs {
    pub fn new<S: 'static>(
        node: &mut Node<S>,
        run_id: &str,
        status_topic: &str,
        heartbeat: Duration,
    ) -> Result<Self> {
        Ok(Self {
            heartbeat,
            latched: Latched::new(&node.graph())?,
            assignment: AssignmentMessage::default(),
            status: node.publisher(status_topic, QosProfile::default().best_effort())?,
            diagnostics: node.diagnostics()?,
            graph: node.graph(),
            clock: node.clock(),
            run_id: run_id.to_owned(),
            was_active: false,
            assigned_at: Now::at(Duration::ZERO),
            planned_at: Now::at(Duration::ZERO),
            diagnostics_due_at: Duration::ZERO,
            event_log: EventLog::default(),
        })
    }

    /// Publishes whatever has changed. A new plan makes the assignment stale, and the robots are
    /// told that before they get the plan.
    pub fn publish_news(&mut self, fleet: &mut Fleet) {
        if std::mem::replace(&mut self.was_active, fleet.is_active()) != fleet.is_active() {
            self.announce_active_or_standby(fleet);
        }
        if let Some(assignment) = fleet.take_assignment() {
            self.publish_assignment(assignment);
        }
        if let Some(plan) = fleet.take_follow_plan() {
            self.publish_plan(plan);
        }
        if let Some(found) = fleet.take_controllability() {
            let message = messages::controllability(self.clock.header(), &self.run_id, found);
            self.latched.controllability.publish(&message);
        }
    }

    /// Repeats the assignment and the plan once `heartbeat` has passed.
    pub fn publish_heartbeat(&mut self, fleet: &Fleet) {
        if self.is_overdue(self.assigned_at)
            && let Some(assignment) = fleet.assignment()
        {
            self.publish_assignment(assignment);
        }
        if self.is_overdue(self.planned_at)
            && let Some(plan) = fleet.follow_plan()
        {
            self.publish_plan(plan);
        }
    }

    pub fn publish_status(&self, fleet: &Fleet) {
        self.status.publish(&fleet.status().into());
    }

    pub fn publish_health(&mut self, rows: &[Row]) {
        let statuses = rows.iter().map(messages::status);
        let now = self.clock.reading().steady;
        if now >= self.diagnostics_due_at {
            self.diagnostics_due_at = now + DIAGNOSTICS_PERIOD;
            self.diagnostics.publish(statuses);
            self.event_log.note_health(rows);
        } else {
            self.diagnostics.publish_if_changed(statuses);
        }
    }

    fn publish_assignment(&mut self, assignment: Assignment) {
        let message = self
            .assignment
            .update(self.clock.header(), &self.run_id, &assignment);
        self.latched.leaders.publish_native(message);
        self.assigned_at = self.clock.reading();
        self.event_log.note_assignment(&assignment);
    }

    fn publish_plan(&mut self, plan: FollowPlan) {
        self.latched
            .follow_plan
            .publish(&messages::follow_plan(self.clock.header(), plan));
        self.planned_at = self.clock.reading();
    }

    /// Whether `heartbeat` has passed in real time or in the robots' time. A simulator may run
    /// faster than real time, and its robots would then time out between two repeats.
    fn is_overdue(&self, sent: Now) -> bool {
        let now = self.clock.reading();
        let on_robots_clock = now
            .robots
            .zip(sent.robots)
            .map(|(now, sent)| now.abs_diff(sent));
        (now.steady - sent.steady).max(on_robots_clock.unwrap_or_default()) >= self.heartbeat
    }

    fn announce_active_or_standby(&mut self, fleet: &Fleet) {
        self.publish_status(fleet);
        if fleet.is_active() {
            return tracing::info!("this selector is now the active one");
        }
        tracing::warn!("standing by: another selector may be active");
        // New publishers replace the old ones. DDS would otherwise give the last latched messages,
        // which nobody updates any more, to every new subscriber.
        match Latched::new(&self.graph) {
            Ok(latched) => self.latched = latched,
            Err(error) => tracing::error!("{error:#}"),
        }
    }
}
