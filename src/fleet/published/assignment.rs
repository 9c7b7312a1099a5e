//! Who leads, and what has been established about that.

use std::ops::Deref;
use std::sync::Arc;

use crate::analysis::Guarantee;
use crate::selection::{Algorithm, Reason};

/// The two long lists of an assignment. Most changes leave them as they are, so they are shared.
#[derive(Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct Roles {
    pub leaders: Vec<String>,
    pub followers: Vec<String>,
}

/// The contents of `LeaderAssignment.msg`, which documents the fields. Ids are in natural order.
#[derive(Debug, Clone, PartialEq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct Assignment {
    pub revision: u64,
    pub topology_revision: u64,
    pub stale: bool,
    pub roles: Arc<Roles>,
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

impl Deref for Assignment {
    type Target = Roles;

    fn deref(&self) -> &Roles {
        &self.roles
    }
}

impl Roles {
    /// The robots that have been given a role.
    pub fn robot_count(&self) -> usize {
        self.leaders.len() + self.followers.len()
    }
}
