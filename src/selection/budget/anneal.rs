//! Simulated annealing over chains.
//!
//! The search may exceed the budget at a penalty, because the way to a better plan often leads
//! through one with a chain too many. The penalty rises while there are too many chains and falls
//! otherwise, so it settles at what a leader is worth in this network.

use super::chains::{Chains, Order, Totals};
use super::costs::{Costs, LINK};
use super::graph::{NOBODY, Robot};
use super::moves::Editor;
use super::random::Random;
use crate::network::RobotIndex;
use crate::selection::Observer;

/// The penalty changes by one part in `PENALTY_STEPS` each time a `BATCH` of work is done.
const BATCH: u64 = 128;
const PENALTY_STEPS: i64 = 80;
/// The upper limit is above the worth of any leader, and below the price of a link that must stay.
const PENALTY_LIMITS: (i64, i64) = (LINK / 2, 2000 * LINK);
/// The longest stretch of a chain that one edit turns around, in a cooling and in `shorten`.
const COOLING_REACH: u32 = 16;
const SHORTENING_REACH: u32 = 400;
/// Equally good chains with other leaders are kept, up to this many, for the tie-break.
const MAX_TIES: usize = 4;

/// One cooling.
#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    /// In edits tried and robots touched. Time plays no part, so that results can be repeated.
    pub work: u64,
    /// The number of temperatures, at least two.
    pub stages: i64,
    /// The rise in cost that is accepted half of the time, at the start and at the end.
    pub hot: i64,
    pub cold: i64,
    /// For each leader over the budget, at the start.
    pub penalty: i64,
}

/// Smaller is better: first chains without a leader, then leaders over budget, then the cost.
pub(super) type Score = (usize, usize, i64);

pub(super) struct Annealer<'a> {
    costs: &'a Costs,
    max_leaders: usize,
    /// The robots at which edits start.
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

    /// From now on, edits start only at these robots. An empty list changes nothing.
    pub fn focus_on(&mut self, robots: &[RobotIndex]) {
        if !robots.is_empty() {
            self.focus = robots.iter().map(|robot| robot.get() as Robot).collect();
        }
    }

    pub fn best(&self) -> &Chains {
        &self.best[0]
    }

    /// The best chains, and others with the same score and other leaders.
    pub fn into_ties(self) -> Vec<Chains> {
        self.best
    }

    pub fn best_score(&self) -> Score {
        self.score(self.best().totals())
    }

    /// Looks for fewer chains, whatever links they cost, until they fit the budget.
    pub fn shorten(&mut self, work: u64) {
        let count = |totals: Totals| 3 * totals.leaderless + totals.leaders;
        let mut chains = self.best().clone();
        let robots = self.focus.len() as u32;
        let (mut tried, mut done) = (0u64, 0);
        while let best = self.best().totals()
            && (best.leaderless > 0 || best.leaders > self.max_leaders)
            && tried + done + chains.work() < work
        {
            tried += 1;
            if tried % (64 * u64::from(robots)) == 0 {
                done += chains.work();
                chains = Chains::new(&chains.order(), self.costs);
            }
            if tried % BATCH == 0 && self.observer.should_stop() {
                return;
            }
            let robot = self.likely_end(|at| chains.next(at).max(chains.previous(at)) == NOBODY, 4);
            // Cuts are as rare in a large fleet as in a small one, or they would outrun the joins.
            let may_cut = self.random.one_in(4 * robots);
            let most = count(chains.totals()).max((count(best) + 1) * usize::from(may_cut));
            let accepts = |totals: Totals| totals.cost == 0 && count(totals) <= most;
            if self.try_edit(&mut chains, robot, robots.min(SHORTENING_REACH), accepts)
                && let now = chains.totals()
                && (now.leaderless, now.leaders) < (best.leaderless, best.leaders)
            {
                self.best = vec![chains.clone()];
            }
        }
    }

    /// Cools once from `start`, and keeps whatever beats the best chains so far.
    pub fn cool(&mut self, mut start: Order, schedule: Schedule) {
        let Schedule {
            work,
            stages,
            hot,
            cold,
            mut penalty,
        } = schedule;
        for stage in 0..stages {
            let temperature = hot - (hot - cold) * stage / (stages - 1);
            let mut chains = Chains::new(&start, self.costs);
            let (mut tried, mut recorded_at) = (0, 0);
            let mut has_fitted = false;
            while tried + chains.work() < work / stages as u64 {
                if self.observer.should_stop() {
                    return;
                }
                let batch_end = tried + chains.work() + BATCH;
                while tried + chains.work() < batch_end {
                    tried += 1;
                    // A copy is as slow as many edits, so a large fleet is not copied at each gain.
                    if self.step(&mut chains, temperature, penalty)
                        && tried >= recorded_at + start.len() as u64 / 64
                        && self.record(&chains)
                    {
                        recorded_at = tried;
                    }
                }
                let (leaderless, excess, _) = self.score(chains.totals());
                let fits = excess == 0 && leaderless <= self.best_score().0;
                penalty += if fits { -penalty } else { penalty } / PENALTY_STEPS;
                penalty = penalty.clamp(PENALTY_LIMITS.0, PENALTY_LIMITS.1);
                has_fitted |= fits;
            }
            self.record(&chains);
            // After a whole stage with too many chains, go back rather than cool further there.
            start = if has_fitted { &chains } else { self.best() }.order();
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
        let robot = self.likely_end(|robot| chains.next(robot) == NOBODY, 2);
        self.try_edit(chains, robot, COOLING_REACH, |totals| {
            energy(totals) <= limit
        })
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

    /// A random robot, drawn again up to `redraws` times unless it ends a chain. Only an edit at
    /// the end of a chain can join it to another.
    fn likely_end(&mut self, is_end: impl Fn(Robot) -> bool, redraws: usize) -> Robot {
        let mut draw = || self.focus[self.random.below(self.focus.len() as u32) as usize];
        let end = (0..redraws).map(|_| draw()).find(|&robot| is_end(robot));
        end.unwrap_or_else(draw)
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
