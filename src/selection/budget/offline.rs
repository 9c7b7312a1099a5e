//! A plan from scratch.

use itertools::Itertools;

use super::anneal::{Annealer, Schedule, THOROUGH, fewest_chains};
use super::costs::preference_prices;
use super::settling::GroundedLaplacian;
use super::{Costs, Draft, LINK, Plan, Problem};
use crate::analysis::forces_whole_robots;
use crate::network::RobotIndex;
use crate::selection::{Progress, Stage};

/// A plan counts as faster only by this factor, so that rounding never decides between equals.
const CLEARLY_FASTER: f64 = 1.0 + 1e-6;

/// `leaders` are the result of an ordinary selection, with all links.
pub(super) fn plan_from(problem: &Problem, leaders: Vec<RobotIndex>) -> Plan {
    let ordinary = Draft::with_all_links(problem, leaders);
    if ordinary.leaders.len() <= problem.max_leaders && ordinary.is_proven(problem) {
        return ordinary.into_plan(problem);
    }
    let mut drafts = search(problem, &ordinary);
    if !problem.is_zero_forcing {
        // Forcing can stop on a chain with singular weights, so also search for chains without any.
        let cautious = problem.clone().with_chains_where(forces_whole_robots);
        drafts.extend(search(&cautious, &ordinary));
    }
    drafts.push(ordinary.clone());
    // Without a proof there is no reason to ignore a link.
    drafts.retain(|draft| draft.is_proven(problem));
    let best = choose(problem, drafts).unwrap_or(ordinary);
    best.into_plan(problem)
}

/// The best drafts of several independent coolings.
fn search(problem: &Problem, from: &Draft) -> Vec<Draft> {
    let robots = problem.robot_count() as u64;
    let show = |leaders| {
        problem.observer.progress(Progress {
            stage: Stage::Budget,
            leaders,
            lower_bound: problem.lower_bound(),
        });
    };
    show(from.leaders.len());
    let fewest = fewest_chains(problem, &from.order(problem), robots * THOROUGH.ops / 3, 0);
    let (start, budget) = (
        fewest.order(),
        fewest.totals().leaders.max(problem.max_leaders),
    );
    show(budget);
    let preferences = preference_prices(problem, budget);
    let costs = Costs::new(problem, |_| LINK, |robot| preferences[robot.get()]);

    // A small fleet gains from new starts. A large one needs all the time for one slow cooling.
    let rounds = (200 / robots.max(1)).clamp(1, 16);
    let ops = robots * THOROUGH.ops / rounds;
    let mut annealers = Vec::from_iter((0..rounds).map(|seed| {
        let mut annealer = Annealer::new(&costs, budget, &start, seed, problem.observer);
        annealer.cool(start.clone(), Schedule { ops, ..THOROUGH });
        annealer
    }));
    // With singular weights the score is only an estimate, so no chains are ruled out by it.
    if problem.is_zero_forcing {
        annealers = annealers.into_iter().min_set_by_key(Annealer::best_score);
    }
    let found = annealers.into_iter().flat_map(Annealer::into_ties);
    found.map(|it| Draft::from_chains(problem, &it)).collect()
}

/// Polishes the drafts, and takes the best: by the budget, the links ignored, the preferences, the
/// settling rate, and last the ids.
fn choose(problem: &Problem, drafts: Vec<Draft>) -> Option<Draft> {
    let polish = |draft: Draft| {
        let mut draft = draft.polished(problem);
        draft.drop_leaders(problem, 0);
        draft
    };
    let drafts = drafts.into_iter().map(polish).collect_vec();
    let reversed = drafts.iter().filter_map(|draft| draft.reversed(problem));
    let preferences = preference_prices(problem, problem.max_leaders);
    let mut drafts = (drafts.iter().cloned().chain(reversed.map(polish))).min_set_by_key(|draft| {
        let prices = draft.leaders.iter().map(|robot| preferences[robot.get()]);
        let excess = draft.excess(problem, problem.max_leaders);
        (excess, draft.ignored_count(), prices.sum::<i64>())
    });
    drafts.sort();
    drafts.dedup();

    let (mut fastest, mut rate) = (0, -1.0);
    for (place, Draft { leaders, used }) in drafts.iter().enumerate() {
        if drafts.len() > 1
            && !problem.observer.should_stop()
            && let Some(laplacian) = GroundedLaplacian::new(&problem.reduced(used), leaders)
            && laplacian.decays_faster_than(rate * CLEARLY_FASTER)
        {
            (fastest, rate) = (place, laplacian.least_eigenvalue());
        }
    }
    drafts.into_iter().nth(fastest)
}
