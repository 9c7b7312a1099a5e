//! Forcing: marks the states that are controllable whatever the admissible weights.
//!
//! A leader's states start marked. The controllable subspace is invariant under the system matrix,
//! which gives the two rules of [`ForcingStep`]. With one state a robot this is zero forcing
//! (Monshizadeh, Zhang and Camlibel, arXiv:1403.4868). It is sufficient for strong structural
//! controllability, not necessary.
//!
//! A counter for each state and each robot makes a whole run linear in the number of terms.

mod block_pattern;
mod order;
mod proof;
mod terms;

pub(crate) use block_pattern::forces_whole_robots;
pub use order::ForcingOrder;
pub use proof::ForcingStep;
pub(crate) use proof::Proof;

use super::Criterion;
use crate::network::{Network, RobotIndex};
use terms::{Promises, StateSet, Target, Terms};

/// Why a state is marked.
#[derive(Debug, Clone, Copy)]
enum Cause {
    Leads,
    StateRule { from: u32 },
    RobotRule { block: u32 },
}

/// A set of numbers, stored as their count and their exclusive or. When one member is left, the
/// exclusive or is that member.
#[derive(Debug, Clone, Copy, Default)]
struct Remaining {
    count: u32,
    xor: u32,
}

impl Remaining {
    fn insert(&mut self, member: u32) {
        self.count += 1;
        self.xor ^= member;
    }

    fn remove(&mut self, member: u32) {
        self.count -= 1;
        self.xor ^= member;
    }

    fn only(self) -> Option<u32> {
        (self.count == 1).then_some(self.xor)
    }
}

/// The `strong` guarantee, kept up to date as leaders are added and taken back.
pub(super) struct Forcing {
    terms: Terms,
    is_marked: Vec<bool>,
    /// By robot. It says the same as `is_marked`, in the form that the robot rule needs.
    marked_states: Vec<StateSet>,
    /// By state: the unmarked states whose derivative depends on it, as [`Target`]s.
    open_targets: Vec<Remaining>,
    /// By robot: the blocks through which it reaches an unmarked state of another robot.
    open_blocks: Vec<Remaining>,
    /// The marked states, in the order of marking.
    trail: Vec<(u32, Cause)>,
    /// The length of `trail` before each leader, so that the leader can be taken back.
    history: Vec<usize>,
    /// States and robots that may now be able to force, and have yet to be tested.
    ready_states: Vec<u32>,
    ready_robots: Vec<usize>,
    /// The number of states that must be marked.
    goal: usize,
    work: u64,
}

impl Forcing {
    /// Counts each robot as one state where that gives the same result. [`Proof`] counts them all.
    pub fn new(network: &Network) -> Self {
        let terms = if forces_whole_robots(network) {
            Terms::by_robot(network)
        } else {
            Terms::new(network, Promises::Trusted)
        };
        Self::with_terms(terms, network.robot_count())
    }

    fn with_terms(terms: Terms, robot_count: usize) -> Self {
        let state_count = robot_count * terms.state_dimension as usize;
        let mut open_targets = vec![Remaining::default(); state_count];
        for state in 0..state_count {
            for source in terms.sources.of(state) {
                open_targets[source.state as usize].insert(source.target.0);
            }
        }
        let mut open_blocks = vec![Remaining::default(); robot_count];
        for block in terms.blocks.all() {
            open_blocks[block.from.get()].insert(block.number);
        }
        Self {
            terms,
            is_marked: vec![false; state_count],
            marked_states: vec![0; robot_count],
            open_targets,
            open_blocks,
            trail: Vec::with_capacity(state_count),
            history: Vec::new(),
            ready_states: Vec::new(),
            ready_robots: Vec::new(),
            goal: state_count,
            work: 0,
        }
    }

    fn is_forced(&self, robot: RobotIndex) -> bool {
        self.marked_states[robot.get()] == self.terms.all_states
    }

    /// Marks every leader before any rule applies, so that no step marks a leader's state.
    fn lead_and_force(&mut self, leaders: &[RobotIndex]) {
        for &leader in leaders {
            self.mark_robot(leader, Cause::Leads);
        }
        self.apply_rules();
    }

    fn apply_rules(&mut self) {
        loop {
            if let Some(state) = self.ready_states.pop() {
                self.apply_state_rule(state);
            } else if let Some(robot) = self.ready_robots.pop() {
                self.apply_robot_rule(robot);
            } else {
                return;
            }
        }
    }

    fn apply_state_rule(&mut self, from: u32) {
        if let Some(target) = self.open_targets[from as usize].only().map(Target)
            && target.has_one_term()
        {
            self.mark(target.state(), Cause::StateRule { from });
        }
    }

    fn apply_robot_rule(&mut self, robot: usize) {
        if self.marked_states[robot] == self.terms.all_states
            && let Some(number) = self.open_blocks[robot].only()
            && let block = &self.terms.blocks.all()[number as usize]
            && block.invertibility.is_some()
        {
            self.mark_robot(block.to, Cause::RobotRule { block: number });
        }
    }

    fn mark_robot(&mut self, robot: RobotIndex, cause: Cause) {
        for state in self.terms.states_of(robot) {
            if !self.is_marked[state as usize] {
                self.mark(state, cause);
            }
        }
    }

    fn mark(&mut self, state: u32, cause: Cause) {
        let (robot, bit) = self.terms.locate(state);
        self.is_marked[state as usize] = true;
        self.marked_states[robot] |= bit;
        self.trail.push((state, cause));
        self.ready_states.push(state);

        let sources = self.terms.sources.of(state as usize);
        for source in sources {
            let open = &mut self.open_targets[source.state as usize];
            open.remove(source.target.0);
            if open.count == 1 && self.is_marked[source.state as usize] {
                self.ready_states.push(source.state);
            }
        }
        let blocks = self.terms.blocks.of(robot);
        for block in blocks {
            if block.is_closed_by(bit, self.marked_states[robot]) {
                self.open_blocks[block.from.get()].remove(block.number);
                self.ready_robots.push(block.from.get());
            }
        }
        if self.open_blocks[robot].count == 1 {
            self.ready_robots.push(robot);
        }
        self.work += (4 + sources.len() + blocks.len()) as u64;
    }

    fn unmark(&mut self, state: u32) {
        let (robot, bit) = self.terms.locate(state);
        for source in self.terms.sources.of(state as usize) {
            self.open_targets[source.state as usize].insert(source.target.0);
        }
        for block in self.terms.blocks.of(robot) {
            if block.is_closed_by(bit, self.marked_states[robot]) {
                self.open_blocks[block.from.get()].insert(block.number);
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
        self.mark_robot(robot, Cause::Leads);
        self.apply_rules();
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
