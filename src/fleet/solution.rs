//! The leaders that were chosen for one topology.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::time::Moment;
use super::topology::Topology;
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex};
use crate::selection::Selection;

/// The result of an assign job: a selection, with the topology that it is for. The robots get it
/// as an [`Assignment`](super::Assignment).
#[derive(Debug)]
pub(crate) struct Solution {
    pub topology: Arc<Topology>,
    pub selection: Selection,
    /// The robots of `selection`, sorted.
    pub leaders: Vec<RobotIndex>,
    /// The guarantee in the settings.
    pub requested: Guarantee,
    /// Why `nominal` could not be tested. `selection` was then made under `strong`.
    pub nominal_refusal: Option<NotComputed>,
    pub is_from_scratch: bool,
    /// The search for a minimum ran out of time, so a background job is to complete it.
    pub was_cut_short: bool,
    /// When `topology` was read from the roster.
    pub taken_at: Moment,
    /// Numbers the solutions from one. It and the next two fields are set on publishing.
    pub serial: u64,
    /// Numbers the leader sets, so several solutions may share it.
    pub revision: u64,
    pub solve_time: Duration,
}

impl fmt::Display for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (revision, topology) = (self.revision, self.topology.revision);
        write!(formatter, "revision {revision} on topology {topology}")
    }
}

impl Solution {
    pub fn network(&self) -> &Network {
        &self.topology.network
    }

    pub fn leads(&self, robot: RobotIndex) -> bool {
        self.leaders.binary_search(&robot).is_ok()
    }

    pub fn leader_ids(&self) -> Vec<String> {
        self.topology.ids(&self.leaders)
    }

    pub fn follower_ids(&self) -> Vec<String> {
        let followers = self.network().indices().filter(|&robot| !self.leads(robot));
        self.topology.ids(&Vec::from_iter(followers))
    }

    /// Whether the requested guarantee is established for the real fleet.
    pub fn is_satisfied(&self) -> bool {
        self.topology.is_known() && self.nominal_refusal.is_none() && self.selection.satisfied
    }

    /// Whether both are the same leaders on the same topology.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.revision, self.topology.revision) == (other.revision, other.topology.revision)
    }

    pub fn proves_nominal(&self) -> bool {
        self.is_satisfied() && self.requested == Guarantee::Nominal
    }

    /// The robots that no allowed leader set can steer. Empty if `nominal` was refused, since
    /// what `strong` found in its place says nothing about `nominal`.
    pub fn out_of_reach(&self) -> Vec<String> {
        match self.nominal_refusal {
            None => self.topology.ids(&self.selection.out_of_reach),
            Some(_) => Vec::new(),
        }
    }

    /// Whether a lower bound that was proven for one holds for the other.
    pub fn shares_bounds_with(&self, other: &Self) -> bool {
        self.topology.revision == other.topology.revision
            && self.selection.guarantee == other.selection.guarantee
    }

    /// The ids that lead here, and not in `other`.
    pub fn leaders_missing_from(&self, other: &Self) -> Vec<String> {
        let mut missing = self.leaders.clone();
        missing.retain(|&robot| {
            let there = other.topology.find(robot, &self.topology);
            !there.is_some_and(|there| other.leads(there))
        });
        self.topology.ids(&missing)
    }
}
