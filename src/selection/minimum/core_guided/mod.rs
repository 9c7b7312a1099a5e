//! Core-guided search with a SAT solver, which serves every guarantee and wins on sparse networks.
//!
//! The solver is asked for a set that meets the known forts, assuming that nobody leads. A core is
//! a set of assumptions that cannot all hold: it raises the lower bound by one, and is replaced by
//! the assumption that only one of them fails (the OLL algorithm of MaxSAT solvers). An assignment
//! that fails the guarantee yields new forts. One that meets it, under all assumptions, is a
//! smallest set.
//!
//! The assumptions are brought in region by region, from small to large. Cores then stay local, and
//! what is learnt about a region is reused in all that contain it.

mod forcing_order;
mod sat;
mod totalizer;

use batsat::Lit;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashMap;

use super::forts::small_fort;
use super::regions::{Region, nested_regions};
use super::{Engine, Problem};
use crate::network::RobotIndex;
use forcing_order::require_forcing_order;
use sat::{Outcome, Sat};
use totalizer::Totalizer;

/// The most operations for one try at dropping an assumption from a core.
const CORE_TRIAL_OPS: u64 = 5_000_000;
/// The most operations for shrinking one [fort](super::forts).
const FORT_OPS: u64 = 100_000_000;

/// What the solver keeps for a clause beside its literals.
const CLAUSE_BYTES: usize = 48;

/// A smaller region is not solved alone: its assumptions pass to the region around it.
const MIN_REGION: usize = 4;

/// A core that is being made smaller.
struct Core {
    needed: Vec<Lit>,
    untried: Vec<Lit>,
}

pub(super) struct CoreGuided<'a> {
    sat: Sat<'a>,
    /// By robot: the literal of each candidate.
    leads: Vec<Option<Lit>>,
    regions: Vec<Region>,
    /// The region under way.
    region: usize,
    /// By region.
    assumptions: Vec<Vec<Lit>>,
    shrinking: Option<Core>,
    /// Cores whose assumptions are withdrawn and not yet replaced. Waiting keeps cores disjoint,
    /// and so small, for as long as possible.
    withdrawn: Vec<Vec<Lit>>,
    core_count: usize,
    totalizers: Vec<Totalizer>,
    /// For an assumption that bounds a totalizer: which one, and the count that it allows.
    limits: FxHashMap<Lit, (usize, usize)>,
    /// Bytes for more forts. The method gives up when they run out.
    memory_left: usize,
    random: Pcg64Mcg,
}

