//! Tests a guarantee incrementally, while a search adds leaders and takes them back.

use crate::network::RobotIndex;

/// An earlier stack of leaders, to which [`Criterion::rollback`] returns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Checkpoint(usize);

/// One guarantee on one network, for a stack of leaders.
pub(crate) trait Criterion {
    /// Makes `robot` lead. Adding a leader twice is harmless.
    fn add(&mut self, robot: RobotIndex);

    /// Takes back the latest [`Self::add`].
    fn undo(&mut self);

    /// The number of additions not taken back.
    fn depth(&self) -> usize;

    /// Whether the present leaders meet the goal.
    fn holds(&mut self) -> bool;

    /// How far the leaders get, in states, cells or dimensions. No addition lowers it.
    fn progress(&self) -> usize;

    /// Whether `robot` is worth trying as the next leader. While the goal is not met, at least one
    /// such robot must be added: all the others together would not meet it.
    fn is_wanted(&mut self, robot: RobotIndex) -> bool;

    /// Lowers the goal to what the present leaders achieve. A search does this when the roles put
    /// the full guarantee out of reach.
    fn settle(&mut self);

    /// The steps of computation so far, of a few nanoseconds each. Searches are limited by this
    /// count and not by time, so that a result does not depend on the machine.
    fn work(&self) -> u64;

    /// Whether a test was stopped half way. From then on [`Self::holds`] may be false for a set that
    /// does meet the goal, so a failure proves nothing. A success still does.
    fn was_stopped(&self) -> bool {
        false
    }

    /// Whether [`Self::appeal`] costs as much for one robot as for all of them.
    fn rates_all_at_once(&self) -> bool {
        false
    }

    /// A lower bound on the number of leaders that the full guarantee needs. It may be
    /// weaker if `should_stop` ends the computation early.
    fn fewest_conceivable(&self, _should_stop: &dyn Fn() -> bool) -> usize {
        0
    }

    /// How good a next leader `robot` would be. Comparable only under the same leaders.
    fn appeal(&mut self, robot: RobotIndex) -> usize {
        self.progress_with(robot)
    }

    /// Whether `robot` is one of those for which the guarantee fails.
    fn is_out_of_reach(&mut self, robot: RobotIndex) -> bool {
        self.is_wanted(robot)
    }

    /// What [`Self::progress`] would be if `robot` led too.
    fn progress_with(&mut self, robot: RobotIndex) -> usize {
        self.add(robot);
        let progress = self.progress();
        self.undo();
        progress
    }

    fn add_all(&mut self, robots: &[RobotIndex]) {
        for &robot in robots {
            self.add(robot);
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.depth())
    }

    fn rollback(&mut self, checkpoint: Checkpoint) {
        while self.depth() > checkpoint.0 {
            self.undo();
        }
    }
}
