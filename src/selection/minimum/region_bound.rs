//! A lower bound for large networks, as a sum over disjoint regions.
//!
//! A region needs some leaders of its own even if every robot outside it leads. Finding how many is
//! a small problem, and the larger the regions, the less is lost at their borders.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::parts::Part;
use super::regions::{Region, nested_regions};
use super::{Engine, Method, Portfolio, Problem};
use crate::analysis::Guarantee;

/// The first attempt on a region may take this many operations times the square of its size, and
/// each later attempt this many times more than the one before.
const FIRST_ATTEMPT_OPS: u64 = 1_000;
const ATTEMPT_GROWTH: u64 = 4;
/// The operations charged for each link, for setting up a region or for finding the regions.
const SETUP_OPS: u64 = 100;

pub(super) struct RegionBound {
    regions: Vec<Region>,
    /// By region: the leaders that it is proven to need.
    bounds: Vec<usize>,
    /// By region: the sum of its children's bounds.
    inherited: Vec<usize>,
    /// The unsolved regions, by the operations for their next attempt, fewest first.
    attempts: BinaryHeap<Reverse<(u64, usize)>>,
}

impl RegionBound {
    /// None under `nominal`, where the margin of a region is not that of the whole.
    pub fn start<'a>(problem: &mut Problem) -> Option<Engine<'a>> {
        let (network, limits) = (problem.network(), problem.limits);
        let sizes = limits.min_region..=network.robot_count() / limits.min_region_count;
        if problem.search.guarantee == Guarantee::Nominal || sizes.is_empty() {
            return None;
        }
        problem.charge(SETUP_OPS * network.link_count() as u64);
        let regions = nested_regions(network);
        let attempts = (regions.iter().map(|region| region.robots.len()).enumerate())
            .filter(|(_, size)| sizes.contains(size))
            .map(|(region, size)| Reverse((FIRST_ATTEMPT_OPS * (size as u64).pow(2), region)));
        let mut method = Self {
            attempts: attempts.collect(),
            bounds: vec![0; regions.len()],
            inherited: vec![0; regions.len()],
            regions,
        };
        Some(Box::new(move |problem| method.take_turn(problem)))
    }

    fn take_turn(&mut self, problem: &mut Problem) -> bool {
        while !problem.is_turn_over()
            && let Some(Reverse((ops, region))) = self.attempts.pop()
        {
            if !self.attempt(problem, region, ops) {
                let next = ops.saturating_mul(ATTEMPT_GROWTH);
                self.attempts.push(Reverse((next, region)));
            }
            problem.raise_lower_bound(self.bounds[self.regions.len() - 1]);
        }
        !self.attempts.is_empty()
    }

    /// Searches one region from scratch, so that only one is in memory. True if that solved it.
    fn attempt(&mut self, problem: &mut Problem, region: usize, ops: u64) -> bool {
        let (robots, search) = (&self.regions[region].robots, &problem.search);
        let mut leaders = problem.best().to_vec();
        leaders.retain(|leader| robots.binary_search(leader).is_ok());
        let part = Part::new(search.network, robots, &leaders, &BTreeSet::new());
        let Some(mut inner) =
            Problem::new(&part, search.guarantee, problem.limits, search.observer)
        else {
            return true;
        };
        inner.limits.memory /= 4;
        inner.charge(SETUP_OPS * part.network.link_count() as u64);
        inner.raise_lower_bound(self.bounds[region]);

        let mut inner = Portfolio::new(inner, &Method::EXACT);
        while !inner.is_finished() && inner.problem.ops() < ops && !problem.search.should_stop() {
            inner.take_turn();
        }
        problem.charge(inner.problem.ops());
        self.raise(region, inner.problem.lower_bound());
        inner.is_finished()
    }

    /// Records a region's bound, and adds its gain to the regions that contain it.
    fn raise(&mut self, region: usize, bound: usize) {
        let gain = bound.saturating_sub(self.bounds[region]);
        self.bounds[region] += gain;
        if let Some(parent) = self.regions[region].parent {
            self.inherited[parent] += gain;
            self.raise(parent, self.inherited[parent]);
        }
    }
}
