//! The reduction to `minimum`: an exact search that can be stopped at any moment.
//!
//! Leaders that need no choice are fixed, and the rest of the network falls into connected parts.
//! On each part a [`Portfolio`] of methods closes the gap between the best set and a proven lower
//! bound. Turns are shared out by counted work, so the clock only decides when to give up.

mod core_guided;
mod enumeration;
mod exchange;
mod forts;
mod portfolio;
mod problem;
mod region_bound;
mod regions;
mod split;
mod subnetwork;
#[cfg(test)]
mod tests;
mod time_limit;
mod unavoidable;
mod wavefront;

use std::collections::VecDeque;

use super::exchange::swap_in_preferred;
use super::search::Search;
use super::{Observer, Stage};
use crate::network::RobotIndex;
use portfolio::{Limits, Method, Portfolio};
use split::Split;
use time_limit::TimeLimit;

/// The parts share [`Limits::memory`], but each gets at least this many bytes a robot.
const MEMORY_PER_ROBOT: usize = 8 << 10;

/// Returns the smallest set found before the deadline, which is minimal and no larger than the
/// minimal set `best`. Neither lists the robots that must lead. Raises `search.lower_bound`.
///
/// The problem is NP-hard, and the time exponential at worst. Where the roles put the guarantee
/// out of reach there is no minimum, and `best` comes back at once.
pub(super) fn search_minimum(search: &mut Search, best: Vec<RobotIndex>) -> Vec<RobotIndex> {
    if search.out_of_reach.is_some() || search.meets_bound(best.len()) {
        return best;
    }
    let stop = TimeLimit::new(search.deadline, search.observer);
    let found = search_by_parts(search, &best, &Method::ALL, Limits::DEFAULT, &stop);
    let smaller = found.filter(|found| found.len() < best.len());
    if !search.meets_bound(smaller.as_ref().unwrap_or(&best).len()) {
        search.interrupted |= stop.was_interrupted();
    }
    smaller.map_or(best, |smaller| swap_in_preferred(search, smaller))
}

/// A minimal set that is no larger than `best`. None if `stop` was true before the search began.
fn search_by_parts(
    search: &mut Search,
    best: &[RobotIndex],
    methods: &[Method],
    limits: Limits,
    stop: &dyn Observer,
) -> Option<Vec<RobotIndex>> {
    if stop.should_stop() {
        return None;
    }
    let fewest = search.criterion.fewest_conceivable(&|| stop.should_stop());
    search.lower_bound = search.lower_bound.max(fewest);
    if stop.should_stop() {
        return None;
    }
    let Split { mut settled, parts } = Split::new(search, best);
    let robots: usize = parts.iter().map(|(part, _)| part.robot_count()).sum();
    let mut portfolios = Vec::new();
    for (part, leaders) in &parts {
        // What could be computed for the whole network can be for a part.
        let problem = part.problem(search.guarantee, leaders, stop).ok()?;
        if stop.should_stop() {
            return None;
        }
        let memory = part.robot_count() * MEMORY_PER_ROBOT.max(limits.memory / robots);
        portfolios.push(Portfolio::new(
            problem,
            methods,
            Limits { memory, ..limits },
        ));
    }
    take_turns(search, settled.len(), &mut portfolios, stop);
    for ((part, _), portfolio) in parts.iter().zip(&portfolios) {
        let best = portfolio.problem.best().iter();
        settled.extend(best.map(|&robot| part.original(robot)));
    }
    Some(settled)
}

/// Gives each open part a turn, round after round, and reports the totals to `search`.
fn take_turns(
    search: &mut Search,
    settled: usize,
    portfolios: &mut [Portfolio],
    stop: &dyn Observer,
) {
    let mut leaders = search.required.len() + settled;
    let mut bound = leaders;
    for Portfolio { problem, .. } in portfolios.iter() {
        leaders += problem.best().len();
        bound += problem.lower_bound();
    }
    let mut queue = VecDeque::from_iter(portfolios.iter_mut().filter(|part| !part.is_finished()));
    loop {
        search.lower_bound = search.lower_bound.max(bound);
        search.report(Stage::Minimum, leaders);
        let is_over = search.lower_bound == leaders || stop.should_stop();
        let Some(portfolio) = queue.pop_front().filter(|_| !is_over) else {
            return;
        };
        leaders -= portfolio.problem.best().len();
        bound -= portfolio.problem.lower_bound();
        portfolio.take_turn();
        leaders += portfolio.problem.best().len();
        bound += portfolio.problem.lower_bound();
        if !portfolio.is_finished() {
            queue.push_back(portfolio);
        }
    }
}
