//! The fleet at one instant, and the leaders that were chosen for it.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::churn::Tally;
use super::time::Moment;
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex};
use crate::selection::Selection;

/// Counts the changes to the standing reports.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Edition {
    /// Of robots, wishes, links or patterns.
    pub structure: u64,
    /// Of nothing but gains.
    pub weights: u64,
}

impl Edition {
    /// Whether a selection under `guarantee` could tell the two apart.
    pub fn differs_from(self, other: Self, guarantee: Guarantee) -> bool {
        self.structure != other.structure
            || (guarantee == Guarantee::Nominal && self.weights != other.weights)
    }
}

/// A link from a robot that is not reporting.
#[derive(Debug)]
pub(super) struct UnheardLink {
    pub listener: RobotIndex,
    pub speaker: String,
}

#[derive(Debug)]
pub(super) struct Topology {
    pub revision: u64,
    pub edition: Edition,
    pub tally: Tally,
    pub network: Network,
    /// Left out of `network`, and sorted by speaker.
    pub unheard: Vec<UnheardLink>,
}

impl Topology {
    /// Whether `network` is the real system. If not, nothing may be claimed from it.
    pub fn is_known(&self) -> bool {
        self.unheard.is_empty() && self.network.robot_count() > 0
    }

    /// A measure of its memory, and of the time that one pass over it takes.
    pub fn size(&self) -> usize {
        self.network.robot_count() + self.network.link_count() + self.unheard.len()
    }

    pub fn ids(&self, robots: &[RobotIndex]) -> Vec<String> {
        let ids = robots.iter().map(|&robot| self.network.id(robot));
        ids.map(str::to_owned).collect()
    }

    pub fn unheard_ids(&self) -> Vec<String> {
        let groups = self.unheard.chunk_by(|a, b| a.speaker == b.speaker);
        groups.map(|links| links[0].speaker.clone()).collect()
    }

    /// A quick test that is never wrongly true.
    pub fn has_same_robots(&self, other: &Self) -> bool {
        std::ptr::eq(self.network.robots(), other.network.robots())
    }

    /// The index here of a robot of another topology, if it is still in the fleet.
    pub fn find(&self, robot: RobotIndex, other: &Self) -> Option<RobotIndex> {
        if self.has_same_robots(other) {
            return Some(robot);
        }
        self.network.index_of(other.network.id(robot))
    }

    pub fn find_all(&self, robots: &[RobotIndex], other: &Self) -> Vec<RobotIndex> {
        let found = robots.iter().filter_map(|&robot| self.find(robot, other));
        found.collect()
    }
}

/// A leader set that was published.
#[derive(Debug)]
pub(super) struct Answer {
    pub topology: Arc<Topology>,
    /// Made under `strong` if `refused` is set.
    pub selection: Selection,
    /// The robots of `selection`, sorted.
    pub leaders: Vec<RobotIndex>,
    pub asked: Guarantee,
    /// Why the guarantee that was asked for could not be tested.
    pub refused: Option<NotComputed>,
    pub revision: u64,
    /// When the topology was taken.
    pub since: Moment,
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

    /// Whether results on this network and under this guarantee say anything of the real fleet.
    pub fn is_conclusive(&self) -> bool {
        self.topology.is_known() && self.refused.is_none()
    }

    pub fn is_satisfied(&self) -> bool {
        self.is_conclusive() && self.selection.satisfied
    }

    /// Whether both are the same leaders on the same topology.
    pub fn is_same_as(&self, other: &Self) -> bool {
        (self.revision, self.topology.revision) == (other.revision, other.topology.revision)
    }

    pub fn proves_nominal(&self) -> bool {
        self.is_satisfied() && self.asked == Guarantee::Nominal
    }

    /// Robots that `strong` cannot reach may still be within reach of `nominal`.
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
    pub fn leaders_beyond(&self, other: &Self) -> Vec<String> {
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
