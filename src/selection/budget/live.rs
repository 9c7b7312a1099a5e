//! Keeping a plan while the fleet moves. Both functions start from the plan in force and keep no
//! state, so a restarted selector goes on where the last one stopped.

use super::Plan;
use super::anneal::{Annealer, Schedule};
use super::chains::Chains;
use super::costs::{Costs, LINK};
use super::draft::Draft;
use super::graph::{ChainLinks, Graph};
use super::offline::{THOROUGH, fewest_chains};
use super::random::Random;
use super::switching::{IMPROVING, REPAIRING};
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
    work: 1700,
    stages: 4,
    hot: LINK * 6 / 10,
    cold: LINK / 5,
    penalty: 8 * LINK,
};
const LOCAL_ROBOTS: usize = 18;
/// The local coolings of a splice: always the first number, and up to the second while it still
/// needs a new leader.
const SPLICE_ATTEMPTS: (usize, usize) = (11, 32);

/// In the background, a local cooling can take longer.
const SAVING_LINKS: Schedule = Schedule {
    work: 6000,
    hot: LINK * 7 / 10,
    ..LOCAL
};
/// For each robot, in a search of the whole fleet.
const BACKGROUND_WORK: u64 = 5000;

/// Makes the plan in force hold again, quickly and with few changes.
///
/// If it still holds, only the links that can be used for free are added. Otherwise chains are
/// spliced near the break. The result may exceed the budget: [`improve`] sees to that.
pub fn repair(request: &Request, observer: &dyn Observer) -> Plan {
    let graph = Graph::new(request.network, request.fixed, ChainLinks::Sufficient);
    let present = in_force(&graph, request);
    let mut draft = present.clone();
    let mut holds = draft.is_proven(&graph);
    if holds {
        draft.restore_links(&graph, observer);
    }
    // A link that is used in one direction only is new, or its robots are between two plans.
    if draft.ignore_both_ways(&graph) {
        holds = draft.is_proven(&graph);
        if holds {
            draft.restore_links(&graph, observer);
        }
    }
    if !holds {
        draft = splice(&graph, request.max_leaders, &present, &draft, observer);
    }
    draft.into_plan(&graph, request.max_leaders, observer.should_stop())
}

/// Searches the whole fleet for a better plan, and returns one only if it is nearer the budget, or
/// saves enough links to pay for the links and roles that it switches.
///
/// Each `seed` gives another search, so calling it again with the next one can find more.
pub fn improve(request: &Request, seed: u64, observer: &dyn Observer) -> Option<Plan> {
    let max_leaders = request.max_leaders;
    let graph = Graph::new(request.network, request.fixed, ChainLinks::Sufficient);
    let present = in_force(&graph, request);
    let is_proven = present.is_proven(&graph);
    if is_proven && present.ignored_count() == 0 && present.leaders.len() <= max_leaders {
        return None;
    }
    let costs = IMPROVING.costs(&graph, max_leaders, &present);
    let chains = search(&graph, max_leaders, &costs, &present, seed, observer);
    let draft = polished(&graph, max_leaders, &chains, observer);

    let rank = |draft: &Draft, is_proven: bool| {
        let cost = IMPROVING.total(&present, draft);
        (!is_proven, draft.excess(&graph, max_leaders), cost)
    };
    // Links that are free to take up are no merit of the new plan.
    let mut kept = present.clone();
    if is_proven {
        kept.restore_links(&graph, observer);
    }
    let is_better = draft.is_proven(&graph) && rank(&draft, true) < rank(&kept, is_proven);
    (is_better && !observer.should_stop()).then(|| draft.into_plan(&graph, max_leaders, false))
}

/// The plan in force, as far as the roles and the fixed robots allow it.
fn in_force(graph: &Graph, request: &Request) -> Draft {
    let network = graph.network;
    let kept = request.leaders.iter().copied();
    let kept = kept.filter(|&robot| network.may_lead(robot));
    let required = network.indices().filter(|&robot| network.must_lead(robot));
    let mut draft = Draft::with_all_links(graph, kept.chain(required).collect());
    draft.leaders.dedup();
    for &(speaker, listener) in request.ignored {
        if let Some(edge) = graph.find(speaker, listener) {
            draft.used[edge] = graph.edges[edge].is_fixed;
        }
    }
    draft
}

/// Starts a chain wherever forcing stops on `broken`, and tries to join those chains to the others.
/// A handover costs more than a wait, so the attempts grow wider and longer while one is needed.
fn splice(
    graph: &Graph,
    max_leaders: usize,
    present: &Draft,
    broken: &Draft,
    observer: &dyn Observer,
) -> Draft {
    let start = broken.order(graph);
    let costs = REPAIRING.costs(graph, max_leaders, present);
    let mut annealer = Annealer::new(&costs, max_leaders, &start, 0, observer);
    let is_new = |robot: &RobotIndex| present.leaders.binary_search(robot).is_err();
    let breaks: Vec<_> = annealer.best().firsts().filter(is_new).collect();
    for attempt in 1..=SPLICE_ATTEMPTS.1 {
        let harder = attempt.saturating_sub(SPLICE_ATTEMPTS.0);
        if harder > 0 && !annealer.best().firsts().any(|robot| is_new(&robot)) {
            break;
        }
        let robots = (LOCAL_ROBOTS + harder) * breaks.len();
        annealer.focus_on(&nearest(graph.network, &breaks, robots));
        let schedule = Schedule {
            work: LOCAL.work + harder as u64 * 400,
            penalty: LOCAL.penalty + harder as i64 * 3 * LINK,
            hot: LOCAL.hot + harder as i64 * 4 * LINK / 100,
            ..LOCAL
        };
        annealer.cool(start.clone(), schedule);
    }
    polished(graph, max_leaders, annealer.best(), observer)
}

/// Gets within the budget by a search of the whole fleet, and then saves links place by place.
fn search(
    graph: &Graph,
    max_leaders: usize,
    costs: &Costs,
    present: &Draft,
    seed: u64,
    observer: &dyn Observer,
) -> Chains {
    let robots = graph.robot_count();
    let mut annealer = Annealer::new(costs, max_leaders, &present.order(graph), seed, observer);
    let fits = |annealer: &Annealer| matches!(annealer.best_score(), (0, 0, _));
    let work = robots as u64 * BACKGROUND_WORK;
    if !fits(&annealer) {
        let schedule = Schedule {
            work,
            hot: LOCAL.hot,
            ..THOROUGH
        };
        annealer.cool(annealer.best().order(), schedule);
    }
    if !fits(&annealer) {
        let start = annealer.best().order();
        let fewer = fewest_chains(graph, max_leaders, &start, work, seed, observer).order();
        annealer = Annealer::new(costs, max_leaders, &fewer, seed, observer);
        annealer.cool(fewer, Schedule { work, ..THOROUGH });
    }
    let mut random = Random::new(seed);
    for _ in (0..robots.div_ceil(2)).take_while(|_| !observer.should_stop()) {
        let centre = RobotIndex::new(random.below(robots as u32) as usize);
        annealer.focus_on(&nearest(graph.network, &[centre], LOCAL_ROBOTS));
        annealer.cool(annealer.best().order(), SAVING_LINKS);
    }
    annealer.best().clone()
}

fn polished(graph: &Graph, budget: usize, chains: &Chains, observer: &dyn Observer) -> Draft {
    let mut draft = Draft::from_chains(graph, chains);
    draft.drop_leaders(graph, budget, observer);
    draft.restore_links(graph, observer);
    draft
}
