//! Forts: sets of candidates of which at least one has to lead.
//!
//! Every guarantee is monotone, so the candidates left out of a failing set are a fort, and a set
//! meets the guarantee exactly when it meets every fort (Brimkov, Fast and Hicks,
//! arXiv:1704.02065). The smaller a fort, the more it says.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::problem::Problem;
use crate::analysis::nearest;
use crate::network::RobotIndex;

/// Work for each robot and link in putting the robots in order.
const ORDERING_WORK: u64 = 4;

/// A fort that the criterion's present leaders, which must fail, do not meet.
///
/// It is minimal, unless shrinking it took more than `allowance` or the time is up.
pub(super) fn small_fort(
    problem: &mut Problem,
    allowance: u64,
    random: &mut impl Rng,
) -> Vec<RobotIndex> {
    let mut fort = wanted_farthest_first(problem, random);
    let work_limit = problem.work().saturating_add(allowance);
    // Progress is cheap to ask for. Only the margin of `nominal` can fail without showing in it.
    let lacks_progress = problem.search.criterion.progress() < problem.full_progress;
    let checkpoint = problem.search.criterion.checkpoint();
    fort.retain(|&robot| {
        if !problem.search.criterion.is_wanted(robot) {
            return false;
        }
        if problem.work() > work_limit || problem.search.should_stop() {
            return true;
        }
        let criterion = &mut problem.search.criterion;
        criterion.add(robot);
        let suffices =
            criterion.progress() >= problem.full_progress && (lacks_progress || criterion.holds());
        if suffices {
            criterion.undo();
        }
        suffices
    });
    problem.search.criterion.rollback(checkpoint);
    fort.sort_unstable();
    fort
}

/// The wanted candidates, roughly from far to near as seen from a random one. Removing the far
/// ones first leaves a compact fort.
fn wanted_farthest_first(problem: &mut Problem, random: &mut impl Rng) -> Vec<RobotIndex> {
    let network = problem.network();
    problem.charge(ORDERING_WORK * (network.robot_count() + network.link_count()) as u64);
    let is_wanted = |&robot: &RobotIndex| {
        problem.is_candidate(robot) && problem.search.criterion.is_wanted(robot)
    };
    let mut wanted: Vec<_> = network.indices().filter(is_wanted).collect();

    let mut distances = vec![usize::MAX; network.robot_count()];
    let centre = Vec::from_iter(wanted.choose(random).copied());
    for (place, robot) in nearest(network, &centre, usize::MAX).iter().enumerate() {
        distances[robot.get()] = place * random.random_range(8..24);
    }
    wanted.sort_by_key(|robot| std::cmp::Reverse(distances[robot.get()]));
    wanted
}
