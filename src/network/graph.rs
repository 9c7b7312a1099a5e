//! The finished network: who hears whom, indexed from both ends.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Csr, Gain, Model, Robot, RobotIndex, Role, natural_order};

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
    /// By `from`, each group in order of `to`.
    links: Csr<Link>,
    /// Positions in `links` by `to`, each group in order of `from`.
    incoming: Csr<usize>,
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

        let incoming = links
            .iter()
            .enumerate()
            .map(|(position, link)| (link.to.get(), position));
        Self {
            model,
            incoming: Csr::collect(robots.len(), incoming),
            links: Csr::from_sorted(robots.len(), links, |link| link.from.get()),
            robots,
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
        self.links.all().len()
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
        self.links.all().iter()
    }

    /// The links over which `robot` is heard.
    pub fn links_from(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.links.of(robot.get()).iter()
    }

    /// The links that `robot` hears.
    pub fn links_into(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        let positions = self.incoming.of(robot.get()).iter();
        positions.map(|&position| &self.links.all()[position])
    }

    /// What `summary` keeps of each link, by the robot that is heard.
    pub(crate) fn summarize_links<T>(&self, summary: impl FnMut(&Link) -> T) -> Csr<T> {
        self.links.map(summary)
    }

    /// The same robots, with only the links that pass `keep`.
    pub(crate) fn with_links_where(&self, keep: impl Fn(&Link) -> bool) -> Self {
        let kept = self.links().filter(|link| keep(link));
        let kept = kept.map(|link| (link.from, link.to, link.gain.clone()));
        Self::assemble(self.model.clone(), Arc::clone(&self.robots), kept)
    }

    /// The robots linked to `robot` in either direction. Those linked in both come twice.
    pub(crate) fn neighbours(&self, robot: RobotIndex) -> impl Iterator<Item = RobotIndex> {
        let listeners = self.links_from(robot).map(|link| link.to);
        listeners.chain(self.links_into(robot).map(|link| link.from))
    }

    /// One gain for each pattern, by [`PatternIndex`].
    pub(crate) fn pattern_examples(&self) -> Vec<&Gain> {
        let mut examples = Vec::new();
        for link in self.links() {
            // Patterns are numbered in the order of their first link.
            if link.pattern.get() == examples.len() {
                examples.push(&link.gain);
            }
        }
        examples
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
