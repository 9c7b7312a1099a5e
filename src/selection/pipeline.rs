//! The steps of a selection in order: reachability, symmetry, repair and reduction.

use std::collections::HashSet;
use std::time::Instant;

use itertools::Itertools;

use super::observer::TimeLimit;
use super::prune::prune_least_preferred_first;
use super::{Algorithm, Leader, Observer, Options, Reason, Reduce, Search, Selection};
use super::{minimal, minimum, reachability, repair, role_changes, symmetry};
use crate::analysis::{Guarantee, NotComputed, Proof, SourceComponent, source_components};
use crate::network::{Network, RobotIndex};

/// Under `nominal`, a minimal set takes less than a second up to about this many states. Beyond
/// that, the time limit of `minimum` also applies to making the first set minimal.
const QUICK_STATES: usize = 300;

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
    let limit = TimeLimit::new(observer);
    let mut draft = Draft::new(network, options, &[], &limit)?;
    draft.search.deadline = deadline.filter(|_| options.reduce == Reduce::Minimum);
    draft.grow();
    // The limit starts only now, so that it never leaves the caller without a set.
    if options.guarantee == Guarantee::Nominal && network.state_count() > QUICK_STATES {
        limit.stop_at(draft.search.deadline);
    }
    let reduces = options.reduce != Reduce::None && !draft.search.interrupted;
    if reduces {
        draft.reduce(minimal::reduce, Reason::Exchange);
    }
    let is_minimal = reduces && !draft.search.interrupted;
    if is_minimal && options.reduce == Reduce::Minimum {
        draft.reduce(minimum::reduce, Reason::Minimum);
    }
    let mut selection = draft.finish(is_minimal);
    selection.interrupted = selection.interrupted && limit.is_cancelled();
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
    let kept = role_changes::free_to_choose(network, present);
    let mut draft = Draft::new(network, options, &kept, observer)?;
    if !draft.search.criterion.holds() {
        draft.grow();
        draft.reduce(prune_least_preferred_first, Reason::Repair);
    }
    Ok(draft.finish(false))
}

/// Takes leaders that meet the guarantee, and returns no more leaders that meet it too.
type Reduction = fn(&mut Search, Vec<RobotIndex>) -> Vec<RobotIndex>;

/// A selection that is being built.
struct Draft<'a> {
    search: Search<'a>,
    algorithm: Algorithm,
    sources: Vec<SourceComponent>,
    /// Leaders that no step may drop. Exactly these have been added to the search's criterion.
    fixed: Vec<Leader>,
    chosen: Vec<Leader>,
}

impl<'a> Draft<'a> {
    fn new(
        network: &'a Network,
        options: &Options,
        kept: &[RobotIndex],
        observer: &'a dyn Observer,
    ) -> Result<Self, NotComputed> {
        let mut search = Search::new(network, options.guarantee, observer)?;
        let sources = source_components(network);
        search.lower_bound += reachability::lower_bound(network, &sources);
        search.criterion.add_all(kept);
        let required = because(&search.required, Reason::Role);
        Ok(Self {
            algorithm: symmetry::resolve_auto(options.algorithm, network),
            sources,
            fixed: required.chain(because(kept, Reason::Kept)).collect(),
            chosen: Vec::new(),
            search,
        })
    }

    /// Adds leaders for the source components, then to break symmetry, then until the guarantee holds.
    fn grow(&mut self) {
        let roots = reachability::lead_sources(&self.search, &self.sources, &robots(&self.fixed));
        self.chosen.extend(because(&roots, Reason::Source));

        let leaders = [robots(&self.fixed), roots].concat();
        let added = symmetry::break_symmetry(&mut self.search, self.algorithm, &leaders);
        self.chosen.extend(because(&added, Reason::Symmetry));

        let added = self.search.with(&robots(&self.chosen), repair::greedy);
        self.chosen.extend(because(&added, Reason::Repair));
    }

    /// The leaders that stay keep their place and their reason. Newcomers get `reason`.
    fn reduce(&mut self, reduction: Reduction, reason: Reason) {
        let reduced = reduction(&mut self.search, robots(&self.chosen));
        let mut newcomers: HashSet<RobotIndex> = reduced.into_iter().collect();
        self.chosen.retain(|leader| newcomers.remove(&leader.robot));
        let newcomers = newcomers.into_iter().sorted().collect_vec();
        self.chosen.extend(because(&newcomers, reason));
    }

    /// Tests the final set once more, so that no claim depends on the steps being right.
    fn finish(self, is_minimal: bool) -> Selection {
        let (mut search, leaders) = (self.search, [&self.fixed[..], &self.chosen].concat());
        let is_minimal = is_minimal && !search.criterion.was_stopped();
        let (satisfied, proof) = match search.guarantee {
            _ if search.out_of_reach.is_some() => (false, None),
            Guarantee::Strong => {
                let proof = Proof::new(search.network, &robots(&leaders));
                let is_complete = proof.unforced.is_empty();
                (is_complete, is_complete.then_some(proof))
            }
            _ => (search.holds_with(&robots(&self.chosen)), None),
        };
        let proven_minimum = satisfied && leaders.len() == search.lower_bound;
        Selection {
            leaders,
            algorithm: self.algorithm,
            guarantee: search.guarantee,
            satisfied,
            minimal: proven_minimum || satisfied && is_minimal,
            lower_bound: search.lower_bound,
            proven_minimum,
            interrupted: search.interrupted,
            out_of_reach: search.out_of_reach.unwrap_or_default(),
            rests_on_promises: proof.as_ref().is_some_and(|proof| proof.rests_on_promises),
            forcing_order: proof.map(|proof| proof.steps),
        }
    }
}

fn because(robots: &[RobotIndex], reason: Reason) -> impl Iterator<Item = Leader> {
    robots.iter().map(move |&robot| Leader { robot, reason })
}

fn robots(leaders: &[Leader]) -> Vec<RobotIndex> {
    leaders.iter().map(|leader| leader.robot).collect()
}
