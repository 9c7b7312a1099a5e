//! Shares the work on one problem among methods, since none of them wins on every network.

use super::core_guided::CoreGuided;
use super::enumeration::Enumeration;
use super::exchange::Exchange;
use super::problem::{Engine, Problem};
use super::region_bound::RegionBound;
use super::wavefront::Wavefront;

/// A turn is this much work, plus a share of what its method has done so far. Turns that grow make
/// up for the steps that a method repeats when it resumes.
const SHORTEST_TURN: u64 = 100_000;
const TURN_GROWTH_DIVISOR: u64 = 4;

/// The method that last tightened a bound gets this many times the work of each other one.
const FAVOUR: u64 = 6;

/// A network with more links than this is not easy, and its methods wait no longer.
const MAX_DELAY_LINKS: usize = 1_000;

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
    fn start<'a>(self, problem: &mut Problem<'a>, memory: usize) -> Option<Box<dyn Engine + 'a>> {
        Some(match self {
            Self::Wavefront => Box::new(Wavefront::new(problem, memory)?),
            Self::CoreGuided => Box::new(CoreGuided::new(problem, memory)),
            Self::RegionBound => Box::new(RegionBound::new(problem, memory)?),
            Self::Exchange => Box::new(Exchange::new()),
            Self::Enumeration => Box::new(Enumeration::new(problem)?),
        })
    }
}

struct Contender<'a> {
    method: Method,
    engine: Option<Box<dyn Engine + 'a>>,
    work: u64,
    /// Work, weighted by favour. The least goes next.
    debt: u64,
}

pub(super) struct Portfolio<'a> {
    pub problem: Problem<'a>,
    contenders: Vec<Contender<'a>>,
    favourite: Method,
    /// Bytes that each method may fill.
    memory: usize,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: Problem<'a>, methods: &[Method], memory: usize) -> Self {
        let contender = |&method: &Method| Contender {
            method,
            engine: None,
            work: 0,
            debt: method.delay(&problem),
        };
        Self {
            contenders: methods.iter().map(contender).collect(),
            favourite: Method::Wavefront,
            problem,
            memory,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.problem.is_solved() || self.contenders.is_empty()
    }

    pub fn take_turn(&mut self) {
        let contenders = self.contenders.iter_mut().enumerate();
        let Some((place, next)) = contenders.min_by_key(|(_, contender)| contender.debt) else {
            return;
        };
        let problem = &mut self.problem;
        let (work_before, gap_before) = (problem.work(), problem.gap());

        if next.engine.is_none() {
            next.engine = next.method.start(problem, self.memory);
        }
        if let Some(engine) = &mut next.engine {
            problem.start_turn(SHORTEST_TURN + next.work / TURN_GROWTH_DIVISOR);
            engine.run(problem);
        }

        if problem.gap() < gap_before {
            self.favourite = next.method;
        }
        let work = problem.work() - work_before;
        let is_favourite = next.method == self.favourite;
        next.work += work;
        next.debt += if is_favourite { work } else { work * FAVOUR };
        if problem.is_solved() {
            self.contenders.clear();
        } else if next
            .engine
            .as_ref()
            .is_none_or(|engine| engine.is_exhausted())
        {
            self.contenders.remove(place);
        }
    }
}
