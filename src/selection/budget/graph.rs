//! The network as the search sees it: numbered links, and zero forcing on any subset of them.

use rustc_hash::FxHashMap;

use crate::analysis::{Guarantee, forces_whole_robots, holds};
use crate::network::{Csr, Gain, Network, NetworkBuilder, RobotIndex};

/// A robot's position in the network. The search's inner loops index with it.
pub(super) type Robot = u32;

/// Stands for the predecessor of a chain's first robot, and the successor of its last.
pub(super) const NOBODY: Robot = Robot::MAX;

/// Which links a chain may run along. The two agree where every weight is invertible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ChainLinks {
    /// Those with an invertible weight. Forcing always follows such a chain.
    Invertible,
    /// Those that force their listener if there is no other link. Forcing may not follow.
    Sufficient,
}

/// One direction of a link.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub speaker: Robot,
    pub listener: Robot,
    /// The number of the opposite direction, if the link is two-way.
    pub reverse: Option<usize>,
    /// The listener cannot be asked to ignore it.
    pub is_fixed: bool,
    /// A chain may run along it.
    pub can_force: bool,
}

pub(super) struct Graph<'a> {
    pub network: &'a Network,
    /// Numbered in the order of [`Network::links`].
    pub edges: Vec<Edge>,
    /// The numbers of the edges, by listener.
    incoming: Csr<usize>,
    /// [`Marking`] gives the same answer as the full forcing rules.
    pub is_zero_forcing: bool,
}

impl<'a> Graph<'a> {
    /// `fixed` is by robot. Robots beyond its end can ignore links.
    pub fn new(network: &'a Network, fixed: &[bool], chain_links: ChainLinks) -> Self {
        let is_zero_forcing = forces_whole_robots(network);
        let ends: Vec<_> = network.links().map(|link| (link.from, link.to)).collect();
        let mut known = FxHashMap::default();
        let edges = network.links().map(|link| Edge {
            speaker: link.from.get() as Robot,
            listener: link.to.get() as Robot,
            reverse: ends.binary_search(&(link.to, link.from)).ok(),
            is_fixed: fixed.get(link.to.get()) == Some(&true),
            can_force: is_zero_forcing
                || *known
                    .entry((link.pattern, link.gain.is_promised_invertible()))
                    .or_insert_with(|| can_force(network, &link.gain, chain_links)),
        });
        let by_listener = ends.iter().map(|(_, to)| to.get()).zip(0..);
        Self {
            network,
            edges: edges.collect(),
            incoming: Csr::collect(network.robot_count(), by_listener),
            is_zero_forcing,
        }
    }

    pub fn robot_count(&self) -> usize {
        self.network.robot_count()
    }

    /// The number of the edge from `speaker` to `listener`.
    pub fn find(&self, speaker: RobotIndex, listener: RobotIndex) -> Option<usize> {
        let wanted = (speaker.get() as Robot, listener.get() as Robot);
        let ends = |edge: &Edge| (edge.speaker, edge.listener);
        self.edges.binary_search_by_key(&wanted, ends).ok()
    }

    /// The network with only the edges that are `used`.
    pub fn reduced(&self, used: &[bool]) -> Network {
        let is_used = |from, to| self.find(from, to).is_some_and(|edge| used[edge]);
        self.network
            .with_links_where(|link| is_used(link.from, link.to))
    }

    /// Whether `leaders` are `strong` on the edges that are `used`.
    pub fn proves(&self, leaders: &[RobotIndex], used: &[bool]) -> bool {
        match self.is_zero_forcing {
            true => Marking::new(self, leaders, used).is_complete(),
            false => holds(&self.reduced(used), Guarantee::Strong, leaders) == Ok(true),
        }
    }
}

/// Tries the weight on a network of two robots.
fn can_force(network: &Network, gain: &Gain, chain_links: ChainLinks) -> bool {
    let mut pair = NetworkBuilder::new(network.model().clone());
    if pair.resolved_link("a", "b", gain.clone()).is_err() {
        return false;
    }
    let pair = pair.build();
    match chain_links {
        ChainLinks::Invertible => forces_whole_robots(&pair),
        ChainLinks::Sufficient => {
            holds(&pair, Guarantee::Strong, &[RobotIndex::new(0)]) == Ok(true)
        }
    }
}

