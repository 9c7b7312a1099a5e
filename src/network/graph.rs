//! The finished network: who hears whom, indexed from both ends.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Gain, Model, Robot, RobotIndex, Role, natural_order};

/// Stands for a set of layers. Links of one network have the same index exactly when they have
/// the same pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PatternIndex(u32);

impl PatternIndex {
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

/// One direction of a link: `to` hears `from`.
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    /// The robot that is heard.
    pub from: RobotIndex,
    /// The robot that follows it.
    pub to: RobotIndex,
    /// Never zero.
    pub gain: Gain,
    pub(crate) pattern: PatternIndex,
}

/// Robots and the links between them, made by a [`NetworkBuilder`](super::NetworkBuilder).
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    model: Model,
    robots: Arc<[Robot]>,
    /// Sorted by `from`, then by `to`.
    links: Vec<Link>,
    outgoing_starts: Vec<usize>,
    /// Positions in `links`, sorted by `to`, then by `from`.
    incoming: Vec<usize>,
    incoming_starts: Vec<usize>,
}

impl Network {
    /// Takes robots in natural order, and distinct links in any order.
    pub(crate) fn assemble(
        model: Model,
        robots: Arc<[Robot]>,
        links: impl Iterator<Item = (RobotIndex, RobotIndex, Gain)>,
    ) -> Self {
        let mut links: Vec<_> = links.filter(|(_, _, gain)| !gain.is_zero()).collect();
        links.sort_unstable_by_key(|&(from, to, _)| (from, to));
        let links = with_patterns(links);

        let incoming_starts = group_starts(robots.len(), links.iter().map(|link| link.to));
        let mut next_slot = incoming_starts.clone();
        let mut incoming = vec![0; links.len()];
        for (position, link) in links.iter().enumerate() {
            incoming[next_slot[link.to.get()]] = position;
            next_slot[link.to.get()] += 1;
        }
        Self {
            model,
            outgoing_starts: group_starts(robots.len(), links.iter().map(|link| link.from)),
            robots,
            links,
            incoming,
            incoming_starts,
        }
    }

    /// What all robots share.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The number of robots, n.
    pub fn robot_count(&self) -> usize {
        self.robots.len()
    }

    /// The number of states of all robots together, n d.
    pub fn state_count(&self) -> usize {
        self.robot_count() * self.model.state_dimension()
    }

    /// The number of links, each direction counted.
    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// The robots, in the natural order of their ids.
    pub fn robots(&self) -> &[Robot] {
        &self.robots
    }

    /// The index of every robot, in order.
    pub fn indices(
        &self,
    ) -> impl DoubleEndedIterator<Item = RobotIndex> + ExactSizeIterator + Clone + use<> {
        (0..self.robot_count()).map(RobotIndex::new)
    }

    /// The robot at an index of this network.
    pub fn robot(&self, index: RobotIndex) -> &Robot {
        &self.robots[index.get()]
    }

    /// The id at an index of this network.
    pub fn id(&self, index: RobotIndex) -> &str {
        &self.robot(index).id
    }

    /// The index of the robot with this id.
    pub fn index_of(&self, id: &str) -> Option<RobotIndex> {
        let position = self
            .robots
            .binary_search_by(|robot| natural_order(&robot.id, id));
        position.ok().map(RobotIndex::new)
    }

    /// Every link, in order of `from` and then `to`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.links.iter()
    }

    /// The links over which `robot` is heard.
    pub fn links_from(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.links[self.outgoing_starts[robot.get()]..self.outgoing_starts[robot.get() + 1]].iter()
    }

    /// The links that `robot` hears.
    pub fn links_into(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        let slots = self.incoming_starts[robot.get()]..self.incoming_starts[robot.get() + 1];
        self.incoming[slots]
            .iter()
            .map(|&position| &self.links[position])
    }

    pub(crate) fn may_lead(&self, robot: RobotIndex) -> bool {
        self.robot(robot).role != Role::Follower
    }

    pub(crate) fn must_lead(&self, robot: RobotIndex) -> bool {
        self.robot(robot).role == Role::Leader
    }
}

fn with_patterns(links: Vec<(RobotIndex, RobotIndex, Gain)>) -> Vec<Link> {
    let mut known: HashMap<Vec<usize>, PatternIndex> = HashMap::new();
    let mut result: Vec<Link> = Vec::with_capacity(links.len());
    for (from, to, gain) in links {
        let pattern = match result.last() {
            Some(previous) if previous.gain.layers().eq(gain.layers()) => previous.pattern,
            _ => {
                let fresh = PatternIndex(known.len() as u32);
                *known.entry(gain.layers().collect()).or_insert(fresh)
            }
        };
        result.push(Link {
            from,
            to,
            gain,
            pattern,
        });
    }
    result
}

/// Where each robot's items begin once `owners` is sorted, and then where the last one's end.
fn group_starts(robot_count: usize, owners: impl Iterator<Item = RobotIndex>) -> Vec<usize> {
    let mut starts = vec![0; robot_count + 1];
    for owner in owners {
        starts[owner.get() + 1] += 1;
    }
    for robot in 0..robot_count {
        starts[robot + 1] += starts[robot];
    }
    starts
}