impl<'a> CoreGuided<'a> {
    pub fn start(problem: &mut Problem<'a>) -> Engine<'a> {
        let mut sat = Sat::new(problem.search.observer);
        let regions = nested_regions(problem.network());
        let mut leads = vec![None; problem.network().robot_count()];
        let mut assumptions = vec![Vec::new(); regions.len()];
        for robot in problem.candidates() {
            let literal = *leads[robot.get()].insert(sat.variable_preferring_true());
            assumptions[robot.get()].push(!literal);
        }
        require_forcing_order(&mut sat, problem, &leads);
        let mut method = Self {
            sat,
            leads,
            regions,
            region: 0,
            assumptions,
            shrinking: None,
            withdrawn: Vec::new(),
            core_count: 0,
            totalizers: Vec::new(),
            limits: FxHashMap::default(),
            memory_left: problem.limits.memory,
            random: Pcg64Mcg::seed_from_u64(0),
        };
        Box::new(move |problem| method.take_turn(problem))
    }

    fn take_turn(&mut self, problem: &mut Problem) -> bool {
        while self.region < self.regions.len() && self.memory_left > 0 {
            if problem.is_turn_over() {
                return true;
            }
            match self.shrinking.take() {
                Some(core) => self.shrink(core),
                None => self.solve_region(problem),
            }
            problem.charge(self.sat.take_ops());
        }
        false
    }

    fn solve_region(&mut self, problem: &mut Problem) {
        let region = &self.regions[self.region];
        if region.robots.len() < MIN_REGION && region.parent.is_some() {
            return self.leave_region();
        }
        let assumptions = &self.assumptions[self.region];
        match self.sat.solve(assumptions, problem.ops_left_in_turn()) {
            Outcome::Satisfiable => self.examine_assignment(problem),
            Outcome::Core(untried) => {
                self.core_count += 1;
                problem.raise_lower_bound(self.core_count);
                let needed = Vec::new();
                self.shrinking = Some(Core { needed, untried });
            }
            Outcome::Unknown => {}
        }
    }

    /// Tries to do without one assumption of `core`, or withdraws it when all have been tried.
    fn shrink(&mut self, mut core: Core) {
        let Some(tried) = core.untried.pop() else {
            self.assumptions[self.region].retain(|assumption| !core.needed.contains(assumption));
            self.withdrawn.push(core.needed);
            return;
        };
        let rest = [&core.needed[..], &core.untried].concat();
        match (!rest.is_empty()).then(|| self.sat.solve(&rest, CORE_TRIAL_OPS)) {
            Some(Outcome::Core(smaller)) => {
                core.needed.retain(|literal| smaller.contains(literal));
                core.untried.retain(|literal| smaller.contains(literal));
            }
            _ => core.needed.push(tried),
        }
        self.shrinking = Some(core);
    }

    fn examine_assignment(&mut self, problem: &mut Problem) {
        let is_leader =
            |robot: &RobotIndex| self.leads[robot.get()].is_some_and(|l| self.sat.is_true(l));
        let leaders: Vec<_> = problem.network().indices().filter(is_leader).collect();
        if self.require_missed_forts(problem, &leaders) {
            return;
        }
        problem.offer(leaders);
        if self.withdrawn.is_empty() {
            self.leave_region();
        }
        for core in std::mem::take(&mut self.withdrawn) {
            self.relax(&core);
        }
    }

    /// Adds disjoint forts that `leaders` miss. False if they meet the guarantee.
    fn require_missed_forts(&mut self, problem: &mut Problem, leaders: &[RobotIndex]) -> bool {
        let checkpoint = problem.search.criterion.checkpoint();
        problem.search.criterion.add_all(leaders);
        let fails = !problem.search.criterion.holds();
        let mut misses_more = fails;
        while misses_more {
            let fort = small_fort(problem, FORT_OPS, &mut self.random);
            let bytes = CLAUSE_BYTES + size_of::<Lit>() * fort.len();
            self.memory_left = self.memory_left.saturating_sub(bytes);
            let literals = fort.iter().filter_map(|robot| self.leads[robot.get()]);
            self.sat.require_any(literals);
            problem.search.criterion.add_all(&fort);
            misses_more = problem.search.criterion.progress() < problem.full_progress
                && !problem.is_turn_over();
        }
        problem.search.criterion.rollback(checkpoint);
        fails
    }

    /// Replaces `core` by the assumption that at most one of its members fails. Where a member was
    /// itself a limit on a count, that limit is raised by one.
    fn relax(&mut self, core: &[Lit]) {
        for assumption in core {
            if let Some((totalizer, count)) = self.limits.remove(assumption) {
                self.assume_at_most(totalizer, count + 1);
            }
        }
        let failures: Vec<_> = core.iter().map(|&assumption| !assumption).collect();
        self.totalizers.push(Totalizer::new(&failures));
        self.assume_at_most(self.totalizers.len() - 1, 1);
    }

    fn assume_at_most(&mut self, totalizer: usize, count: usize) {
        if let Some(exceeded) = self.totalizers[totalizer].more_than(count, &mut self.sat) {
            self.limits.insert(!exceeded, (totalizer, count));
            self.assumptions[self.region].push(!exceeded);
        }
    }

    fn leave_region(&mut self) {
        if let Some(parent) = self.regions[self.region].parent {
            let assumptions = std::mem::take(&mut self.assumptions[self.region]);
            self.assumptions[parent].extend(assumptions);
        }
        self.region += 1;
    }
}
