//! Forcing: marks the states that are controllable whatever the admissible weights.
//!
//! A leader's states start marked. The controllable subspace is invariant under the system matrix,
//! which gives the two rules of [`ForcingStep`]. With one state a robot this is zero forcing
//! (Monshizadeh, Zhang and Camlibel, arXiv:1403.4868). It is sufficient for strong structural
//! controllability, not necessary.
//!
//! Each state and each robot counts the unmarked ones that it drives, so a whole run is linear in
//! the number of non-zero entries of the system matrix.

mod order;
mod proof;
mod sparsity;

pub use order::ForcingOrder;
pub use proof::ForcingStep;
pub(crate) use proof::Proof;
pub(crate) use sparsity::forces_whole_robots;

use super::Criterion;
use crate::network::{Csr, Network, RobotIndex};
use sparsity::{Entry, Sparsity, StateSet};

/// Why a state is marked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Cause {
    Leads,
    StateRule { from: u32 },
    RobotRule { from: RobotIndex },
}

/// The unmarked states that one state drives, or the robots that one robot does.
///
/// Only their count and the exclusive or of their numbers are stored: when one is left, that is its
/// number. One that the rule could not mark counts as two, so it never looks like the last one.
#[derive(Debug, Clone, Copy, Default)]
struct Unmarked {
    count: u32,
    xor: u32,
}

impl Unmarked {
    fn insert(&mut self, member: u32, can_be_marked: bool) {
        self.count += 2 - u32::from(can_be_marked);
        self.xor ^= member;
    }

    fn remove(&mut self, member: u32, can_be_marked: bool) {
        self.count -= 2 - u32::from(can_be_marked);
        self.xor ^= member;
    }

    fn last_one(self) -> Option<u32> {
        (self.count == 1).then_some(self.xor)
    }
}

/// A link, as the robot rule sees it.
struct Heard {
    from: RobotIndex,
    /// The listener's states that the weight drives.
    driven: StateSet,
    is_invertible: bool,
}

impl Heard {
    /// Whether the state `bit` was the last unmarked one that the link drives. `marked` includes it.
    fn is_completed_by(&self, bit: StateSet, marked: StateSet) -> bool {
        self.driven & bit != 0 && self.driven & !marked == 0
    }
}

/// The `strong` guarantee, kept up to date as leaders are added and taken back.
pub(super) struct Forcing {
    /// The number of states per robot. State `s` of robot `r` has the index `r * d + s`.
    d: u32,
    /// By state: the entries in its row of the system matrix.
    rows: Csr<Entry>,
    /// By listener. Empty if d = 1, where the robot rule adds nothing to the state rule.
    heard: Csr<Heard>,
    is_marked: Vec<bool>,
    /// By robot. It says the same as `is_marked`, in the form that the robot rule needs.
    marked_states: Vec<StateSet>,
    /// By state: the unmarked states that it drives.
    driven_states: Vec<Unmarked>,
    /// By robot: the other robots in which it drives an unmarked state.
    driven_robots: Vec<Unmarked>,
    /// The marked states, in the order of marking.
    trail: Vec<(u32, Cause)>,
    /// The length of `trail` before each leader, so that the leader can be taken back.
    history: Vec<usize>,
    /// States and robots that may now be able to force, and have yet to be tested.
    ready_states: Vec<u32>,
    ready_robots: Vec<RobotIndex>,
    /// The number of states that must be marked.
    goal: usize,
    work: u64,
}

impl Forcing {
    /// Counts each robot as one state where that gives the same result. [`Proof`] counts them all.
    pub fn new(network: &Network) -> Self {
        let sparsity = Sparsity::new(network);
        match sparsity.forces_whole_robots() {
            true => Self::with(&sparsity, 1, true),
            false => Self::with(&sparsity, network.model().state_dimension(), true),
        }
    }

    fn with(sparsity: &Sparsity, d: usize, trusts_promises: bool) -> Self {
        let network = sparsity.network;
        let (robots, states) = (network.robot_count(), network.robot_count() * d);
        let mut driven_states = vec![Unmarked::default(); states];
        let rows = Csr::from_fn(states, network.link_count() * d, |state, row| {
            sparsity.visit_row(d, RobotIndex::new(state / d), state % d, |entry| {
                driven_states[entry.column as usize].insert(state as u32, entry.is_never_zero);
                row.push(entry);
            });
        });
        let mut driven_robots = vec![Unmarked::default(); robots];
        let link_count = if d > 1 { network.link_count() } else { 0 };
        let heard = Csr::from_fn(robots, link_count, |robot, heard| {
            for link in network.links_into(RobotIndex::new(robot)).take(link_count) {
                let is_invertible = sparsity.is_invertible(link, trusts_promises);
                driven_robots[link.from.get()].insert(robot as u32, is_invertible);
                heard.push(Heard {
                    from: link.from,
                    driven: sparsity.weight(link).driven,
                    is_invertible,
                });
            }
        });
        Self {
            d: d as u32,
            rows,
            heard,
            is_marked: vec![false; states],
            marked_states: vec![0; robots],
            driven_states,
            driven_robots,
            trail: Vec::with_capacity(states),
            history: Vec::new(),
            ready_states: Vec::new(),
            ready_robots: Vec::new(),
            goal: states,
            work: 0,
        }
    }

