//! Zero forcing in clauses: who forces whom, in an order without cycles.
//!
//! Each robot has two events: it is marked, and it acts. It acts after it is marked, and so are all
//! its listeners but at most one, which it forces. Every robot leads or is forced.
//!
//! Cycles are ruled out by eliminating the events one at a time, and making the order transitive
//! across each. On a network of low treewidth that takes few clauses, and they stand for
//! exponentially many forts. Where it would take too many, the rest is left out: the clauses then
//! allow too much, never too little, and forts fill the gap.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use batsat::Lit;

use super::sat::Sat;
use crate::selection::{minimum::Problem, zero_forcing::Marking};

const MAX_CLAUSES: usize = 500_000;

/// `leads` has, by robot, the literal of each candidate. Adds nothing unless this is zero forcing.
pub(super) fn require_forcing_order(sat: &mut Sat, problem: &mut Problem, leads: &[Option<Lit>]) {
    let Some(marking) = Marking::new(&mut problem.search) else {
        return;
    };
    let robots = problem.network().indices();
    let squares = robots.clone().map(|it| marking.listeners(it).len().pow(2));
    if squares.sum::<usize>() > 2 * MAX_CLAUSES {
        return;
    }
    let mut order = Order(vec![BTreeMap::new(); 2 * leads.len()]);
    let mut causes = Vec::from_iter(leads.iter().map(|&leads| Vec::from_iter(leads)));
    for (robot, acts) in robots.clone().zip(leads.len()..) {
        let listeners = marking.listeners(robot);
        if !marking.is_marked(robot) && !listeners.is_empty() {
            let waits_for_itself = order.before(robot.get(), acts, sat);
            sat.require_any([waits_for_itself]);
        }
        let mut forces: Vec<Lit> = Vec::new();
        for listener in listeners.iter().map(|listener| listener.get()) {
            let force = order.before(acts, listener, sat);
            for &other in &forces {
                sat.require_any([!force, !other]);
            }
            forces.push(force);
            causes[listener].push(force);
        }
    }
    for (_, causes) in robots.zip(causes).filter(|it| !marking.is_marked(it.0)) {
        sat.require_any(causes);
    }
    order.forbid_cycles(sat, problem);
}

/// By event: for each event that it is compared with, the literal for coming before that one.
struct Order(Vec<BTreeMap<usize, Lit>>);

impl Order {
    fn before(&mut self, first: usize, second: usize, sat: &mut Sat) -> Lit {
        let literal = *self.0[first]
            .entry(second)
            .or_insert_with(|| sat.variable());
        self.0[second].insert(first, !literal);
        literal
    }

    /// Always eliminates an event with the fewest neighbours.
    fn forbid_cycles(&mut self, sat: &mut Sat, problem: &Problem) {
        let by_degree = |(event, others): (usize, &BTreeMap<_, _>)| Reverse((others.len(), event));
        let mut queue: BinaryHeap<_> = self.0.iter().enumerate().map(by_degree).collect();
        let mut clauses = 0;
        while let Some(Reverse((degree, event))) = queue.pop() {
            if degree == 0 || degree != self.0[event].len() {
                continue;
            }
            clauses += degree * degree;
            let is_too_large = degree > problem.limits.max_neighbours || clauses > MAX_CLAUSES;
            if is_too_large || problem.search.observer.should_stop() {
                return;
            }
            for neighbour in self.eliminate(event, sat) {
                queue.push(by_degree((neighbour, &self.0[neighbour])));
            }
        }
    }

    /// Forbids both cycles through `event` and each pair of its neighbours, and returns those.
    fn eliminate(&mut self, event: usize, sat: &mut Sat) -> Vec<usize> {
        let neighbours = std::mem::take(&mut self.0[event]);
        for (&a, &event_before_a) in &neighbours {
            self.0[a].remove(&event);
            for (&b, &event_before_b) in neighbours.range(..a) {
                let a_before_b = self.before(a, b, sat);
                sat.require_any([event_before_a, !event_before_b, a_before_b]);
                sat.require_any([!event_before_a, event_before_b, !a_before_b]);
            }
        }
        neighbours.into_keys().collect()
    }
}
