//! Simulated annealing over chains.
//!
//! The budget is a penalty and not a wall, because the way to a better plan often leads through one
//! with a chain too many. The penalty rises while the chains are too many and falls while they are
//! not, so it finds the worth of a leader in this network by itself.

use super::chains::{Chains, Totals};
use super::costs::{Costs, LINK};
use super::graph::{NOBODY, Robot};
use super::moves::Editor;
use super::random::Random;
use crate::selection::Observer;

/// The temperature falls in this many stages.
const STAGES: u64 = 32;
/// The penalty is adjusted each time this much work is done.
const BATCH: u64 = 128;
/// Far above the worth of any leader, and far below the price of an edge that must stay.
const MAX_PENALTY: i64 = 2000 * LINK;
/// Equally good chains with other leaders are kept, up to this many, for the tie-break.
const MAX_TIES: usize = 4;

/// Each robot in the order of marking, with the robot that forces it or [`NOBODY`].
pub(super) type Order = Vec<(Robot, Robot)>;

/// One cooling.
#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    /// In edits tried and robots touched. Time plays no part, so that results can be repeated.
    pub work: u64,
    /// The rise in cost that is accepted half of the time, at the start and at the end.
    pub hot: i64,
    pub cold: i64,
}

/// Smaller is better: first chains without a leader, then leaders over budget, then the cost.
pub(super) type Score = (usize, usize, i64);

pub(super) struct Annealer<'a> {
    costs: &'a Costs,
    max_leaders: usize,
    /// Where edits start.
    focus: Vec<Robot>,
    random: Random,
    observer: &'a dyn Observer,
    /// The best chains so far, and others that are as good.
    best: Vec<Chains>,
}

impl<'a> Annealer<'a> {
    pub fn new(
        costs: &'a Costs,
        max_leaders: usize,
        start: &Order,
        seed: u64,
        observer: &'a dyn Observer,
    ) -> Self {
        Self {
            costs,
            max_leaders,
            focus: (0..start.len() as Robot).collect(),
            random: Random::new(seed),
            observer,
            best: vec![Chains::new(start, costs)],
        }
    }

    /// Starts edits only at these robots.
    pub fn with_focus(self, focus: Vec<Robot>) -> Self {
        Self { focus, ..self }
    }

    /// The best chains, and then others with the same score and other leaders.
    pub fn best(&self) -> &[Chains] {
        &self.best
    }

    pub fn best_score(&self) -> Score {
        self.score(self.best[0].totals())
    }

    /// Looks for fewer chains, whatever links they cost, until they fit the budget or number
    /// `fewest_possible`. The budget decides only when this stops, and not where it goes.
    pub fn shorten(&mut self, work: u64, fewest_possible: usize) {
        let count = |totals: Totals| 3 * totals.leaderless + totals.leaders;
        let mut chains = self.best[0].clone();
        let enough = self.max_leaders.max(fewest_possible);
        let reach = self.focus.len().min(400) as u32;
        let (mut tried, mut done) = (0u64, 0);
        while let best = self.best[0].totals()
            && (best.leaderless > 0 || best.leaders > enough)
            && tried + done + chains.work() < work
        {
            tried += 1;
            if tried % (64 * self.focus.len() as u64) == 0 {
                done += chains.work();
                chains = Chains::new(&chains.order(), self.costs);
            }
            if tried % BATCH == 0 && self.observer.should_stop() {
                return;
            }
            // Only an edit at the end of a chain can join two.
            let mut robot = self.random_robot();
            for _ in 0..self.random.below(8) {
                if chains.next(robot) != NOBODY && chains.previous(robot) != NOBODY {
                    robot = self.random_robot();
                }
            }
            // Cuts are as rare in a large fleet as in a small one, or they would outrun the joins.
            let may_cut = self.random.one_in(4 * self.focus.len() as u32);
            let most = count(chains.totals()).max((count(best) + 1) * usize::from(may_cut));
            let accepts = |totals: Totals| totals.cost == 0 && count(totals) <= most;
            if self.try_edit(&mut chains, robot, reach, accepts)
                && let now = chains.totals()
                && (now.leaderless, now.leaders) < (best.leaderless, best.leaders)
            {
                self.best = vec![chains.clone()];
            }
        }
    }

