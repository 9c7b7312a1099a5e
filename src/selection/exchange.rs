//! The reduction to `minimal`: a local search for a smaller leader set.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::prune::{prune, revise};
use super::search::Search;
use super::zero_forcing::{
    Branches, ForcingGraph, fewest_listeners, greedy_deepest_first, lower_bound,
    prune_in_order_of_need,
};
use super::{Stage, in_demotion_order};
use crate::analysis::nearest;
use crate::network::RobotIndex;

/// Leaders that are exchanged together while all others stay.
const GROUP_SIZE: usize = 48;

/// Robots around a group from which replacements are drawn.
const NEIGHBOURHOOD: usize = 400;

/// The most leaders that one move takes out.
const MAX_REMOVED: usize = 3;

/// The search ends after this many moves or this much work for each leader, or this work in all.
const MOVES_PER_LEADER: usize = 40;
const WORK_PER_LEADER: u64 = 200_000;
const MAX_WORK: u64 = 100_000_000;

/// From this many leaders on, zero forcing uses the methods for large networks.
const MANY_LEADERS: usize = 1_000;

/// Returns a set from which no leader can be dropped, and which is no larger than `leaders`. Those
/// must meet the criterion, and come in the order chosen. Raises `search.lower_bound`.
///
/// The moves are random with a fixed seed, and limited by counted work: the result depends on the
/// network alone. It is usually a smallest set for tens of robots, but that is not guaranteed.
pub(super) fn reduce_to_minimal(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let greedy = large_forcing_graph(search, leaders)
        .map(|graph| greedy_deepest_first(search, &graph, leaders))
        .filter(|greedy| greedy.len() < leaders.len());
    let leaders = prune_least_preferred_first(search, greedy.unwrap_or_else(|| leaders.to_vec()));
    let mut exchanged = find_smaller(search, &leaders).unwrap_or_else(|| leaders.clone());
    if has_preferences(search) {
        exchanged = revise(search, &exchanged, 1, &mut swap_for_preferred);
    }
    // A newcomer in one group can make a leader of an earlier group redundant.
    if exchanged == leaders {
        leaders
    } else {
        prune_least_preferred_first(search, exchanged)
    }
}

/// Swaps leaders of a minimal set for more preferred robots nearby, and keeps it minimal. If the
/// observer stops that, `leaders` come back as they were.
pub(super) fn swap_in_preferred(search: &mut Search, leaders: Vec<RobotIndex>) -> Vec<RobotIndex> {
    if !has_preferences(search) {
        return leaders;
    }
    let swapped = revise(search, &leaders, 1, &mut swap_for_preferred);
    let swapped = prune(search, &swapped);
    if search.interrupted { leaders } else { swapped }
}

/// Drops redundant leaders, the least preferred first, and among equals the latest chosen. Returns
/// the rest, earliest first.
pub(super) fn prune_least_preferred_first(
    search: &mut Search,
    leaders: Vec<RobotIndex>,
) -> Vec<RobotIndex> {
    search.report(Stage::Reduce, search.criterion.depth() + leaders.len());
    if let Some(graph) = large_forcing_graph(search, &leaders) {
        return prune_in_order_of_need(search, &graph, &leaders);
    }
    let mut kept = prune(search, &in_demotion_order(search.network, leaders));
    kept.reverse();
    kept
}

fn large_forcing_graph(search: &mut Search, leaders: &[RobotIndex]) -> Option<ForcingGraph> {
    (leaders.len() >= MANY_LEADERS).then(|| ForcingGraph::new(search))?
}

/// Solves the tree-like branches exactly, and exchanges the other leaders. None unless that gives
/// fewer than `leaders`, so that a set which follows the rules for ties is kept where it can be.
fn find_smaller(search: &mut Search, leaders: &[RobotIndex]) -> Option<Vec<RobotIndex>> {
    let has_bounds = search.is_zero_forcing() && search.out_of_reach.is_none();
    if has_bounds {
        search.lower_bound = fewest_listeners(search.network).max(search.lower_bound);
    }
    if search.meets_bound(leaders.len()) || search.interrupted {
        return None;
    }
    let branches = Branches::cut(search, leaders);
    if has_bounds {
        search.lower_bound = lower_bound(search, branches.as_ref()).max(search.lower_bound);
    }
    let found = match branches {
        _ if search.meets_bound(leaders.len()) => return None,
        Some(branches) => search.with(&branches.tips, |search| {
            let others = prune_least_preferred_first(search, branches.trunk_leaders);
            [&branches.tips[..], &exchange(search, &others)].concat()
        }),
        None => exchange(search, leaders),
    };
    (found.len() < leaders.len()).then_some(found)
}

