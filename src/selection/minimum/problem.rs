//! What the methods share while they work on one part: its bounds, and the count of work.

use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex, Role};
use crate::selection::Observer;
use crate::selection::exchange::prune_least_preferred_first;
use crate::selection::search::Search;

/// A method that can be paused and resumed.
pub(super) trait Engine {
    /// Tightens the problem's bounds until [`Problem::is_turn_over`].
    fn run(&mut self, problem: &mut Problem);

    /// It has nothing more to try.
    fn is_exhausted(&self) -> bool {
        false
    }
}

/// The fewest leaders for one network. Neither bound counts the robots that must lead.
pub(super) struct Problem<'a> {
    pub search: Search<'a>,
    /// The criterion's progress with every candidate leading.
    pub full_progress: usize,
    best: Vec<RobotIndex>,
    lower_bound: usize,
    /// Work done outside the criterion, in its unit: steps of a few nanoseconds.
    charged: u64,
    turn_end: u64,
}

impl<'a> Problem<'a> {
    /// Starts from a minimal subset of `leaders`, which must meet the guarantee. If `limit` stops
    /// the pruning, [`Self::best`] may not be minimal.
    pub fn new(
        network: &'a Network,
        guarantee: Guarantee,
        leaders: Vec<RobotIndex>,
        limit: &'a dyn Observer,
    ) -> Result<Self, NotComputed> {
        let mut search = Search::new(network, guarantee, limit)?;
        let best = prune_least_preferred_first(&mut search, leaders);
        Ok(Self {
            full_progress: search.with(&best, |search| search.criterion.progress()),
            lower_bound: usize::from(!search.criterion.holds()),
            best,
            search,
            charged: 0,
            turn_end: 0,
        })
    }

    pub fn network(&self) -> &'a Network {
        self.search.network
    }

    /// Whether the search decides if `robot` leads.
    pub fn is_candidate(&self, robot: RobotIndex) -> bool {
        self.network().robot(robot).role == Role::Any
    }

    pub fn best(&self) -> &[RobotIndex] {
        &self.best
    }

    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    pub fn gap(&self) -> usize {
        self.best.len() - self.lower_bound
    }

    pub fn is_solved(&self) -> bool {
        self.gap() == 0
    }

    /// Records a proof that no fewer than `bound` leaders will do.
    pub fn raise_lower_bound(&mut self, bound: usize) {
        if self.search.criterion.was_stopped() {
            return;
        }
        debug_assert!(bound <= self.best.len());
        if bound > self.lower_bound {
            self.lower_bound = bound;
            self.end_turn();
        }
    }

    /// Takes a minimal subset of `leaders` as the best set, if they are fewer and the criterion
    /// itself confirms them.
    pub fn offer(&mut self, leaders: Vec<RobotIndex>) {
        if leaders.len() >= self.best.len() || !self.search.holds_with(&leaders) {
            return;
        }
        let leaders = prune_least_preferred_first(&mut self.search, leaders);
        if !self.search.interrupted {
            self.best = leaders;
            self.end_turn();
        }
    }

    pub fn work(&self) -> u64 {
        self.charged + self.search.criterion.work()
    }

    pub fn charge(&mut self, work: u64) {
        self.charged += work;
    }

    pub fn start_turn(&mut self, allowance: u64) {
        self.turn_end = self.work().saturating_add(allowance);
    }

    /// A tighter bound ends the turn, so that it is reported to the observer at once.
    fn end_turn(&mut self) {
        self.turn_end = 0;
    }

    pub fn work_left_in_turn(&self) -> u64 {
        self.turn_end.saturating_sub(self.work())
    }

    pub fn is_turn_over(&mut self) -> bool {
        self.is_solved() || self.work_left_in_turn() == 0 || self.search.should_stop()
    }
}
