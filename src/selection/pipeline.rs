//! The four steps, put together.

use std::collections::HashSet;
use std::time::Instant;

use super::exchange::{prune_least_preferred_first, reduce_to_minimal};
use super::gwls::greedy_gwls;
use super::minimum::search_minimum;
use super::pem::greedy_pem;
use super::prune::prune;
use super::reachability::{lead_sources, unavoidable_leaders};
use super::reduction_limit::ReductionLimit;
use super::repair::greedy_repair;
use super::sbm::greedy_sbm;
use super::search::Search;
use super::{Algorithm, Leader, Observer, Options, Reason, Reduce, Selection, auto};
use crate::analysis::{Guarantee, NotComputed, Proof, SourceComponent, source_components};
use crate::network::{Network, RobotIndex, Role};

/// Chooses leaders that meet the guarantee and respect the roles, or says why none do.
///
/// Short of the time limit, the result depends only on the network and the options.
///
/// # Errors
///
/// The guarantee is [`Guarantee::Nominal`], and the rank or the margin cannot be computed.
pub fn select(network: &Network, options: &Options) -> Result<Selection, NotComputed> {
    select_observed(network, options, &())
}

/// Like [`select`], for a caller that shows progress or may want to stop early.
///
/// # Errors
///
/// As for [`select`].
pub fn select_observed(
    network: &Network,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Selection, NotComputed> {
    let deadline = Instant::now().checked_add(options.time_limit);
    let limit = ReductionLimit::new(observer);
    let mut draft = Draft::new(network, options, &limit)?;
    draft.search.deadline = deadline.filter(|_| options.reduce == Reduce::Minimum);
    draft.grow();
    limit.start(network, options, deadline);
    let reduces = options.reduce != Reduce::None && !draft.search.interrupted;
    if reduces {
        let grown = draft.chosen_robots();
        let minimal = reduce_to_minimal(&mut draft.search, &grown);
        draft.replace_chosen(&minimal, Reason::Exchange);
    }
    let is_minimal = reduces && !draft.search.interrupted;
    if is_minimal && options.reduce == Reduce::Minimum {
        let best = draft.chosen_robots();
        let smallest = search_minimum(&mut draft.search, best);
        draft.replace_chosen(&smallest, Reason::Minimum);
    }
    let mut selection = draft.finish(is_minimal);
    selection.interrupted = selection.interrupted && !limit.is_only_cause();
    Ok(selection)
}

/// Keeps the `present` leaders, and adds others only if they no longer meet the guarantee.
///
/// None of the newcomers is redundant. The roles still apply: a robot that must lead is added, and
/// one that may not is left out. [`Options::reduce`] plays no part.
///
/// # Errors
///
/// As for [`select`].
pub fn extend(
    network: &Network,
    options: &Options,
    present: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Selection, NotComputed> {
    let mut draft = Draft::new(network, options, observer)?;
    draft.keep(&free_to_choose(network, present));
    if !draft.search.criterion.holds() {
        draft.grow();
        let newcomers = draft.chosen_robots();
        let needed = prune_least_preferred_first(&mut draft.search, newcomers);
        draft.replace_chosen(&needed, Reason::Repair);
    }
    Ok(draft.finish(false))
}

/// The `leaders` that can all be dropped together, tried in the order given. What is left is
/// minimal, unless the observer stops the work.
///
/// The robots that must lead count as leading, and are never returned. If the leaders achieve less
/// than the roles permit, none is dropped.
///
/// # Errors
///
/// As for [`select`].
pub fn needless(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
    observer: &dyn Observer,
) -> Result<Vec<RobotIndex>, NotComputed> {
    let mut search = Search::new(network, guarantee, observer)?;
    let mut leaders = free_to_choose(network, leaders);
    let needed: HashSet<RobotIndex> = prune(&mut search, &leaders).into_iter().collect();
    leaders.retain(|leader| !needed.contains(leader));
    Ok(leaders)
}

/// Those of `robots` that may either lead or follow, without repeats.
fn free_to_choose(network: &Network, robots: &[RobotIndex]) -> Vec<RobotIndex> {
    let mut seen = HashSet::new();
    let mut free = robots.to_vec();
    free.retain(|&robot| network.robot(robot).role == Role::Any && seen.insert(robot));
    free
}

/// A selection that is being built.
struct Draft<'a> {
    search: Search<'a>,
    algorithm: Algorithm,
    sources: Vec<SourceComponent>,
    /// Leaders that no step may drop. The search's criterion holds exactly these.
    fixed: Vec<Leader>,
    chosen: Vec<Leader>,
}

impl<'a> Draft<'a> {
    fn new(
        network: &'a Network,
        options: &Options,
        observer: &'a dyn Observer,
    ) -> Result<Self, NotComputed> {
        let mut search = Search::new(network, options.guarantee, observer)?;
        let sources = source_components(network);
        search.lower_bound += unavoidable_leaders(network, &sources);
        Ok(Self {
            algorithm: auto::resolve(options.algorithm, network),
            sources,
            fixed: because(&search.required, Reason::Role).collect(),
            chosen: Vec::new(),
            search,
        })
    }

    fn keep(&mut self, robots: &[RobotIndex]) {
        self.search.criterion.add_all(robots);
        self.fixed.extend(because(robots, Reason::Kept));
    }

    /// Adds leaders for the source components, then to break symmetry, then until the guarantee holds.
    fn grow(&mut self) {
        let roots = lead_sources(&self.search, &self.sources, &self.all_robots());
        self.chosen.extend(because(&roots, Reason::Source));

        let leaders = self.all_robots();
        let symmetry_breakers = match self.algorithm {
            Algorithm::Sbm => greedy_sbm(&mut self.search, &leaders),
            Algorithm::Pem => greedy_pem(&mut self.search, &leaders),
            Algorithm::Gwls | Algorithm::Auto => greedy_gwls(&mut self.search, &leaders),
        };
        self.chosen
            .extend(because(&symmetry_breakers, Reason::Symmetry));

        let repairs = self.search.with(&self.chosen_robots(), greedy_repair);
        self.chosen.extend(because(&repairs, Reason::Repair));
    }

    /// Makes `robots` the chosen ones. Those that were chosen before keep their place and reason.
    fn replace_chosen(&mut self, robots: &[RobotIndex], reason: Reason) {
        let mut newcomers: HashSet<RobotIndex> = robots.iter().copied().collect();
        self.chosen.retain(|leader| newcomers.remove(&leader.robot));
        let mut newcomers: Vec<RobotIndex> = newcomers.into_iter().collect();
        newcomers.sort_unstable();
        self.chosen.extend(because(&newcomers, reason));
    }

    fn chosen_robots(&self) -> Vec<RobotIndex> {
        self.chosen.iter().map(|leader| leader.robot).collect()
    }

    fn all_robots(&self) -> Vec<RobotIndex> {
        self.fixed
            .iter()
            .chain(&self.chosen)
            .map(|leader| leader.robot)
            .collect()
    }

    /// Tests the final set once more, so that no claim depends on the steps being right.
    fn finish(mut self, is_minimal: bool) -> Selection {
        let is_minimal = is_minimal && !self.search.criterion.was_stopped();
        let robots = self.all_robots();
        let (satisfied, proof) = match self.search.guarantee {
            _ if self.search.out_of_reach.is_some() => (false, None),
            Guarantee::Strong => {
                let proof = Proof::new(self.search.network, &robots);
                (
                    proof.unforced.is_empty(),
                    proof.unforced.is_empty().then_some(proof),
                )
            }
            _ => (self.search.holds_with(&self.chosen_robots()), None),
        };
        let proven_minimum = satisfied && robots.len() == self.search.lower_bound;
        Selection {
            leaders: [self.fixed, self.chosen].concat(),
            algorithm: self.algorithm,
            guarantee: self.search.guarantee,
            satisfied,
            minimal: proven_minimum || satisfied && is_minimal,
            lower_bound: self.search.lower_bound,
            proven_minimum,
            interrupted: self.search.interrupted,
            out_of_reach: self.search.out_of_reach.unwrap_or_default(),
            rests_on_promises: proof.as_ref().is_some_and(|proof| proof.rests_on_promises),
            forcing_order: proof.map(|proof| proof.steps),
        }
    }
}

fn because(robots: &[RobotIndex], reason: Reason) -> impl Iterator<Item = Leader> {
    robots.iter().map(move |&robot| Leader { robot, reason })
}
