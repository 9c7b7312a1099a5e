//! Decides when a leader may lose its role. A handover is a robot starting or ceasing to lead.
//!
//! Two background jobs make suggestions: the [`Reviewer`] to demote redundant leaders, and the
//! [`Proposer`] to switch to a smaller set. A suggestion must stay valid for `demote_after`. The
//! assign job then tests it again on the newest topology before anyone is demoted.

mod proposal;
mod review;

pub(super) use proposal::{Proposal, Proposed, Proposer};
pub(super) use review::{Reviewed, Reviewer};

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
