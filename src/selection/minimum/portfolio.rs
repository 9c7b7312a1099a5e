//! Shares the work on one problem among methods, since none of them wins on every network.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::core_guided::CoreGuided;
use super::enumeration::Enumeration;
use super::exchange::Exchange;
use super::problem::{Engine, Problem};
use super::region_bound::RegionBound;
use super::wavefront::Wavefront;

/// A turn is this much work, plus a share of what its method has done so far. A method repeats
/// some steps when it resumes, and growing turns keep that a small part of its work.
const SHORTEST_TURN: u64 = 100_000;
const TURN_GROWTH_DIVISOR: u64 = 4;

/// The method that last tightened a bound gets this many times the work of each other one.
const SUCCESS_WEIGHT: u64 = 6;

/// The delay of a method grows with the links of the network, up to this many.
const MAX_DELAY_LINKS: usize = 1_000;

/// The sizes to which the methods keep. Tests lower them, so that tiny networks reach them.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Bytes that each method may fill.
    pub memory: usize,
    /// A smaller region is nearly all border, and gives a poor bound.
    pub min_region: usize,
    /// A region is at most the network divided by this. A larger one is as hard as the whole.
    pub min_region_count: usize,
    /// The most neighbours of an event that is eliminated. It takes about their square in clauses.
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Wavefront,
    CoreGuided,
    RegionBound,
    Exchange,
    Enumeration,
}

impl Method {
    pub const ALL: [Self; 5] = [
        Self::Wavefront,
        Self::CoreGuided,
        Self::RegionBound,
        Self::Exchange,
        Self::Enumeration,
    ];

    /// Those that solve a problem by themselves.
    pub const EXACT: [Self; 2] = [Self::Wavefront, Self::CoreGuided];

    /// Work that others do before this method starts, so that an easy problem does not pay for
    /// setting up a costly method.
    fn delay(self, problem: &Problem) -> u64 {
        let per_link = match self {
            Self::Wavefront | Self::Enumeration => 0,
            Self::RegionBound => 100,
            Self::CoreGuided => 5_000,
            Self::Exchange => 50_000,
        };
        per_link * problem.network().link_count().min(MAX_DELAY_LINKS) as u64
    }

    /// None if the method does not apply.
    fn start<'a>(self, problem: &mut Problem<'a>, limits: Limits) -> Option<Box<dyn Engine + 'a>> {
        Some(match self {
            Self::Wavefront => Box::new(Wavefront::new(problem, limits.memory)?),
            Self::CoreGuided => Box::new(CoreGuided::new(problem, limits)),
            Self::RegionBound => Box::new(RegionBound::new(problem, limits)?),
            Self::Exchange => Box::new(Exchange(Pcg64Mcg::seed_from_u64(0))),
            Self::Enumeration => Box::new(Enumeration::new(problem)?),
        })
    }
}

struct Entry<'a> {
    method: Method,
    engine: Option<Box<dyn Engine + 'a>>,
    work: u64,
    /// Its delay plus its weighted work. The method with the least goes next.
    virtual_time: u64,
}

pub(super) struct Portfolio<'a> {
    pub problem: Problem<'a>,
    entries: Vec<Entry<'a>>,
    last_successful: Method,
    limits: Limits,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: Problem<'a>, methods: &[Method], limits: Limits) -> Self {
        let entry = |&method: &Method| Entry {
            method,
            engine: None,
            work: 0,
            virtual_time: method.delay(&problem),
        };
        Self {
            entries: methods.iter().map(entry).collect(),
            last_successful: Method::Wavefront,
            problem,
            limits,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.problem.is_solved() || self.entries.is_empty()
    }

    pub fn take_turn(&mut self) {
        let entries = self.entries.iter_mut().enumerate();
        let Some((place, next)) = entries.min_by_key(|(_, entry)| entry.virtual_time) else {
            return;
        };
        let problem = &mut self.problem;
        let (work_before, gap_before) = (problem.work(), problem.gap());

        if next.engine.is_none() {
            next.engine = next.method.start(problem, self.limits);
        }
        if let Some(engine) = &mut next.engine {
            problem.start_turn(SHORTEST_TURN + next.work / TURN_GROWTH_DIVISOR);
            engine.run(problem);
        }

        if problem.gap() < gap_before {
            self.last_successful = next.method;
        }
        let work = problem.work() - work_before;
        let was_successful = next.method == self.last_successful;
        next.work += work;
        next.virtual_time += if was_successful {
            work
        } else {
            work * SUCCESS_WEIGHT
        };
        if problem.is_solved() {
            self.entries.clear();
        } else if next
            .engine
            .as_ref()
            .is_none_or(|engine| engine.is_exhausted())
        {
            self.entries.remove(place);
        }
    }
}
