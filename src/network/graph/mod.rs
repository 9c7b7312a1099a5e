//! The finished network: who hears whom, indexed from both ends.

mod edit;

use std::sync::Arc;

use super::csr::PagedCsr;
use super::{Gain, Model, Pattern, PatternIndex, Robot, RobotIndex, Role, natural_order};

/// One direction of a link: `to` hears `from`.
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    /// The robot that is heard.
    pub from: RobotIndex,
    /// The robot whose controller uses the state of `from`.
    pub to: RobotIndex,
    /// Never zero.
    pub gain: Gain,
    pub(crate) pattern: PatternIndex,
}

/// `(from, to, gain)` as it was reported. Unlike a [`Link`], it may have a gain of zero.
pub(super) type Reported = (RobotIndex, RobotIndex, Gain);

/// A link as its speaker's list holds it, with what the searches ask most often.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Outgoing {
    to: RobotIndex,
    pattern: PatternIndex,
    /// The link's index among those that `to` hears.
    place: u32,
}

impl Outgoing {
    fn of(link: &Link, place: u32) -> Self {
        let &Link { to, pattern, .. } = link;
        Self { to, pattern, place }
    }
}

/// Robots and the links between them, made by a [`NetworkBuilder`](super::NetworkBuilder).
/// Cheap to clone: the clones share their robots and links.
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    model: Model,
    robots: Arc<[Robot]>,
    /// By `to`, each list in order of `from`.
    incoming: PagedCsr<Link>,
    /// By `from`, each list in order of `to`.
    outgoing: PagedCsr<Outgoing>,
    /// Like `incoming`, for faint weights: those wholly under `zero_tolerance`. They are not links,
    /// but they raise the margin that `nominal` needs.
    faint: PagedCsr<Reported>,
    /// Both by [`PatternIndex`].
    patterns: Arc<[Pattern]>,
    links_per_pattern: Vec<usize>,
}

impl Network {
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
        self.links_per_pattern.iter().sum()
    }

    /// The robots, in the natural order of their ids.
    pub fn robots(&self) -> &[Robot] {
        &self.robots
    }

    pub(crate) fn shared_robots(&self) -> Arc<[Robot]> {
        Arc::clone(&self.robots)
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
        let mut all = self.outgoing.all();
        // Counting the links off gives the iterator its exact size.
        (0..self.link_count()).map(move |_| self.link(all.next().expect("links are counted")))
    }

    /// The links over which `robot` is heard.
    pub fn links_from(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        let outgoing = self.outgoing.of(robot.get()).iter();
        outgoing.map(|outgoing| self.link(outgoing))
    }

    /// The links that `robot` hears.
    pub fn links_into(&self, robot: RobotIndex) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.incoming.of(robot.get()).iter()
    }

    /// Every link, in order of `to`. Faster than [`Self::links`].
    pub(crate) fn links_by_listener(&self) -> impl Iterator<Item = &Link> + Clone {
        self.incoming.all()
    }

    fn link(&self, &Outgoing { to, place, .. }: &Outgoing) -> &Link {
        &self.incoming.of(to.get())[place as usize]
    }

    /// The robots that hear `robot`, in order. Faster than [`Self::links_from`].
    pub(crate) fn listeners(&self, robot: RobotIndex) -> impl Iterator<Item = RobotIndex> + Clone {
        self.outgoing.of(robot.get()).iter().map(|link| link.to)
    }

    /// Like [`Self::listeners`], with the pattern of each one's link.
    pub(crate) fn patterns_from(
        &self,
        robot: RobotIndex,
    ) -> impl Iterator<Item = (PatternIndex, RobotIndex)> {
        let outgoing = self.outgoing.of(robot.get()).iter();
        outgoing.map(|link| (link.pattern, link.to))
    }

    /// The robots linked to `robot` in either direction. Those linked in both come twice.
    pub(crate) fn neighbours(&self, robot: RobotIndex) -> impl Iterator<Item = RobotIndex> {
        let speakers = self.links_into(robot).map(|link| link.from);
        self.listeners(robot).chain(speakers)
    }

    /// Everything that `robot` reported, as `(speaker, gain)`: its links, and then its weights
    /// under `zero_tolerance`. A file or a message needs both, because `nominal` depends on both.
    pub(crate) fn reported_by(
        &self,
        robot: RobotIndex,
    ) -> impl Iterator<Item = (RobotIndex, &Gain)> {
        let links = self.links_into(robot).map(|link| (link.from, &link.gain));
        let faint = self.faint.of(robot.get()).iter();
        links.chain(faint.map(|(from, _, gain)| (*from, gain)))
    }

    /// The distinct patterns of the links, by [`PatternIndex`].
    pub(crate) fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    pub(crate) fn may_lead(&self, robot: RobotIndex) -> bool {
        self.robot(robot).role != Role::Follower
    }

    pub(crate) fn must_lead(&self, robot: RobotIndex) -> bool {
        self.robot(robot).role == Role::Leader
    }
}
