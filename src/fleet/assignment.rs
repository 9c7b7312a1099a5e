//! Who leads, and what has been established about that.

use super::topology::Answer;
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

/// What is known of the present answer beside its own selection. Background jobs add to it.
#[derive(Debug, Default)]
pub(super) struct Standing {
    pub promoted: Vec<String>,
    pub demoted: Vec<String>,
    pub minimal: bool,
    pub lower_bound: usize,
}

impl Standing {
    /// Moves on to `next`, which has no revision yet. Returns whether the leaders changed.
    pub fn succeed(&mut self, previous: Option<&Answer>, next: &Answer) -> bool {
        let (promoted, demoted) = match previous {
            Some(previous) => (next.leaders_beyond(previous), previous.leaders_beyond(next)),
            None => (next.topology.ids(&next.leaders), Vec::new()),
        };
        let has_changed = previous.is_none() || !promoted.is_empty() || !demoted.is_empty();
        if has_changed {
            (self.promoted, self.demoted) = (promoted, demoted);
        }
        if !previous.is_some_and(|previous| previous.shares_bounds_with(next)) {
            self.lower_bound = 0;
            self.minimal = false;
        }
        self.minimal = next.selection.minimal || (self.minimal && !has_changed);
        self.lower_bound = self.lower_bound.max(next.selection.lower_bound);
        has_changed
    }

    pub fn assignment(&self, answer: &Answer, stale: bool) -> Assignment {
        let (topology, selection) = (&answer.topology, &answer.selection);
        let mut leaders: Vec<_> = selection.leaders.iter().collect();
        leaders.sort_unstable_by_key(|leader| leader.robot);
        let followers = answer
            .network()
            .indices()
            .filter(|&robot| !answer.leads(robot));
        let satisfied = answer.is_satisfied();
        let proven_minimum = satisfied && leaders.len() == self.lower_bound;
        Assignment {
            revision: answer.revision,
            topology_revision: topology.revision,
            stale,
            leaders: topology.ids(&answer.leaders),
            followers: topology.ids(&followers.collect::<Vec<_>>()),
            satisfied,
            promoted: self.promoted.clone(),
            demoted: self.demoted.clone(),
            reasons: leaders.iter().map(|leader| leader.reason).collect(),
            algorithm: selection.algorithm,
            guarantee: answer.asked,
            minimal: proven_minimum || (satisfied && self.minimal),
            proven_minimum,
            lower_bound: if satisfied { self.lower_bound } else { 0 },
            rests_on_promises: satisfied && selection.rests_on_promises,
            out_of_reach: topology.ids(answer.out_of_reach()),
            unheard: topology.unheard_ids(),
        }
    }
}
