//! What the steps of making one plan share: the budget, and the network with its links numbered.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{bound, forcing::Marking};
use crate::analysis::{Guarantee, forces_whole_robots, holds};
use crate::network::{Csr, Gain, Network, NetworkBuilder, RobotIndex};
use crate::selection::Observer;

/// A robot's position in the network. The search's inner loops index with it.
pub(super) type Robot = u32;

/// Stands for the predecessor of a chain's first robot, and the successor of its last.
pub(super) const NOBODY: Robot = Robot::MAX;

/// One direction of a link.
#[derive(Clone, Copy)]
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

#[derive(Clone)]
pub(super) struct Problem<'a> {
    pub network: &'a Network,
    pub max_leaders: usize,
    pub observer: &'a dyn Observer,
    /// Numbered in the order of [`Network::links`].
    pub edges: Vec<Edge>,
    /// The numbers of the edges, by listener.
    pub incoming: Csr<usize>,
    /// Whether `strong` is plain zero forcing here, so that [`Marking`] can decide it.
    pub is_zero_forcing: bool,
    lower_bound: OnceCell<usize>,
}

impl<'a> Problem<'a> {
    /// `fixed` says by robot whether it must keep all its links. Robots beyond its end need not.
    ///
    /// A chain may run along any link that would force its listener if there were no other. With
    /// singular weights, forcing may still stop half way along such a chain.
    pub fn new(
        network: &'a Network,
        max_leaders: usize,
        fixed: &[bool],
        observer: &'a dyn Observer,
    ) -> Self {
        let ends: Vec<_> = network.links().map(|link| (link.from, link.to)).collect();
        let edges = ends.iter().map(|&(from, to)| Edge {
            speaker: from.get() as Robot,
            listener: to.get() as Robot,
            reverse: ends.binary_search(&(to, from)).ok(),
            is_fixed: fixed.get(to.get()) == Some(&true),
            can_force: true,
        });
        let by_listener = ends.iter().map(|(_, to)| to.get()).zip(0..);
        let problem = Self {
            network,
            max_leaders,
            observer,
            edges: edges.collect(),
            incoming: Csr::collect(network.robot_count(), by_listener),
            is_zero_forcing: forces_whole_robots(network),
            lower_bound: OnceCell::new(),
        };
        if problem.is_zero_forcing {
            return problem;
        }
        problem.with_chains_where(|pair| is_strong(pair, &[RobotIndex::new(0)]))
    }

    /// Lets chains run only along the weights that pass `test`, as the one link of two robots.
    pub fn with_chains_where(mut self, test: impl Fn(&Network) -> bool) -> Self {
        let passes = |gain: &Gain| {
            let mut pair = NetworkBuilder::new(self.network.model().clone());
            pair.resolved_link("a", "b", gain.clone()).is_ok() && test(&pair.build())
        };
        let mut known = FxHashMap::default();
        for (edge, link) in self.edges.iter_mut().zip(self.network.links()) {
            let entry = known.entry((link.pattern, link.gain.is_promised_invertible()));
            edge.can_force = *entry.or_insert_with(|| passes(&link.gain));
        }
        self
    }

    pub fn robot_count(&self) -> usize {
        self.network.robot_count()
    }

    /// No choice of links allows fewer leaders.
    pub fn lower_bound(&self) -> usize {
        *self.lower_bound.get_or_init(|| bound::fewest_leaders(self))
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
        self.network.with_links_where(|it| is_used(it.from, it.to))
    }

    /// Whether `leaders` are `strong` on the edges that are `used`.
    pub fn proves(&self, leaders: &[RobotIndex], used: &[bool]) -> bool {
        match self.is_zero_forcing {
            true => Marking::new(self, leaders, used).is_complete(),
            false => is_strong(&self.reduced(used), leaders),
        }
    }
}

fn is_strong(network: &Network, leaders: &[RobotIndex]) -> bool {
    holds(network, Guarantee::Strong, leaders) == Ok(true)
}
