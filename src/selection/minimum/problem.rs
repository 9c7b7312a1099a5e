//! What the methods share on one part: its best set, its lower bound, and the count of operations.

use super::parts::Part;
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex, Role};
use crate::selection::{Observer, Search, prune::prune_least_preferred_first};

/// The sizes to which the methods keep. Tests lower them, so that tiny networks reach them.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Bytes that each method may fill.
    pub memory: usize,
    /// The fewest robots in a region. A smaller one is nearly all border, and gives a poor bound.
    pub min_region: usize,
    /// A region is at most the network divided by this. A larger one is as hard as the whole.
    pub min_region_count: usize,
    /// The highest degree at which the SAT encoding of the forcing order eliminates a vertex. That
    /// takes about the square of the degree in clauses.
    pub max_neighbours: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        memory: 128 << 20,
        min_region: 12,
        min_region_count: 4,
        max_neighbours: 40,
    };
}

/// The fewest leaders for one part. Neither bound counts the robots that must lead.
pub(super) struct Problem<'a> {
    pub search: Search<'a>,
    pub limits: Limits,
    /// The criterion's progress with every candidate leading.
    pub full_progress: usize,
    best: Vec<RobotIndex>,
    lower_bound: usize,
    /// The number of operations charged by the methods. The criterion counts its own.
    charged: u64,
    /// The count of operations at which this turn ends. A tighter bound sets it to zero, so that
    /// the caller is told at once.
    turn_end: u64,
}

impl<'a> Problem<'a> {
    /// Starts from a subset of the part's leaders, which is minimal unless `stop` cuts that short.
    /// None if the guarantee cannot be computed, which it can wherever it could for the whole.
    pub fn new(
        part: &'a Part,
        guarantee: Guarantee,
        limits: Limits,
        stop: &'a dyn Observer,
    ) -> Option<Self> {
        let mut search = Search::new(&part.network, guarantee, stop).ok()?;
        search.reports_progress = false;
        let best = prune_least_preferred_first(&mut search, part.leaders.clone());
        Some(Self {
            full_progress: search.with(&best, |search| search.criterion.progress()),
            lower_bound: usize::from(!search.criterion.holds()),
            best,
            search,
            limits,
            charged: 0,
            turn_end: 0,
        })
    }

    pub fn network(&self) -> &'a Network {
        self.search.network
    }

    /// The robots of which the search decides whether they lead.
    pub fn candidates(&self) -> impl Iterator<Item = RobotIndex> + use<'a> {
        let network = self.network();
        (network.indices()).filter(|&robot| network.robot(robot).role == Role::Any)
    }

    pub fn best(&self) -> &[RobotIndex] {
        &self.best
    }

    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Zero once the problem is solved.
    pub fn gap(&self) -> usize {
        self.best.len() - self.lower_bound
    }

    /// Records a proof that no fewer than `bound` leaders will do. Once a test of the criterion
    /// has been cut short, its failures prove nothing, so the bound is then left as it is.
    pub fn raise_lower_bound(&mut self, bound: usize) {
        if bound > self.lower_bound && !self.search.criterion.was_stopped() {
            debug_assert!(bound <= self.best.len());
            (self.lower_bound, self.turn_end) = (bound, 0);
        }
    }

    /// Takes a minimal subset of `leaders` as the best set, if they are fewer and the criterion
    /// itself confirms them.
    pub fn offer(&mut self, leaders: Vec<RobotIndex>) {
        if leaders.len() < self.best.len() && self.search.holds_with(&leaders) {
            let leaders = prune_least_preferred_first(&mut self.search, leaders);
            if !self.search.interrupted {
                (self.best, self.turn_end) = (leaders, 0);
            }
        }
    }

    pub fn ops(&self) -> u64 {
        self.charged + self.search.criterion.work()
    }

    pub fn charge(&mut self, ops: u64) {
        self.charged += ops;
    }

    pub fn start_turn(&mut self, ops: u64) {
        self.turn_end = self.ops().saturating_add(ops);
    }

    pub fn ops_left_in_turn(&self) -> u64 {
        self.turn_end.saturating_sub(self.ops())
    }

    pub fn is_turn_over(&mut self) -> bool {
        self.gap() == 0 || self.ops_left_in_turn() == 0 || self.search.should_stop()
    }
}
