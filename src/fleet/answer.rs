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
pub(crate) struct Answer {
    pub topology: Arc<Topology>,
    /// Made under `strong` if `refused` is set.
    pub selection: Selection,
    /// The robots of `selection`, sorted.
    pub leaders: Vec<RobotIndex>,
    pub asked: Guarantee,
    /// Why the guarantee that was asked for could not be tested.
    pub refused: Option<NotComputed>,
    pub is_from_scratch: bool,
    /// The search for a minimum was cut short, to be completed in the background.
    pub is_provisional: bool,
    /// When the topology was taken.
    pub since: Moment,
    /// These two are filled in when the answer is published.
    pub revision: u64,
    pub solve_time: Duration,
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "revision {} on topology {}",
            self.revision, self.topology.revision
        )
    }
}

impl Answer {
    pub fn network(&self) -> &Network {
        &self.topology.network
    }

    pub fn leads(&self, robot: RobotIndex) -> bool {
        self.leaders.binary_search(&robot).is_ok()
    }

    pub fn followers(&self) -> Vec<RobotIndex> {
        let mut leaders = self.leaders.iter().peekable();
        let robots = self.network().indices();
        robots
            .filter(|robot| leaders.next_if_eq(&robot).is_none())
            .collect()
    }

    /// Whether the guarantee that was asked for is established for the real fleet.
    pub fn is_satisfied(&self) -> bool {
        self.topology.is_known() && self.refused.is_none() && self.selection.satisfied
    }

    /// Whether both are the same leaders on the same topology.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.revision, self.topology.revision) == (other.revision, other.topology.revision)
    }

    pub fn proves_nominal(&self) -> bool {
        self.is_satisfied() && self.asked == Guarantee::Nominal
    }

    /// The robots that no allowed leader set can steer. Empty if `nominal` was refused, since
    /// what `strong` found in its place says nothing about `nominal`.
    pub fn out_of_reach(&self) -> &[RobotIndex] {
        match self.refused {
            None => &self.selection.out_of_reach,
            Some(_) => &[],
        }
    }

    /// Whether a lower bound that was proven for one holds for the other.
    pub fn shares_bounds_with(&self, other: &Self) -> bool {
        self.topology.revision == other.topology.revision
            && self.selection.guarantee == other.selection.guarantee
    }

    /// The ids that lead here, and not in `other`.
    pub fn leaders_not_in(&self, other: &Self) -> Vec<String> {
        let leads_there = |robot| {
            let there = other.topology.find(robot, &self.topology);
            there.is_some_and(|there| other.leads(there))
        };
        let beyond = self.leaders.iter().filter(|&&robot| !leads_there(robot));
        beyond
            .map(|&robot| self.network().id(robot).to_owned())
            .collect()
    }
}
