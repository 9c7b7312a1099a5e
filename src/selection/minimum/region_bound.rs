//! A lower bound for large networks, as a sum over disjoint regions.
//!
//! A region needs some leaders of its own even if every robot outside it leads. Finding how many is
//! a small problem, and the larger the regions, the less is lost at their borders.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::portfolio::{Limits, Method, Portfolio};
use super::problem::{Engine, Problem};
use super::regions::{Region, nested_regions};
use super::subnetwork::Subnetwork;
use crate::analysis::Guarantee;

/// The first attempt on a region may take this work times the square of its size, and each later
/// attempt this many times more than the one before.
const FIRST_ALLOWANCE: u64 = 1_000;
const ALLOWANCE_GROWTH: u64 = 4;

/// Work for each robot and link in setting up a region, or in finding the regions.
const SETUP_WORK: u64 = 100;

pub(super) struct RegionBound {
    regions: Vec<Region>,
    /// By region: the leaders that it is proven to need.
    bounds: Vec<usize>,
    /// By region: the sum of its children's bounds.
    inherited: Vec<usize>,
    /// The unsolved regions, by the allowance for their next attempt, least first.
    attempts: BinaryHeap<Reverse<(u64, usize)>>,
    limits: Limits,
}

impl RegionBound {
    /// None under `nominal`, where the margin of a region is not that of the whole.
    pub fn new(problem: &mut Problem, limits: Limits) -> Option<Self> {
        let network = problem.network();
        let sizes = limits.min_region..=network.robot_count() / limits.min_region_count;
        if problem.search.guarantee == Guarantee::Nominal || sizes.is_empty() {
            return None;
        }
        problem.charge(SETUP_WORK * network.link_count() as u64);
        let regions = nested_regions(network);
        let attempts = regions.iter().enumerate().filter_map(|(index, region)| {
            let size = region.robots.len();
            let allowance = FIRST_ALLOWANCE * (size as u64).pow(2);
            sizes.contains(&size).then_some(Reverse((allowance, index)))
        });
        Some(Self {
            attempts: attempts.collect(),
            bounds: vec![0; regions.len()],
            inherited: vec![0; regions.len()],
            regions,
            limits: Limits {
                memory: limits.memory / 4,
                ..limits
            },
        })
    }

    /// Works on one region from scratch, so that only one is in memory. True if that solved it.
    fn attempt(&mut self, problem: &mut Problem, region: usize, allowance: u64) -> bool {
        let robots = &self.regions[region].robots;
        let part = Subnetwork::new(problem.network(), robots, |_| false);
        let mut leaders = problem.best().to_vec();
        leaders.retain(|leader| robots.binary_search(leader).is_ok());
        let Ok(mut inner) =
            part.problem(problem.search.guarantee, &leaders, problem.search.observer)
        else {
            return true;
        };
        inner.charge(SETUP_WORK * inner.network().link_count() as u64);
        inner.raise_lower_bound(self.bounds[region]);

        let mut portfolio = Portfolio::new(inner, &Method::EXACT, self.limits);
        while !portfolio.is_finished()
            && portfolio.problem.work() < allowance
            && !problem.search.should_stop()
        {
            portfolio.take_turn();
        }
        problem.charge(portfolio.problem.work());
        self.raise(region, portfolio.problem.lower_bound());
        portfolio.is_finished()
    }

    /// Records a region's bound, and what follows for the regions around it.
    fn raise(&mut self, region: usize, bound: usize) {
        let gain = bound.saturating_sub(self.bounds[region]);
        self.bounds[region] += gain;
        if let Some(parent) = self.regions[region].parent {
            self.inherited[parent] += gain;
            self.raise(parent, self.inherited[parent]);
        }
    }
}

impl Engine for RegionBound {
    fn run(&mut self, problem: &mut Problem) {
        while !problem.is_turn_over()
            && let Some(Reverse((allowance, region))) = self.attempts.pop()
        {
            if !self.attempt(problem, region, allowance) {
                let next = allowance.saturating_mul(ALLOWANCE_GROWTH);
                self.attempts.push(Reverse((next, region)));
            }
            problem.raise_lower_bound(self.bounds[self.regions.len() - 1]);
        }
    }

    fn is_exhausted(&self) -> bool {
        self.attempts.is_empty()
    }
}