/// Zero forcing on the edges in use. It builds no [`Network`], which makes one run many times
/// faster than the forcing in `analysis`, and the search makes a run for every ignored link.
#[derive(Clone)]
pub(super) struct Marking<'a> {
    graph: &'a Graph<'a>,
    used: &'a [bool],
    robots: Vec<Speaker>,
    /// Each marked robot in turn, with the robot that forced it or [`NOBODY`].
    order: Vec<(Robot, Robot)>,
    /// Marked robots that may have exactly one unmarked listener.
    ready: Vec<Robot>,
}

#[derive(Clone, Copy, Default)]
struct Speaker {
    is_marked: bool,
    unmarked_listeners: u32,
    /// The XOR of the edges to those listeners, which names the edge once only one is left.
    edges: u32,
}

impl<'a> Marking<'a> {
    pub fn new(graph: &'a Graph, leaders: &[RobotIndex], used: &'a [bool]) -> Self {
        let mut robots = vec![Speaker::default(); graph.robot_count()];
        for ((edge, &is_used), number) in graph.edges.iter().zip(used).zip(0..) {
            let speaker = &mut robots[edge.speaker as usize];
            speaker.unmarked_listeners += u32::from(is_used);
            speaker.edges ^= number * u32::from(is_used);
        }
        let mut marking = Self {
            graph,
            used,
            order: Vec::with_capacity(robots.len()),
            ready: Vec::with_capacity(robots.len()),
            robots,
        };
        for leader in leaders {
            marking.mark(leader.get() as Robot, NOBODY);
        }
        marking.force();
        marking
    }

    pub fn is_complete(&self) -> bool {
        self.order.len() == self.robots.len()
    }

    /// Adds leaders until every robot is marked, each time the one that gets furthest. Returns each
    /// robot in the order of marking, with the robot that forced it or [`NOBODY`].
    pub fn complete(mut self) -> Vec<(Robot, Robot)> {
        let network = self.graph.network;
        while !self.is_complete() {
            let trials = self.candidates().into_iter().rev().map(|robot| {
                let mut trial = self.clone();
                trial.mark(robot, NOBODY);
                trial.force();
                (network.may_lead(RobotIndex::new(robot as usize)), trial)
            });
            match trials.max_by_key(|(may_lead, trial)| (*may_lead, trial.order.len())) {
                Some((_, best)) => self = best,
                None => break,
            }
        }
        self.order
    }

    /// A limited number of unmarked robots. Those that hear a marked one come first.
    fn candidates(&self) -> Vec<Robot> {
        const MOST: usize = 64;
        let is_marked = |robot: Robot| self.robots[robot as usize].is_marked;
        let hears_marked = |&robot: &Robot| {
            let mut edges = self.graph.incoming.of(robot as usize).iter();
            edges.any(|&edge| self.used[edge] && is_marked(self.graph.edges[edge].speaker))
        };
        let unmarked = (0..self.robots.len() as Robot).filter(|&robot| !is_marked(robot));
        let near = unmarked.clone().filter(hears_marked);
        let far = unmarked.filter(|robot| !hears_marked(robot));
        near.chain(far).take(MOST).collect()
    }

    fn force(&mut self) {
        while let Some(robot) = self.ready.pop() {
            let speaker = self.robots[robot as usize];
            if speaker.unmarked_listeners == 1
                && let edge = self.graph.edges[speaker.edges as usize]
                && edge.can_force
            {
                self.mark(edge.listener, robot);
            }
        }
    }

    fn mark(&mut self, robot: Robot, forced_by: Robot) {
        if std::mem::replace(&mut self.robots[robot as usize].is_marked, true) {
            return;
        }
        self.order.push((robot, forced_by));
        self.ready.push(robot);
        for &edge in self.graph.incoming.of(robot as usize) {
            if self.used[edge] {
                let from = self.graph.edges[edge].speaker;
                let speaker = &mut self.robots[from as usize];
                speaker.unmarked_listeners -= 1;
                speaker.edges ^= edge as u32;
                if speaker.is_marked && speaker.unmarked_listeners == 1 {
                    self.ready.push(from);
                }
            }
        }
    }
}
