//! A plan from scratch.

use super::anneal::{Annealer, Schedule};
use super::chains::{Chains, Order};
use super::costs::{Costs, LINK, preference_prices};
use super::draft::Draft;
use super::graph::{ChainLinks, Graph};
use super::settling::ScalarBlock;
use super::{Plan, bound};
use crate::network::{Network, RobotIndex};
use crate::selection::{Observer, Progress, Stage};

/// A slow cooling of the whole fleet. Its work here is that for one robot.
pub(super) const THOROUGH: Schedule = Schedule {
    work: 60_000,
    stages: 32,
    hot: 75 * LINK / 100,
    cold: LINK / 5,
    penalty: 8 * LINK,
};

/// A plan counts as faster only by this factor, so that rounding never decides between equals.
const CLEARLY_FASTER: f64 = 1.0 + 1e-6;

/// `leaders` are the result of an ordinary selection, with all links.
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
    drafts.push(ordinary.clone());
    // Without a proof there is no reason to ignore a link.
    drafts.retain(|draft| draft.is_proven(&graph));
    let best = choose(&graph, max_leaders, drafts, observer).unwrap_or(ordinary);
    best.into_plan(&graph, max_leaders, observer.should_stop())
}

/// Chains that fit the budget, or else the fewest that were found.
pub(super) fn fewest_chains(
    graph: &Graph,
    max_leaders: usize,
    start: &Order,
    work: u64,
    seed: u64,
    observer: &dyn Observer,
) -> Chains {
    let free = Costs::new(graph, |_| 0, |_| 0);
    let enough = max_leaders.max(bound::fewest_leaders(graph));
    let mut annealer = Annealer::new(&free, enough, start, seed, observer);
    annealer.shorten(work);
    annealer.best().clone()
}

/// The best drafts of several independent coolings.
fn search(graph: &Graph, max_leaders: usize, from: &Draft, observer: &dyn Observer) -> Vec<Draft> {
    let robots = graph.robot_count() as u64;
    let work = robots * THOROUGH.work;
    let lower_bound = bound::fewest_leaders(graph);
    let show = |leaders| {
        observer.progress(Progress {
            stage: Stage::Budget,
            leaders,
            lower_bound,
        });
    };
    show(from.leaders.len());
    let fewest = fewest_chains(
        graph,
        max_leaders,
        &from.order(graph),
        work / 3,
        0,
        observer,
    );
    let (start, budget) = (fewest.order(), max_leaders.max(fewest.totals().leaders));
    show(budget);
    let preferences = preference_prices(graph, budget);
    let costs = Costs::new(graph, |_| LINK, |robot| preferences[robot.get()]);

    // A small fleet gains from new starts. A large one needs all the work for one slow cooling.
    let rounds = (200 / robots.max(1)).clamp(1, 16);
    let work = work / rounds;
    let mut found = Vec::new();
    for seed in 0..rounds {
        let mut annealer = Annealer::new(&costs, budget, &start, seed, observer);
        annealer.cool(start.clone(), Schedule { work, ..THOROUGH });
        let score = annealer.best_score();
        found.extend(
            annealer
                .into_ties()
                .into_iter()
                .map(|chains| (score, chains)),
        );
    }
    // With singular weights the score is only an estimate, so no chains are ruled out by it.
    let best = found.iter().map(|(score, _)| *score).min();
    found.retain(|(score, _)| Some(*score) == best || !graph.is_zero_forcing);
    let drafts = found.iter();
    drafts
        .map(|(_, chains)| Draft::from_chains(graph, chains))
        .collect()
}

/// Polishes the drafts, and takes the best: by the budget, the links ignored, the
/// preferences, the settling rate, and last the ids.
fn choose(
    graph: &Graph,
    max_leaders: usize,
    drafts: Vec<Draft>,
    observer: &dyn Observer,
) -> Option<Draft> {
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
        let excess = draft.excess(graph, max_leaders);
        (excess, draft.ignored_count(), prices.sum::<i64>())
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
    drafts.into_iter().nth(fastest)
}