fn exchange(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    if search.is_out_of_time() {
        return leaders.to_vec();
    }
    let work_per_leader = WORK_PER_LEADER.min(MAX_WORK / leaders.len().max(1) as u64);
    let mut random = Pcg64Mcg::seed_from_u64(0);
    // In a large network one move can cost many groups' work. The next groups then go without.
    let mut overspent = 0;
    revise(search, leaders, GROUP_SIZE, &mut |search, group| {
        let (share, start) = (
            work_per_leader * group.len() as u64,
            search.criterion.work(),
        );
        let best = match share.checked_sub(overspent) {
            Some(work) if !search.is_out_of_time() => shrink(search, group, work, &mut random),
            _ => group.to_vec(),
        };
        overspent = (overspent + search.criterion.work() - start).saturating_sub(share);
        best
    })
}

/// Walks among sets of equal size, since a smaller one is often a few such moves away. Returns
/// `group` itself unless one is found.
pub(super) fn shrink(
    search: &mut Search,
    group: &[RobotIndex],
    work: u64,
    random: &mut Pcg64Mcg,
) -> Vec<RobotIndex> {
    let mut pool = replacements_near(search, group);
    let work_limit = search.criterion.work() + work;
    let (mut best, mut current) = (group.to_vec(), group.to_vec());
    for _ in 0..MOVES_PER_LEADER * group.len() {
        search.report(Stage::Reduce, search.criterion.depth() + best.len());
        let cannot_shrink = best.len() == 1 || search.meets_bound(best.len());
        let is_spent = search.criterion.work() > work_limit || search.is_out_of_time();
        if cannot_shrink || is_spent || search.should_stop() {
            break;
        }
        current.shuffle(random);
        pool.shuffle(random);
        let removed = random.random_range(1..=MAX_REMOVED.min(current.len()));
        let (removed, kept) = current.split_at(removed);
        let Some(newcomers) = search.with(kept, |search| refill(search, &pool, removed)) else {
            continue;
        };
        let moved = prune(search, &[kept, &newcomers].concat());
        if moved.len() < best.len() {
            best.clone_from(&moved);
        }
        if moved.len() <= current.len() {
            current = moved;
        }
    }
    best
}

/// Greedily meets the criterion again, with at most one leader more than were `removed`, and not
/// starting with one of those.
fn refill(
    search: &mut Search,
    pool: &[RobotIndex],
    removed: &[RobotIndex],
) -> Option<Vec<RobotIndex>> {
    let criterion = &mut search.criterion;
    let mut newcomers = Vec::new();
    while !criterion.holds() {
        if newcomers.len() > removed.len() {
            return None;
        }
        let mut wanted = pool.to_vec();
        wanted.retain(|&robot| criterion.is_wanted(robot));
        if newcomers.is_empty() {
            wanted.retain(|robot| !removed.contains(robot));
        }
        let best = wanted
            .into_iter()
            .max_by_key(|&robot| criterion.appeal(robot))?;
        criterion.add(best);
        newcomers.push(best);
    }
    Some(newcomers)
}

fn replacements_near(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut robots = nearest(search.network, leaders, NEIGHBOURHOOD);
    robots.retain(|&robot| search.network.may_lead(robot) && search.criterion.is_wanted(robot));
    robots
}

fn has_preferences(search: &Search) -> bool {
    let preference = |&robot: &RobotIndex| search.network.robot(robot).preference;
    let candidates = search.priority.candidates();
    candidates.first().map(preference) != candidates.last().map(preference)
}

/// The most preferred robot nearby that can stand in for the one leader of `alone`.
fn swap_for_preferred(search: &mut Search, alone: &[RobotIndex]) -> Vec<RobotIndex> {
    let network = search.network;
    let mut preferred = replacements_near(search, alone);
    preferred.retain(|&robot| network.robot(robot).preference > network.robot(alone[0]).preference);
    preferred.sort_unstable_by_key(|&robot| search.priority.in_tie(robot));
    let substitute = preferred
        .into_iter()
        .rfind(|&robot| search.holds_with(&[robot]));
    vec![substitute.unwrap_or(alone[0])]
}
