//! Where the system matrix has terms: all that forcing needs to know about a network.
//!
//! An entry with no term is zero, one with a single term never is, and several terms may cancel.

use std::ops::Range;

use super::block_pattern::BlockPattern;
use crate::network::{Csr, Link, MAX_STATE_DIMENSION, Network, RobotIndex};

/// Some of one robot's states, a bit each. A `FixedBitSet` would allocate for each robot and link.
pub(super) type StateSet = u32;

const _: () = assert!(MAX_STATE_DIMENSION <= StateSet::BITS as usize);

/// Whether forcing may rely on a robot's promise that a weight stays invertible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Promises {
    Trusted,
    Ignored,
}

/// How a weight is known to be invertible.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Invertibility {
    ByPattern,
    ByPromise,
}

/// A state that terms lead into, and whether there is exactly one, packed into one number.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Target(pub u32);

impl Target {
    fn new(state: usize, term_count: usize) -> Self {
        Self((state as u32) << 1 | u32::from(term_count == 1))
    }

    pub fn state(self) -> u32 {
        self.0 >> 1
    }

    pub fn has_one_term(self) -> bool {
        self.0 & 1 == 1
    }
}

/// An entry off the system matrix's diagonal that has terms: they lead from `state` to `target`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Source {
    pub state: u32,
    pub target: Target,
}

impl Source {
    /// The entry of `link` when each robot counts as one state.
    pub fn of_whole_robots(link: &Link) -> Self {
        Self {
            state: link.from.get() as u32,
            target: Target::new(link.to.get(), 1),
        }
    }
}

/// The d x d block of one link.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    /// Its position among all blocks.
    pub number: u32,
    pub from: RobotIndex,
    pub to: RobotIndex,
    /// The states of `to` that it has terms into.
    rows: StateSet,
    pub invertibility: Option<Invertibility>,
}

impl Block {
    /// Whether marking the state `bit` left this block with no unmarked row. `marked` includes it.
    pub fn is_closed_by(&self, bit: StateSet, marked: StateSet) -> bool {
        self.rows & bit != 0 && self.rows & !marked == 0
    }
}

/// The terms of a whole network. State `s` of robot `r` has the number `r d + s`.
pub(super) struct Terms {
    pub state_dimension: u32,
    pub all_states: StateSet,
    /// By the state that they lead into.
    pub sources: Csr<Source>,
    /// By the robot that they lead into. Empty at d = 1, where the robot rule adds nothing to the
    /// state rule.
    pub blocks: Csr<Block>,
}

impl Terms {
    /// One state for each robot and one term for each link. See [`super::forces_whole_robots`].
    pub fn by_robot(network: &Network) -> Self {
        let mut sources = Vec::with_capacity(network.link_count());
        for robot in network.indices() {
            sources.extend(network.links_into(robot).map(Source::of_whole_robots));
        }
        Self::assemble(network, 1, sources, Vec::new())
    }

    pub fn new(network: &Network, promises: Promises) -> Self {
        let d = network.model().state_dimension();
        if d == 1 {
            return Self::by_robot(network);
        }
        let patterns = BlockPattern::all_of(network);
        let mut sources = Vec::with_capacity(network.link_count() * d);
        for robot in network.indices() {
            for_each_source(network, &patterns, robot, |source| sources.push(source));
        }
        Self::assemble(network, d, sources, blocks(network, &patterns, promises))
    }

    fn assemble(network: &Network, d: usize, sources: Vec<Source>, blocks: Vec<Block>) -> Self {
        Self {
            state_dimension: d as u32,
            all_states: StateSet::MAX >> (StateSet::BITS as usize - d),
            sources: Csr::from_sorted(network.robot_count() * d, sources, |source| {
                source.target.state() as usize
            }),
            blocks: Csr::from_sorted(network.robot_count(), blocks, |block| block.to.get()),
        }
    }

    pub fn states_of(&self, robot: RobotIndex) -> Range<u32> {
        let first = robot.get() as u32 * self.state_dimension;
        first..first + self.state_dimension
    }

    /// The robot that has `state`, and which of its states that is.
    pub fn locate(&self, state: u32) -> (usize, StateSet) {
        match self.state_dimension {
            1 => (state as usize, 1),
            d => ((state / d) as usize, 1 << (state % d)),
        }
    }
}

/// Calls `visit` for each entry off the diagonal that has terms into a state of `robot`, in order
/// of that state.
pub(super) fn for_each_source(
    network: &Network,
    patterns: &[BlockPattern],
    robot: RobotIndex,
    mut visit: impl FnMut(Source),
) {
    let d = network.model().state_dimension();
    let own_terms = &mut [0; MAX_STATE_DIMENSION][..d];
    for (row, dynamics) in network.model().dynamics().chunks(d).enumerate() {
        let mut visit = |from: RobotIndex, column: usize, term_count: usize| {
            visit(Source {
                state: (from.get() * d + column) as u32,
                target: Target::new(robot.get() * d + row, term_count),
            });
        };
        for (count, &entry) in own_terms.iter_mut().zip(dynamics) {
            *count = usize::from(entry != 0.0);
        }
        for link in network.links_into(robot) {
            for &(column, count) in &patterns[link.pattern.get()].rows[row] {
                visit(link.from, column, count);
                // W (x_j - x_i) puts the same terms in the robot's own block.
                own_terms[column] += count;
            }
        }
        for column in (0..d).filter(|&column| column != row && own_terms[column] > 0) {
            visit(robot, column, own_terms[column]);
        }
    }
}

fn blocks(network: &Network, patterns: &[BlockPattern], promises: Promises) -> Vec<Block> {
    let links = network
        .indices()
        .flat_map(|robot| network.links_into(robot));
    let blocks = links.zip(0..).map(|(link, number)| {
        let pattern = &patterns[link.pattern.get()];
        Block {
            number,
            from: link.from,
            to: link.to,
            rows: pattern.reached_rows,
            invertibility: pattern.invertibility(link, promises),
        }
    });
    blocks.collect()
}
