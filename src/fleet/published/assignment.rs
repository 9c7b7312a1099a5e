//! Who leads, and what has been established about that.

use crate::analysis::Guarantee;
use crate::selection::{Algorithm, Reason};

/// The contents of `LeaderAssignment.msg`, which documents the fields. Ids are in natural order.
#[derive(Debug, Clone, PartialEq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct Assignment {
    pub revision: u64,
    pub topology_revision: u64,
    pub stale: bool,
    pub leaders: Vec<String>,
    pub followers: Vec<String>,
    pub satisfied: bool,
    pub promoted: Vec<String>,
    pub demoted: Vec<String>,
    pub reasons: Vec<Reason>,
    pub algorithm: Algorithm,
    pub guarantee: Guarantee,
    pub minimal: bool,
    pub proven_minimum: bool,
    pub lower_bound: usize,
    pub rests_on_promises: bool,
    pub out_of_reach: Vec<String>,
    pub unheard: Vec<String>,
}

impl Assignment {
    /// The robots that have been given a role.
    pub fn robot_count(&self) -> usize {
        self.leaders.len() + self.followers.len()
    }
}
