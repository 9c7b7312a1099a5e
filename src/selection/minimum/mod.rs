//! The reduction to `minimum`: an exact search that can be stopped at any moment.
//!
//! Leaders that need no choice are fixed, and the rest of the network falls into connected parts.
//! On each part a [`Portfolio`] of methods closes the gap between the best set and a proven lower
//! bound. Turns are measured in operations, so the clock only decides when to give up.

mod core_guided;
mod enumeration;
mod exchange;
mod forts;
mod parts;
mod portfolio;
mod problem;
mod region_bound;
mod regions;
#[cfg(test)]
mod tests;
mod wavefront;

use std::collections::VecDeque;

use super::minimal::swap_in_preferred;
use super::observer::TimeLimit;
use super::{Observer, Search, Stage};
use crate::network::RobotIndex;
use portfolio::{Engine, Method, Portfolio};
use problem::{Limits, Problem};

/// The parts share [`Limits::memory`], but each gets at least this many bytes a robot.
const MEMORY_PER_ROBOT: usize = 8 << 10;

/// Returns the smallest set found before the deadline, which is minimal and no larger than the
/// minimal set `best`. Neither lists the robots that must lead. Raises `search.lower_bound`.
///
/// The problem is NP-hard, and the time exponential at worst. Where the roles put the guarantee
/// out of reach there is no minimum, and `best` comes back at once.
pub(super) fn reduce(search: &mut Search, best: Vec<RobotIndex>) -> Vec<RobotIndex> {
    if search.out_of_reach.is_some() || search.meets_bound(best.len()) {
        return best;
    }
    let stop = TimeLimit::new(search.observer);
    stop.stop_at(search.deadline);
    let found = search_by_parts(search, &best, &Method::ALL, Limits::DEFAULT, &stop);
    let smaller = found.filter(|found| found.len() < best.len());
    if !search.meets_bound(smaller.as_ref().unwrap_or(&best).len()) {
        search.interrupted |= stop.is_cancelled();
    }
    smaller.map_or(best, |smaller| swap_in_preferred(search, smaller))
}

/// A minimal set that is no larger than `best`. None if it was stopped before the first turn.
fn search_by_parts(
    search: &mut Search,
    best: &[RobotIndex],
    methods: &[Method],
    limits: Limits,
    stop: &dyn Observer,
) -> Option<Vec<RobotIndex>> {
    let unless_stopped = || (!stop.should_stop()).then_some(());
    unless_stopped()?;
    let fewest = search.criterion.fewest_conceivable(&|| stop.should_stop());
    search.lower_bound = search.lower_bound.max(fewest);
    unless_stopped()?;
    let (mut fixed, parts) = parts::split(search, best);
    let robots: usize = parts.iter().map(|part| part.originals.len()).sum();
    let mut portfolios = Vec::new();
    for part in &parts {
        let memory = part.originals.len() * MEMORY_PER_ROBOT.max(limits.memory / robots);
        let problem = Problem::new(part, search.guarantee, Limits { memory, ..limits }, stop)?;
        unless_stopped()?;
        portfolios.push(Portfolio::new(problem, methods));
    }
    take_turns(search, fixed.len(), &mut portfolios, stop);
    for (part, Portfolio { problem, .. }) in parts.iter().zip(&portfolios) {
        fixed.extend(problem.best().iter().map(|it| part.originals[it.get()]));
    }
    Some(fixed)
}

/// Gives each unfinished part a turn, round after round, and reports the totals to `search`.
fn take_turns(search: &mut Search, fixed: usize, parts: &mut [Portfolio], stop: &dyn Observer) {
    let mut leaders = search.required.len() + fixed;
    let mut bound = leaders;
    for Portfolio { problem, .. } in parts.iter() {
        leaders += problem.best().len();
        bound += problem.lower_bound();
    }
    let mut queue = VecDeque::from_iter(parts.iter_mut().filter(|part| !part.is_finished()));
    loop {
        search.lower_bound = search.lower_bound.max(bound);
        search.report(Stage::Minimum, leaders);
        let is_over = search.lower_bound == leaders || stop.should_stop();
        let Some(part) = queue.pop_front().filter(|_| !is_over) else {
            return;
        };
        let (old_size, old_bound) = (part.problem.best().len(), part.problem.lower_bound());
        part.take_turn();
        leaders -= old_size - part.problem.best().len();
        bound += part.problem.lower_bound() - old_bound;
        queue.extend((!part.is_finished()).then_some(part));
    }
}
