//! The fleet at one instant.

use super::roster::ChangeCount;
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex, natural_order};

/// Counts the changes to the robots' reports, so that two topologies are quick to compare.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Version {
    /// Changes of robots, roles, preferences, links or weight patterns.
    pub structure: u64,
    /// Changes of gains alone.
    pub weights: u64,
}

impl Version {
    /// Whether the difference matters under `guarantee`. Only `nominal` depends on the gains.
    pub fn differs_from(self, other: Self, guarantee: Guarantee) -> bool {
        self.structure != other.structure
            || (guarantee == Guarantee::Nominal && self.weights != other.weights)
    }
}

/// A link from a robot that is not reporting.
#[derive(Debug, Clone)]
pub(crate) struct UnheardLink {
    pub listener: RobotIndex,
    pub speaker: String,
}

/// Why it is unknown which links a robot uses, although it is in the fleet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum WhyUnknown {
    ReportRefused,
    ReceiptsStopped,
}

#[derive(Debug)]
pub(crate) struct Topology {
    pub revision: u64,
    pub version: Version,
    /// The running totals of changes. Comparing those of two topologies shows whether links flap.
    pub changes: ChangeCount,
    /// The links in use.
    pub network: Network,
    /// Left out of `network`, and sorted by speaker.
    pub unheard: Vec<UnheardLink>,
    /// These robots are in `network` with the links that were last known.
    pub unknown_links: Vec<(RobotIndex, WhyUnknown)>,
    /// The version of the previous topology, and the robots whose incoming links differ from it.
    /// `None` if anything else differs too.
    pub edits: Option<(Version, Vec<RobotIndex>)>,
}

impl Topology {
    /// Whether `network` is the real system. If not, nothing may be claimed from it.
    pub fn is_known(&self) -> bool {
        self.unheard.is_empty() && self.unknown_links.is_empty() && self.network.robot_count() > 0
    }

    /// A measure of its memory, and of the time that one pass over it takes.
    pub fn size(&self) -> usize {
        self.network.robot_count() + self.network.link_count() + self.unheard.len()
    }

    pub fn ids(&self, robots: &[RobotIndex]) -> Vec<String> {
        let ids = robots.iter().map(|&robot| self.network.id(robot));
        ids.map(str::to_owned).collect()
    }

    /// The indices of those of `ids` that are in the fleet.
    pub fn indices(&self, ids: &[String]) -> Vec<RobotIndex> {
        let found = ids.iter().filter_map(|id| self.network.index_of(id));
        found.collect()
    }

    /// Every robot that keeps the real system from being known, in natural order.
    pub fn unheard_ids(&self) -> Vec<String> {
        let speakers = self.unheard.iter().map(|link| link.speaker.as_str());
        let unknown = self
            .unknown_links
            .iter()
            .map(|&(robot, _)| self.network.id(robot));
        let mut ids: Vec<&str> = speakers.chain(unknown).collect();
        ids.sort_unstable_by(|left, right| natural_order(left, right));
        ids.dedup();
        ids.into_iter().map(str::to_owned).collect()
    }

    /// Whether each index means the same robot in both. It compares pointers, so it may say no
    /// for two lists that are equal.
    pub fn shares_numbering_with(&self, other: &Self) -> bool {
        std::ptr::eq(self.network.robots(), other.network.robots())
    }

    /// The index here of a robot of another topology, if it is still in the fleet.
    pub fn find(&self, robot: RobotIndex, other: &Self) -> Option<RobotIndex> {
        if self.shares_numbering_with(other) {
            return Some(robot);
        }
        self.network.index_of(other.network.id(robot))
    }

    pub fn find_all(&self, robots: &[RobotIndex], other: &Self) -> Vec<RobotIndex> {
        let found = robots.iter().filter_map(|&robot| self.find(robot, other));
        found.collect()
    }
}
