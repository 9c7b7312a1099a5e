//! Keeping a plan while the fleet moves. Both functions start from the plan in force and keep no
//! state, so a restarted selector goes on where the last one stopped.

use super::Plan;
use super::anneal::{Annealer, Schedule};
use super::costs::{Costs, LINK, preference_prices};
use super::draft::Draft;
use super::graph::{ChainLinks, Graph, NOBODY, Robot};
use super::offline::cover;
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

/// What a change costs, beside [`LINK`] for each link that ends up ignored.
#[derive(Clone, Copy)]
struct Switching {
    /// For a link that is taken up or dropped. Less than [`LINK`], or no link would be taken up.
    link: i64,
    /// For a robot that starts or stops leading.
    role: i64,
}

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
    let switching = Switching {
        link: 20 * LINK / 100,
        role: 300 * LINK / 100,
    };
    let max_leaders = request.max_leaders;
    let graph = Graph::new(request.network, request.fixed, ChainLinks::Sufficient);
    let present = in_force(&graph, request);
    let is_proven = present.is_proven(&graph);
    if is_proven && present.ignored_count() == 0 && present.leaders.len() <= max_leaders {
        return None;
    }
    let costs = switching.costs(&graph, max_leaders, &present);
    let work = graph.robot_count() as u64 * 10_000;
    let schedule = Schedule {
        work,
        hot: 70 * LINK / 100,
        cold: 20 * LINK / 100,
    };
    let cool = |start| {
        let mut annealer = Annealer::new(&costs, max_leaders, &start, seed, observer);
        annealer.cool(schedule);
        annealer
    };
    let mut annealer = cool(present.order(&graph));
    if let (leaderless, excess, _) = annealer.best_score()
        && leaderless + excess > 0
    {
        let best = annealer.best()[0].order();
        let fewer = cover(&graph, max_leaders, &best, (work / 2, seed), observer);
        if fewer != best {
            annealer = cool(fewer);
        }
    }
    let draft = polished(&graph, max_leaders, &annealer, observer);

    let rank = |draft: &Draft, is_proven: bool| {
        let cost = switching.total(&present, draft);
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

/// Starts a chain wherever forcing stops on `broken`, and searches briefly around those robots.
fn splice(
    graph: &Graph,
    max_leaders: usize,
    present: &Draft,
    broken: &Draft,
    observer: &dyn Observer,
) -> Draft {
    let switching = Switching {
        link: 40 * LINK / 100,
        role: 800 * LINK / 100,
    };
    let start = broken.order(graph);
    let firsts = start.iter().filter(|&&(_, previous)| previous == NOBODY);
    let newcomers: Vec<_> = firsts
        .map(|&(robot, _)| RobotIndex::new(robot as usize))
        .filter(|robot| present.leaders.binary_search(robot).is_err())
        .collect();
    let near = nearest(graph.network, &newcomers, 24 * newcomers.len());
    let costs = switching.costs(graph, max_leaders, present);
    let mut annealer = Annealer::new(&costs, max_leaders, &start, 0, observer);
    if !near.is_empty() {
        annealer = annealer.with_focus(near.iter().map(|robot| robot.get() as Robot).collect());
    }
    let schedule = Schedule {
        work: 20_000,
        hot: LINK,
        cold: 30 * LINK / 100,
    };
    annealer.cool(schedule);
    polished(graph, max_leaders, &annealer, observer)
}

fn polished(graph: &Graph, budget: usize, annealer: &Annealer, observer: &dyn Observer) -> Draft {
    let mut draft = Draft::from_chains(graph, &annealer.best()[0]);
    draft.drop_leaders(graph, budget, observer);
    draft.restore_links(graph, observer);
    draft
}

impl Switching {
    /// Prices that differ from [`Self::total`] by a constant, and by the preferences.
    fn costs(self, graph: &Graph, max_leaders: usize, present: &Draft) -> Costs {
        let preferences = preference_prices(graph, max_leaders);
        let ignoring = |edge: usize| match present.used[edge] {
            true => LINK + self.link,
            false => LINK - self.link,
        };
        let leading = |robot: RobotIndex| match present.leaders.binary_search(&robot) {
            Ok(_) => preferences[robot.get()] - self.role,
            Err(_) => preferences[robot.get()] + self.role,
        };
        Costs::new(graph, ignoring, leading)
    }

    /// The cost of changing from `present` to `next`, and of the links that `next` ignores.
    fn total(self, present: &Draft, next: &Draft) -> i64 {
        let links = present.used.iter().zip(&next.used);
        let links = links.filter(|(before, after)| before != after).count();
        let stays = |robot: &&RobotIndex| next.leaders.binary_search(robot).is_ok();
        let staying = present.leaders.iter().filter(stays).count();
        let roles = present.leaders.len() + next.leaders.len() - 2 * staying;
        LINK * next.ignored_count() as i64 + self.link * links as i64 + self.role * roles as i64
    }
}
