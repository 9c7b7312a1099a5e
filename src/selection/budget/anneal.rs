//! Simulated annealing over chains.
//!
//! The search may exceed the budget at a penalty, because the way to a better plan often leads
//! through one with a chain too many. The penalty rises while there are too many chains and falls
//! otherwise, so it settles at what a leader is worth in this network.

use super::chains::Totals;
use super::edits::Editor;
use super::{Chains, Costs, LINK, NOBODY, Order, Problem, Random, Robot};
use crate::network::RobotIndex;
use crate::selection::Observer;

/// The penalty changes by one part in `PENALTY_STEPS` after each `BATCH` of operations.
const BATCH: u64 = 128;
const PENALTY_STEPS: i64 = 80;
/// The upper limit is above the worth of any leader, and below the price of a link that must stay.
const PENALTY_LIMITS: (i64, i64) = (LINK / 2, 2000 * LINK);
/// The longest stretch of a chain that one edit turns around, in a cooling and in `fewest_chains`.
const COOLING_REACH: u32 = 16;
const SHORTENING_REACH: u32 = 400;
/// Equally good chains with other leaders are kept, up to this many, for the tie-break.
const MAX_TIES: usize = 4;

/// One cooling.
#[derive(Debug, Clone, Copy)]
pub(super) struct Schedule {
    /// Edits tried plus robots touched. Time plays no part, so that results can be repeated.
    pub ops: u64,
    /// The number of temperatures, at least two.
    pub stages: i64,
    /// The rise in cost that is accepted half of the time, at the start and at the end.
    pub hot: i64,
    pub cold: i64,
    /// For each leader over the budget, at the start.
    pub penalty: i64,
}

/// A slow cooling of the whole fleet. Its `ops` are those for one robot.
pub(super) const THOROUGH: Schedule = Schedule {
    ops: 60_000,
    stages: 32,
    hot: 75 * LINK / 100,
    cold: LINK / 5,
    penalty: 8 * LINK,
};

/// Smaller is better: first chains without a leader, then leaders over budget, then the cost.
pub(super) type Score = (usize, usize, i64);

/// Looks for fewer chains than `start` has, whatever links they cost, until they fit the budget.
pub(super) fn fewest_chains(problem: &Problem, start: &Order, ops: u64, seed: u64) -> Chains {
    let free = Costs::new(problem, |_| 0, |_| 0);
    let enough = problem.max_leaders.max(problem.lower_bound());
    let mut annealer = Annealer::new(&free, enough, start, seed, problem.observer);
    let count = |totals: Totals| 3 * totals.leaderless + totals.leaders;
    let (mut chains, mut best) = (annealer.best().clone(), annealer.best().clone());
    let (robots, mut tried, mut earlier_touches) = (start.len() as u32, 0, 0);
    while let fewest = best.totals()
        && (fewest.leaderless > 0 || fewest.leaders > enough)
        && tried + earlier_touches + chains.touches() < ops
    {
        tried += 1;
        if tried % (64 * u64::from(robots)) == 0 {
            earlier_touches += chains.touches();
            chains = Chains::new(&chains.order(), &free);
        }
        if tried % BATCH == 0 && problem.observer.should_stop() {
            break;
        }
        let robot = annealer.likely_end(|at| chains.next(at).max(chains.previous(at)) == NOBODY, 4);
        // The larger the fleet, the more seldom an edit may add a chain. Otherwise chains would be
        // cut faster than their ends are found and joined.
        let may_cut = annealer.random.one_in(4 * robots);
        let most = count(chains.totals()).max((count(fewest) + 1) * usize::from(may_cut));
        let accepts = |totals: Totals| totals.cost == 0 && count(totals) <= most;
        if annealer.try_edit(&mut chains, robot, robots.min(SHORTENING_REACH), accepts)
            && let now = chains.totals()
            && (now.leaderless, now.leaders) < (fewest.leaderless, fewest.leaders)
        {
            best = chains.clone();
        }
    }
    best
}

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

    /// Cools once from `start`, and keeps whatever beats the best chains so far.
    pub fn cool(&mut self, mut start: Order, schedule: Schedule) {
        let (Schedule { hot, cold, .. }, mut penalty) = (schedule, schedule.penalty);
        for stage in 0..schedule.stages {
            let temperature = hot - (hot - cold) * stage / (schedule.stages - 1);
            let mut chains = Chains::new(&start, self.costs);
            let (mut tried, mut recorded_at) = (0, 0);
            let mut has_fitted = false;
            while tried + chains.touches() < schedule.ops / schedule.stages as u64 {
                if self.observer.should_stop() {
                    return;
                }
                let batch_end = tried + chains.touches() + BATCH;
                while tried + chains.touches() < batch_end {
                    tried += 1;
                    // Recording copies the chains, which in a large fleet costs as much as many
                    // edits. So it waits for a number of edits that grows with the fleet.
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
            // If the chains never fitted the budget in this stage, go on from the best ones instead.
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
        self.try_edit(chains, robot, COOLING_REACH, |new| energy(new) <= limit)
    }

    fn try_edit(
        &mut self,
        chains: &mut Chains,
        robot: Robot,
        reach: u32,
        accepts: impl FnOnce(Totals) -> bool,
    ) -> bool {
        let (costs, random) = (self.costs, &mut self.random);
        let mut editor = Editor {
            chains,
            costs,
            random,
            reach,
        };
        editor.edit(robot).is_some() && chains.finish_edit(costs, 2 * reach, random, accepts)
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

    /// Keeps `chains` if they are among the best. False if their score alone ruled them out.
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
