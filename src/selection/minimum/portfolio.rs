//! Lets several methods take turns on one problem, since none of them wins on every network.

use itertools::Itertools;

use super::core_guided::CoreGuided;
use super::region_bound::RegionBound;
use super::wavefront::Wavefront;
use super::{Problem, enumeration, exchange};

/// A turn is this many operations, plus a share of those that its method has used so far. A method
/// repeats some steps when it resumes, and growing turns keep that a small part of its time.
const SHORTEST_TURN: u64 = 100_000;
const TURN_GROWTH_DIVISOR: u64 = 4;
/// The method that last tightened a bound gets this many times the operations of each other one.
const SUCCESS_WEIGHT: u64 = 6;
/// The delay of a method grows with the links of the network, up to this many.
const MAX_DELAY_LINKS: usize = 1_000;

/// A method under way. Each call tightens the problem's bounds until [`Problem::is_turn_over`], and
/// returns whether the method has more to try.
pub(super) type Engine<'a> = Box<dyn FnMut(&mut Problem) -> bool + 'a>;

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

    /// The methods that solve a problem by themselves.
    pub const EXACT: [Self; 2] = [Self::Wavefront, Self::CoreGuided];

    /// The operations that the others get first, so that an easy problem does not pay for setting
    /// up a costly method.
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
    fn start<'a>(self, problem: &mut Problem<'a>) -> Option<Engine<'a>> {
        match self {
            Self::Wavefront => Wavefront::start(problem),
            Self::CoreGuided => Some(CoreGuided::start(problem)),
            Self::RegionBound => RegionBound::start(problem),
            Self::Exchange => Some(exchange::start()),
            Self::Enumeration => enumeration::start(problem),
        }
    }
}

struct Entry<'a> {
    method: Method,
    engine: Option<Engine<'a>>,
    ops: u64,
    /// Its delay plus its weighted operations. The method with the least has the next turn.
    virtual_time: u64,
}

pub(super) struct Portfolio<'a> {
    pub problem: Problem<'a>,
    entries: Vec<Entry<'a>>,
    last_successful: Method,
}

impl<'a> Portfolio<'a> {
    pub fn new(problem: Problem<'a>, methods: &[Method]) -> Self {
        let entry = |&method: &Method| Entry {
            method,
            engine: None,
            ops: 0,
            virtual_time: method.delay(&problem),
        };
        Self {
            entries: methods.iter().map(entry).collect(),
            last_successful: Method::Wavefront,
            problem,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.problem.gap() == 0 || self.entries.is_empty()
    }

    pub fn take_turn(&mut self) {
        let Some(place) = self
            .entries
            .iter()
            .position_min_by_key(|it| it.virtual_time)
        else {
            return;
        };
        let (next, problem) = (&mut self.entries[place], &mut self.problem);
        let (ops_before, gap_before) = (problem.ops(), problem.gap());
        if next.engine.is_none() {
            next.engine = next.method.start(problem);
        }
        problem.start_turn(SHORTEST_TURN + next.ops / TURN_GROWTH_DIVISOR);
        let has_more = next.engine.as_mut().is_some_and(|engine| engine(problem));

        if problem.gap() < gap_before {
            self.last_successful = next.method;
        }
        let ops = problem.ops() - ops_before;
        let is_favoured = next.method == self.last_successful;
        next.ops += ops;
        next.virtual_time += ops * if is_favoured { 1 } else { SUCCESS_WEIGHT };
        if problem.gap() == 0 {
            self.entries.clear();
        } else if !has_more {
            self.entries.remove(place);
        }
    }
}
