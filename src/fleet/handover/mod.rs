//! Decides when a leader may lose its role. A handover is a robot starting or ceasing to lead.
//!
//! Two background jobs make suggestions, and each suggestion must stay valid for `demote_after`.
//! The assign job then tests it again on the newest topology before anyone is demoted.

mod proposal;
mod review;

pub(super) use proposal::{Proposal, ProposeTask, Proposed};
pub(super) use review::{ReviewTask, Reviewed};

use super::Settings;
use super::job::JobKind;
use super::published::{History, Serial};
use super::scheduler::Scheduler;
use super::time::Clock;
use proposal::Proposer;
use review::Reviewer;

/// The suggestions whose waiting time is over.
#[derive(Debug, Default)]
pub(super) struct Due {
    /// The ids of redundant leaders.
    pub demotions: Vec<String>,
    pub proposal: Option<Proposal>,
}

impl Due {
    pub fn is_empty(&self) -> bool {
        self.demotions.is_empty() && self.proposal.is_none()
    }
}

#[derive(Debug, Default)]
pub(super) struct Handovers {
    reviewer: Reviewer,
    proposer: Proposer,
}

impl Handovers {
    /// Drops every suggestion, because the leaders have been or will be selected from scratch.
    pub fn start_over(&mut self, history: &History) {
        self.reviewer.start_over();
        self.proposer.start_over(history);
    }

    /// Asks for a new proposal although the assignment is the same, as after a new setting.
    pub fn reconsider(&mut self) {
        self.proposer.reconsider();
    }

    pub fn review(&mut self, history: &History, clock: &Clock) -> Option<ReviewTask> {
        self.reviewer.next_task(history, clock)
    }

    pub fn propose(
        &mut self,
        history: &History,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<ProposeTask> {
        self.proposer.next_task(history, settings, clock)
    }

    pub fn finish_review(&mut self, reviewed: Reviewed, clock: &Clock) {
        self.reviewer.finish(reviewed, clock);
    }

    pub fn finish_proposal(&mut self, proposed: Proposed, clock: &Clock) {
        self.proposer.finish(proposed, clock);
    }

    /// The newest answer that has been reviewed.
    pub fn reviewed(&self) -> Serial {
        self.reviewer.seen()
    }

    /// Removes and returns the suggestions that are due. Those of a job that is running stay,
    /// since its result would bring them back.
    pub fn take_due(
        &mut self,
        history: &History,
        scheduler: &Scheduler,
        settings: &Settings,
        clock: &Clock,
    ) -> Due {
        let mut due = Due::default();
        if !scheduler.is_running(JobKind::Review) {
            due.demotions = self
                .reviewer
                .take_due(history, clock, settings.demote_after);
        }
        if !scheduler.is_running(JobKind::Propose) {
            due.proposal = self.proposer.take_due(history, clock, settings);
        }
        due
    }

    /// The ids of the leaders that are waiting to be demoted.
    pub fn redundant(&self) -> impl ExactSizeIterator<Item = &str> {
        self.reviewer.redundant()
    }

    /// The number of leaders in the proposal that is waiting to be adopted.
    pub fn proposed_size(&self) -> Option<usize> {
        self.proposer.proposed_size()
    }
}