    fn is_forced(&self, robot: RobotIndex) -> bool {
        self.marked_states[robot.get()] == StateSet::MAX >> (StateSet::BITS - self.d)
    }

    /// Marks every leader before any rule applies, so that no step marks a leader's state.
    fn lead_and_force(&mut self, leaders: &[RobotIndex]) {
        for leader in leaders {
            self.mark_robot(leader.get() as u32, Cause::Leads);
        }
        loop {
            if let Some(from) = self.ready_states.pop() {
                if let Some(state) = self.driven_states[from as usize].last_one() {
                    self.mark(state, Cause::StateRule { from });
                }
            } else if let Some(from) = self.ready_robots.pop() {
                if self.is_forced(from)
                    && let Some(robot) = self.driven_robots[from.get()].last_one()
                {
                    self.mark_robot(robot, Cause::RobotRule { from });
                }
            } else {
                return;
            }
        }
    }

    fn mark_robot(&mut self, robot: u32, cause: Cause) {
        for state in robot * self.d..(robot + 1) * self.d {
            if !self.is_marked[state as usize] {
                self.mark(state, cause);
            }
        }
    }

    /// The robot that has `state`, and the state's bit in that robot's [`StateSet`].
    fn locate(&self, state: u32) -> (usize, StateSet) {
        match self.d {
            1 => (state as usize, 1),
            d => ((state / d) as usize, 1 << (state % d)),
        }
    }

    fn mark(&mut self, state: u32, cause: Cause) {
        let (robot, bit) = self.locate(state);
        self.is_marked[state as usize] = true;
        self.marked_states[robot] |= bit;
        self.trail.push((state, cause));
        self.ready_states.push(state);

        let (row, heard) = (self.rows.of(state as usize), self.heard.of(robot));
        for entry in row {
            let driven = &mut self.driven_states[entry.column as usize];
            driven.remove(state, entry.is_never_zero);
            if driven.count == 1 && self.is_marked[entry.column as usize] {
                self.ready_states.push(entry.column);
            }
        }
        for link in heard {
            if link.is_completed_by(bit, self.marked_states[robot]) {
                self.driven_robots[link.from.get()].remove(robot as u32, link.is_invertible);
                self.ready_robots.push(link.from);
            }
        }
        if self.driven_robots[robot].count == 1 {
            self.ready_robots.push(RobotIndex::new(robot));
        }
        self.work += (4 + row.len() + heard.len()) as u64;
    }

    fn unmark(&mut self, state: u32) {
        let (robot, bit) = self.locate(state);
        for entry in self.rows.of(state as usize) {
            self.driven_states[entry.column as usize].insert(state, entry.is_never_zero);
        }
        for link in self.heard.of(robot) {
            if link.is_completed_by(bit, self.marked_states[robot]) {
                self.driven_robots[link.from.get()].insert(robot as u32, link.is_invertible);
            }
        }
        self.is_marked[state as usize] = false;
        self.marked_states[robot] &= !bit;
    }
}

impl Criterion for Forcing {
    fn add(&mut self, robot: RobotIndex) {
        self.work += 1;
        self.history.push(self.trail.len());
        self.lead_and_force(&[robot]);
    }

    fn undo(&mut self) {
        let length = self.history.pop().unwrap_or(0);
        while self.trail.len() > length
            && let Some((state, _)) = self.trail.pop()
        {
            self.unmark(state);
        }
    }

    fn depth(&self) -> usize {
        self.history.len()
    }

    fn holds(&mut self) -> bool {
        self.progress() >= self.goal
    }

    fn progress(&self) -> usize {
        self.trail.len()
    }

    fn is_wanted(&mut self, robot: RobotIndex) -> bool {
        !self.is_forced(robot)
    }

    fn settle(&mut self) {
        self.goal = self.progress();
    }

    fn work(&self) -> u64 {
        self.work
    }
}
