//! A plan from scratch.

use super::anneal::{Annealer, Order, Schedule};
use super::costs::{Costs, LINK, preference_prices};
use super::draft::Draft;
use super::graph::{ChainLinks, Graph};
use super::settling::ScalarBlock;
use super::{Plan, bound};
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex};
use crate::selection::{Observer, Options, Progress, Reduce, Stage, select_observed};

/// A plan counts as faster only by this factor, so that rounding never decides between equals.
const CLEARLY_FASTER: f64 = 1.0 + 1e-6;

/// Chooses at most `max_leaders` leaders, and as few links to ignore as it can, so that
/// [`Guarantee::Strong`] holds on the links that remain.
///
/// The search is a heuristic: the plan is proven, but a plan that ignores fewer links may exist.
/// If it cannot meet the budget it returns the fewest leaders found. The result depends only on
/// the network and the budget, and the time is close to linear in the number of robots.
pub fn plan(network: &Network, max_leaders: usize) -> Plan {
    plan_observed(network, max_leaders, &Options::default(), &())
}

/// Like [`plan`], for a caller that shows progress or may want to stop early.
///
/// `options` govern the ordinary selection that is tried first, with all links. Its guarantee is
/// always [`Guarantee::Strong`], and its set is at least minimal.
pub fn plan_observed(
    network: &Network,
    max_leaders: usize,
    options: &Options,
    observer: &dyn Observer,
) -> Plan {
    let leaders = leaders_with_all_links(network, options, observer);
    plan_from(network, max_leaders, leaders, observer)
}

pub(super) fn leaders_with_all_links(
    network: &Network,
    options: &Options,
    observer: &dyn Observer,
) -> Vec<RobotIndex> {
    let mut options = options.with_guarantee(Guarantee::Strong);
    if options.reduce == Reduce::None {
        options.reduce = Reduce::Minimal;
    }
    // Only `nominal` can fail to be computed.
    let selection = select_observed(network, &options, observer);
    selection.map_or_else(|_| Vec::new(), |selection| selection.robots())
}

/// Takes the result of [`leaders_with_all_links`].
pub(super) fn plan_from(
    network: &Network,
    max_leaders: usize,
    leaders: Vec<RobotIndex>,
    observer: &dyn Observer,
) -> Plan {
    let graph = Graph::new(network, &[], ChainLinks::Sufficient);
    let ordinary = Draft::with_all_links(&graph, leaders);
    if ordinary.leaders.len() <= max_leaders && ordinary.is_proven(&graph) {
        return ordinary.into_plan(&graph, max_leaders, observer.should_stop());
    }
    let mut drafts = search(&graph, max_leaders, &ordinary, observer);
    if !graph.is_zero_forcing {
        let cautious = Graph::new(network, &[], ChainLinks::Invertible);
        drafts.extend(search(&cautious, max_leaders, &ordinary, observer));
    }
    drafts.push(ordinary);
    let best = choose(&graph, max_leaders, drafts, observer);
    best.into_plan(&graph, max_leaders, observer.should_stop())
}

/// Chains that fit the budget, or else the fewest that were found.
pub(super) fn cover(
    graph: &Graph,
    max_leaders: usize,
    start: &Order,
    (work, seed): (u64, u64),
    observer: &dyn Observer,
) -> Order {
    let free = Costs::new(graph, |_| 0, |_| 0);
    let mut annealer = Annealer::new(&free, max_leaders, start, seed, observer);
    annealer.shorten(work, bound::fewest_leaders(graph));
    annealer.best()[0].order()
}

/// The best drafts of several independent coolings.
fn search(graph: &Graph, max_leaders: usize, from: &Draft, observer: &dyn Observer) -> Vec<Draft> {
    let robots = graph.robot_count() as u64;
    let work = robots * 100_000;
    let start = cover(
        graph,
        max_leaders,
        &from.order(graph),
        (work / 4, 0),
        observer,
    );
    let preferences = preference_prices(graph, max_leaders);
    let costs = Costs::new(graph, |_| LINK, |robot| preferences[robot.get()]);

    // A small fleet gains from fresh starts. A large one needs all the work for one slow cooling.
    let rounds = (200 / robots.max(1)).clamp(1, 16);
    let schedule = Schedule {
        work: work / rounds,
        hot: LINK,
        cold: 20 * LINK / 100,
    };
    let lower_bound = bound::fewest_leaders(graph);
    let mut found = Vec::new();
    for seed in 0..rounds {
        let mut annealer = Annealer::new(&costs, max_leaders, &start, seed, observer);
        observer.progress(Progress {
            stage: Stage::Budget,
            leaders: annealer.best()[0].totals().leaders,
            lower_bound,
        });
        annealer.cool(schedule);
        let score = annealer.best_score();
        found.extend(annealer.best().iter().map(|chains| (score, chains.clone())));
    }
    // With singular weights the score is only an estimate, so all of them stay in the race.
    let best = found.iter().map(|(score, _)| *score).min();
    found.retain(|(score, _)| Some(*score) == best || !graph.is_zero_forcing);
    let drafts = found.iter();
    drafts
        .map(|(_, chains)| Draft::from_chains(graph, chains))
        .collect()
}

/// Polishes the drafts, and takes the best: by the guarantee, the budget, the links ignored, the
/// preferences, the settling rate, and last the ids.
fn choose(graph: &Graph, max_leaders: usize, drafts: Vec<Draft>, observer: &dyn Observer) -> Draft {
    let polish = |mut draft: Draft| {
        draft.drop_leaders(graph, max_leaders, observer);
        draft.restore_links(graph, observer);
        draft.drop_leaders(graph, 0, observer);
        draft
    };
    let mut drafts: Vec<Draft> = drafts.into_iter().map(polish).collect();
    let reversed = drafts.iter().filter_map(|draft| draft.reversed(graph));
    drafts.extend(reversed.map(polish).collect::<Vec<_>>());

    let preferences = preference_prices(graph, max_leaders);
    let rank = |draft: &Draft| {
        let prices = draft.leaders.iter().map(|robot| preferences[robot.get()]);
        let is_proven = draft.is_proven(graph);
        // Without a proof there is no reason to ignore a link.
        let excess = draft.excess(graph, max_leaders) * usize::from(is_proven);
        (
            !is_proven,
            excess,
            draft.ignored_count(),
            prices.sum::<i64>(),
        )
    };
    let best = drafts.iter().map(rank).min();
    drafts.retain(|draft| Some(rank(draft)) == best);
    drafts.sort_by(|a, b| (&a.leaders, &a.used).cmp(&(&b.leaders, &b.used)));
    drafts.dedup();

    let (mut fastest, mut rate) = (0, -1.0);
    for (place, draft) in drafts.iter().enumerate() {
        if drafts.len() > 1
            && !observer.should_stop()
            && let Some(block) = ScalarBlock::new(&graph.reduced(&draft.used), &draft.leaders)
            && block.decays_faster_than(rate * CLEARLY_FASTER)
        {
            (fastest, rate) = (place, block.least_eigenvalue());
        }
    }
    drafts.swap_remove(fastest)
}
