//! Forts: sets of candidates of which at least one has to lead.
//!
//! More leaders never break a guarantee. So if a set fails, one of the candidates outside it has to
//! lead: they are a fort. A set meets the guarantee exactly when it has a robot of every fort
//! (Brimkov, Fast and Hicks, arXiv:1704.02065). The smaller a fort, the more sets it rules out.

use rand::{Rng, seq::IndexedRandom};

use super::Problem;
use crate::analysis::nearest;
use crate::network::RobotIndex;

/// The operations charged for each robot and link, for putting the robots in order.
const ORDERING_OPS: u64 = 4;

/// A fort that has none of the criterion's present leaders, which must fail the guarantee.
///
/// It is minimal, unless shrinking it took more than `ops` or the time is up.
pub(super) fn small_fort(problem: &mut Problem, ops: u64, rng: &mut impl Rng) -> Vec<RobotIndex> {
    let mut fort = candidates_farthest_first(problem, rng);
    let ops_limit = problem.ops().saturating_add(ops);
    // `progress` is much cheaper than `holds`, and tells as much unless only the margin fails.
    let lacks_progress = problem.search.criterion.progress() < problem.full_progress;
    let checkpoint = problem.search.criterion.checkpoint();
    fort.retain(|&robot| {
        if !problem.search.criterion.is_wanted(robot) {
            return false;
        }
        if problem.ops() > ops_limit || problem.search.should_stop() {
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

/// The candidates that could still help, roughly from far to near as seen from a random one.
/// Removing the far ones first leaves a compact fort.
fn candidates_farthest_first(problem: &mut Problem, rng: &mut impl Rng) -> Vec<RobotIndex> {
    let network = problem.network();
    problem.charge(ORDERING_OPS * (network.robot_count() + network.link_count()) as u64);
    let mut wanted = Vec::from_iter(problem.candidates());
    wanted.retain(|&robot| problem.search.criterion.is_wanted(robot));

    let mut distances = vec![usize::MAX; network.robot_count()];
    let centre = wanted.choose(rng).copied();
    for (robot, place) in nearest(network, centre.as_slice(), usize::MAX)
        .iter()
        .zip(0..)
    {
        distances[robot.get()] = place * rng.random_range(8..24_usize);
    }
    wanted.sort_by_key(|robot| std::cmp::Reverse(distances[robot.get()]));
    wanted
}