    /// Cools once, from the best chains so far.
    pub fn cool(&mut self, schedule: Schedule) {
        let mut penalty = 8 * LINK;
        let mut start = self.best[0].order();
        for stage in 0..STAGES {
            let fall = (schedule.hot - schedule.cold) * stage as i64 / (STAGES as i64 - 1);
            let temperature = schedule.hot - fall;
            let mut chains = Chains::new(&start, self.costs);
            let (mut tried, mut recorded_at) = (0, 0);
            let mut has_fitted = false;
            while tried + chains.work() < schedule.work / STAGES {
                if self.observer.should_stop() {
                    return;
                }
                let batch_end = tried + chains.work() + BATCH;
                while tried + chains.work() < batch_end {
                    tried += 1;
                    // A copy is as slow as many edits, so a large fleet is not copied at each gain.
                    if self.step(&mut chains, temperature, penalty)
                        && tried >= recorded_at + self.focus.len() as u64 / 64
                        && self.record(&chains)
                    {
                        recorded_at = tried;
                    }
                }
                let (now, best) = (self.score(chains.totals()), self.best_score());
                let rate = 64;
                if (now.0, now.1) > (best.0, best.1) {
                    penalty = MAX_PENALTY.min(penalty + penalty / rate);
                } else {
                    penalty = (LINK / 4).max(penalty - penalty / rate);
                    has_fitted = true;
                }
            }
            self.record(&chains);
            // After a whole stage with too many chains, go back rather than cool further there.
            start = if has_fitted { &chains } else { &self.best[0] }.order();
        }
    }

    /// Tries one edit, and returns whether it was accepted.
    fn step(&mut self, chains: &mut Chains, temperature: i64, penalty: i64) -> bool {
        let max_leaders = self.max_leaders;
        let energy = |totals: Totals| {
            let excess = totals.leaders.saturating_sub(max_leaders);
            totals.cost + penalty * (2 * totals.leaderless + excess) as i64
        };
        let limit = energy(chains.totals()) + self.random.exponential(temperature);
        let robot = self.random_robot();
        let reach = 16;
        self.try_edit(chains, robot, reach, |totals| energy(totals) <= limit)
    }

    fn try_edit(
        &mut self,
        chains: &mut Chains,
        robot: Robot,
        reach: u32,
        accepts: impl FnOnce(Totals) -> bool,
    ) -> bool {
        let mut editor = Editor {
            chains,
            costs: self.costs,
            random: &mut self.random,
            reach,
        };
        if editor.edit(robot).is_none() {
            return false;
        }
        let totals = chains.price_edit(self.costs, 2 * reach, &mut self.random);
        let accepted = totals.filter(|&totals| accepts(totals));
        match accepted {
            Some(totals) => chains.commit(totals),
            None => chains.roll_back(),
        }
        accepted.is_some()
    }

    fn random_robot(&mut self) -> Robot {
        self.focus[self.random.below(self.focus.len() as u32) as usize]
    }

    fn score(&self, totals: Totals) -> Score {
        let excess = totals.leaders.saturating_sub(self.max_leaders);
        (totals.leaderless, excess, totals.cost)
    }

    /// Keeps `chains` if they are among the best. Returns whether they had to be looked at in full.
    fn record(&mut self, chains: &Chains) -> bool {
        let (score, best) = (self.score(chains.totals()), self.best_score());
        if score > best || score == best && self.best.len() == MAX_TIES {
            return false;
        }
        if score < best {
            self.best.clear();
        }
        let mut known = self.best.iter();
        if !known.any(|known| known.firsts().eq(chains.firsts())) {
            self.best.push(chains.clone());
        }
        true
    }
}
