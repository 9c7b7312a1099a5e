//! A local search for fewer leaders: take out a few at random, refill greedily, and prune.
//!
//! The seed is fixed, so the result depends on the network alone.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::prune::{prune, revise};
use super::{Search, Stage};
use crate::analysis::nearest;
use crate::network::{Network, RobotIndex};

/// Leaders that are exchanged together while all others stay.
const GROUP_SIZE: usize = 48;
/// Robots around a group from which replacements are drawn.
const NEIGHBOURHOOD: usize = 400;
/// The most leaders that one trial takes out.
const MAX_REMOVED: usize = 3;
/// The search ends at the first of these three limits.
const TRIALS_PER_LEADER: usize = 40;
pub(super) const OPS_PER_LEADER: u64 = 200_000;
const MAX_OPS: u64 = 100_000_000;

/// Shrinks `leaders`, which meet the criterion, group by group. The result may not be minimal.
pub(super) fn exchange(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    if search.is_out_of_time() {
        return leaders.to_vec();
    }
    let ops_per_leader = OPS_PER_LEADER.min(MAX_OPS / leaders.len().max(1) as u64);
    let mut random = Pcg64Mcg::seed_from_u64(0);
    // In a large network one trial can cost the shares of many groups. Those groups are skipped.
    let mut overspent = 0;
    revise(search, leaders, GROUP_SIZE, &mut |search, group| {
        let share = ops_per_leader * group.len() as u64;
        let start = search.criterion.work();
        let best = match share.checked_sub(overspent) {
            Some(ops) if !search.is_out_of_time() => shrink(search, group, ops, &mut random),
            _ => group.to_vec(),
        };
        overspent = (overspent + search.criterion.work() - start).saturating_sub(share);
        best
    })
}

/// Returns fewer leaders that can replace `group`, or else `group` itself. It also accepts sets of
/// equal size on the way, since a smaller one is often a few such changes away.
pub(super) fn shrink(
    search: &mut Search,
    group: &[RobotIndex],
    ops: u64,
    random: &mut Pcg64Mcg,
) -> Vec<RobotIndex> {
    let mut pool = replacements_near(search.network, group);
    pool.retain(|&robot| search.criterion.is_wanted(robot));
    let ops_limit = search.criterion.work() + ops;
    let (mut best, mut current) = (group.to_vec(), group.to_vec());
    for _ in 0..TRIALS_PER_LEADER * group.len() {
        search.report(Stage::Reduce, search.criterion.depth() + best.len());
        let cannot_shrink = best.len() == 1 || search.meets_bound(best.len());
        let is_spent = search.criterion.work() > ops_limit || search.is_out_of_time();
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
        let trial = prune(search, &[kept, &newcomers].concat());
        if trial.len() < best.len() {
            best.clone_from(&trial);
        }
        if trial.len() <= current.len() {
            current = trial;
        }
    }
    best
}

/// Greedily meets the criterion again, with at most one leader more than were `removed`, and not
/// starting with one of those.
fn refill(
    Search { criterion, .. }: &mut Search,
    pool: &[RobotIndex],
    removed: &[RobotIndex],
) -> Option<Vec<RobotIndex>> {
    let mut newcomers = Vec::new();
    while !criterion.holds() {
        if newcomers.len() > removed.len() {
            return None;
        }
        let barred = if newcomers.is_empty() { removed } else { &[] };
        let mut wanted = pool.to_vec();
        wanted.retain(|&robot| criterion.is_wanted(robot) && !barred.contains(&robot));
        let best = *wanted.iter().max_by_key(|&&it| criterion.appeal(it))?;
        criterion.add(best);
        newcomers.push(best);
    }
    Some(newcomers)
}

pub(super) fn replacements_near(network: &Network, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut robots = nearest(network, leaders, NEIGHBOURHOOD);
    robots.retain(|&robot| network.may_lead(robot));
    robots
}
