//! Keeping a plan while the fleet moves. Both functions start from the plan in force and keep no
//! state, so a restarted selector goes on where the last one stopped.

use super::anneal::{Annealer, Schedule, THOROUGH, fewest_chains};
use super::switching::{IMPROVING, REPAIRING};
use super::{Draft, LINK, Plan, Problem, Random};
use crate::analysis::nearest;
use crate::network::{Network, RobotIndex};
use crate::selection::Observer;

/// The fleet as it is now.
#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    /// Every link that could be used.
    pub network: &'a Network,
    /// The budget.
    pub max_leaders: usize,
    /// By robot: it cannot be asked to ignore anything, so all its incoming links stay. The
    /// reverse of such a link may still be ignored.
    pub fixed: &'a [bool],
    /// The robots that lead now.
    pub leaders: &'a [RobotIndex],
    /// The `(speaker, listener)` links that are not in use now, new ones included.
    pub ignored: &'a [(RobotIndex, RobotIndex)],
}

/// A short cooling among the robots around one place. Many of these find a small change sooner than
/// one long cooling, which wanders away from the plan in force.
const LOCAL: Schedule = Schedule {
    ops: 1700,
    stages: 4,
    hot: LINK * 6 / 10,
    cold: LINK / 5,
    penalty: 8 * LINK,
};
const LOCAL_ROBOTS: usize = 18;
/// The local coolings that a splice always makes, and the most that it adds to avoid a new leader.
const SPLICE_ATTEMPTS: usize = 11;
const HARDER_ATTEMPTS: usize = 21;

/// In the background, a local cooling can take longer.
const SAVING_LINKS: Schedule = Schedule {
    ops: 6000,
    hot: LINK * 7 / 10,
    ..LOCAL
};
/// For each robot, in a cooling of the whole fleet.
const BACKGROUND_OPS: u64 = 5000;

/// Makes the plan in force hold again, quickly and with few changes.
///
/// If it still holds, only the links that can be used for free are added. Otherwise chains are
/// spliced near the break. The result may exceed the budget until [`improve`] finds a better plan.
pub fn repair(request: &Request, observer: &dyn Observer) -> Plan {
    let (problem, present) = &in_force(request, observer);
    let mut draft = present.clone();
    let holds = |draft: &mut Draft| {
        let is_proven = draft.is_proven(problem);
        if is_proven {
            draft.restore_links(problem);
        }
        is_proven
    };
    let mut is_proven = holds(&mut draft);
    // A link that is used in one direction only is new, or its robots are between two plans.
    if draft.ignore_both_ways(problem) {
        is_proven = holds(&mut draft);
    }
    if !is_proven {
        draft = splice(problem, present, &draft);
    }
    draft.into_plan(problem)
}

/// Searches the whole fleet for a better plan, and returns one only if it is nearer the budget, or
/// saves enough links to pay for the links and roles that it switches.
///
/// Each `seed` gives another search, so calling it again with the next one can find more.
pub fn improve(request: &Request, seed: u64, observer: &dyn Observer) -> Option<Plan> {
    let (problem, present) = &in_force(request, observer);
    let is_proven = present.is_proven(problem);
    if is_proven && present.ignored_count() == 0 && present.leaders.len() <= problem.max_leaders {
        return None;
    }
    let draft = search(problem, present, seed);
    let rank = |draft: &Draft, is_proven: bool| {
        let cost = IMPROVING.total(present, draft);
        (!is_proven, draft.excess(problem, problem.max_leaders), cost)
    };
    // The plan in force may be able to restore links too, so compare with it after it has.
    let mut kept = present.clone();
    if is_proven {
        kept.restore_links(problem);
    }
    let is_better = draft.is_proven(problem) && rank(&draft, true) < rank(&kept, is_proven);
    let plan = (is_better && !observer.should_stop()).then(|| draft.into_plan(problem));
    plan.filter(|plan| !plan.interrupted)
}

/// The problem, and the plan in force as far as the roles and the fixed robots allow it.
fn in_force<'a>(request: &Request<'a>, observer: &'a dyn Observer) -> (Problem<'a>, Draft) {
    let network = request.network;
    let problem = Problem::new(network, request.max_leaders, request.fixed, observer);
    let mut leaders = request.leaders.to_vec();
    leaders.retain(|&robot| network.may_lead(robot));
    leaders.extend(network.indices().filter(|&robot| network.must_lead(robot)));
    let mut draft = Draft::with_all_links(&problem, leaders);
    draft.leaders.dedup();
    for &(speaker, listener) in request.ignored {
        if let Some(edge) = problem.find(speaker, listener) {
            draft.used[edge] = problem.edges[edge].is_fixed;
        }
    }
    (problem, draft)
}

/// Starts a chain wherever forcing stops on `broken`, and tries to join those chains to the others.
/// A new leader disturbs the fleet more than a late plan does, so while one is still needed the
/// attempts go on, each wider and longer than the last.
fn splice(problem: &Problem, present: &Draft, broken: &Draft) -> Draft {
    let (start, costs) = (broken.order(problem), REPAIRING.costs(problem, present));
    let mut annealer = Annealer::new(&costs, problem.max_leaders, &start, 0, problem.observer);
    let is_new = |robot: &RobotIndex| present.leaders.binary_search(robot).is_err();
    let breaks: Vec<_> = annealer.best().firsts().filter(is_new).collect();
    for harder in std::iter::repeat_n(0, SPLICE_ATTEMPTS).chain(1..=HARDER_ATTEMPTS) {
        if harder > 0 && !annealer.best().firsts().any(|robot| is_new(&robot)) {
            break;
        }
        let robots = (LOCAL_ROBOTS + harder) * breaks.len();
        annealer.focus_on(&nearest(problem.network, &breaks, robots));
        let schedule = Schedule {
            ops: LOCAL.ops + harder as u64 * 400,
            penalty: LOCAL.penalty + harder as i64 * 3 * LINK,
            hot: LOCAL.hot + harder as i64 * 4 * LINK / 100,
            ..LOCAL
        };
        annealer.cool(start.clone(), schedule);
    }
    Draft::from_chains(problem, annealer.best()).polished(problem)
}

/// Gets within the budget by a search of the whole fleet, and then saves links place by place.
fn search(problem: &Problem, present: &Draft, seed: u64) -> Draft {
    let (robots, costs) = (problem.robot_count(), IMPROVING.costs(problem, present));
    let from =
        |start: &_| Annealer::new(&costs, problem.max_leaders, start, seed, problem.observer);
    let fits = |annealer: &Annealer| matches!(annealer.best_score(), (0, 0, _));
    let (ops, hot) = (robots as u64 * BACKGROUND_OPS, LOCAL.hot);
    let whole = Schedule { ops, ..THOROUGH };
    let mut annealer = from(&present.order(problem));
    if !fits(&annealer) {
        annealer.cool(annealer.best().order(), Schedule { hot, ..whole });
    }
    if !fits(&annealer) {
        let fewer = fewest_chains(problem, &annealer.best().order(), ops, seed).order();
        annealer = from(&fewer);
        annealer.cool(fewer, whole);
    }
    let mut random = Random::new(seed);
    for _ in (0..robots.div_ceil(2)).take_while(|_| !problem.observer.should_stop()) {
        let centre = RobotIndex::new(random.below(robots as u32) as usize);
        annealer.focus_on(&nearest(problem.network, &[centre], LOCAL_ROBOTS));
        annealer.cool(annealer.best().order(), SAVING_LINKS);
    }
    Draft::from_chains(problem, annealer.best()).polished(problem)
}
