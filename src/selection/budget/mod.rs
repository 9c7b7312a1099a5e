//! A leader budget: fewer leaders, with the same proof, because robots ignore a few links.
//!
//! Forcing stops where a robot has two unmarked listeners. If one of them ignores its link from
//! that robot, forcing goes on. So a plan is a set of chains, each starting at a leader, that cover every
//! robot, and the links that must be ignored for forcing to run along them.
//!
//! ```
//! use leader_selection::analysis::{Guarantee, holds};
//! use leader_selection::network::{Coupling, Model, NetworkBuilder};
//! use leader_selection::selection::budget;
//!
//! // A ring needs two leaders. Opened at one link, it needs one.
//! let mut ring = NetworkBuilder::new(Model::default());
//! for (a, b) in [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")] {
//!     ring.link(a, b, &Coupling::default())?;
//!     ring.link(b, a, &Coupling::default())?;
//! }
//! let ring = ring.build();
//!
//! let plan = budget::plan(&ring, 1);
//! assert!(plan.satisfied && plan.within_budget);
//! assert_eq!(plan.ignored.len(), 2);
//! assert!(holds(&plan.network(&ring), Guarantee::Strong, &plan.leaders)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anneal;
mod bound;
mod chains;
mod costs;
mod draft;
mod edits;
mod forcing;
mod live;
mod offline;
mod problem;
mod random;
mod settling;
mod switching;
mod tradeoff;

pub use settling::settling_rate;
pub use tradeoff::tradeoff;

// Public only for this package's own tests and benchmarks.
#[doc(hidden)]
pub use live::{Request, improve, repair};

use super::{Observer, Options, Reason, Reduce, Selection, extend, needless, select_observed};
use crate::analysis::Guarantee;
use crate::network::{Network, RobotIndex};
use chains::{Chains, Order};
use costs::{Costs, LINK};
use draft::Draft;
use problem::{NOBODY, Problem, Robot};
use random::Random;

/// Leaders and the links to ignore, with what is established about them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// In order.
    pub leaders: Vec<RobotIndex>,
    /// The links to ignore as `(speaker, listener)`, in order. A two-way link is ignored in both
    /// directions. With any one link restored, these leaders are no longer proven.
    pub ignored: Vec<(RobotIndex, RobotIndex)>,
    /// The leaders are [`Strong`](crate::analysis::Guarantee::Strong) on the links that remain.
    pub satisfied: bool,
    /// There are no more leaders than the budget allows.
    pub within_budget: bool,
    /// No smaller budget can be met, whichever links are ignored.
    pub lower_bound: usize,
    /// The caller stopped the search, so the plan may ignore links that it could use.
    pub interrupted: bool,
}

impl Plan {
    /// What is left of `network`, for which this plan was made, without the ignored links.
    pub fn network(&self, network: &Network) -> Network {
        network.with_links_where(|link| self.ignored.binary_search(&(link.from, link.to)).is_err())
    }
}

/// Chooses at most `max_leaders` leaders, and as few links to ignore as it can, so that
/// [`Guarantee::Strong`] holds on the links that remain.
///
/// The search is a heuristic: the plan is proven, but a plan that ignores fewer links may exist.
/// If it cannot meet the budget it returns the fewest leaders found. The result depends only on
/// the network and the budget, and the time is close to linear in the number of robots.
pub fn plan(network: &Network, max_leaders: usize) -> Plan {
    select(network, max_leaders, &Options::default(), &()).0
}

/// Like [`plan`], for a caller that shows progress or may want to stop early. It also returns the
/// plan's leaders as a [`Selection`] on the links that remain, with their reasons and their proof.
///
/// `options` govern the ordinary selection that is tried first, with all links. Its guarantee is
/// always [`Guarantee::Strong`], and its set is at least minimal.
pub fn select(
    network: &Network,
    max_leaders: usize,
    options: &Options,
    observer: &dyn Observer,
) -> (Plan, Selection) {
    let mut selection = select_with_all_links(network, options, observer);
    let mut ordinary = selection.robots();
    ordinary.sort_unstable();
    let problem = Problem::new(network, max_leaders, &[], observer);
    let plan = offline::plan_from(&problem, ordinary.clone());
    if plan.leaders != ordinary || !plan.ignored.is_empty() {
        selection = describe(&plan, &plan.network(network), options);
    }
    selection.interrupted |= plan.interrupted;
    selection.lower_bound = selection.lower_bound.max(plan.lower_bound);
    selection.proven_minimum |= plan.satisfied && plan.leaders.len() == plan.lower_bound;
    (plan, selection)
}

const ALWAYS_COMPUTED: &str = "only `nominal` can be too costly to compute";

fn select_with_all_links(
    network: &Network,
    options: &Options,
    observer: &dyn Observer,
) -> Selection {
    let mut options = options.with_guarantee(Guarantee::Strong);
    if options.reduce == Reduce::None {
        options.reduce = Reduce::Minimal;
    }
    select_observed(network, &options, observer).expect(ALWAYS_COMPUTED)
}

/// A plan that differs from the ordinary selection is proven, so `extend` adds no leader to it.
fn describe(plan: &Plan, reduced: &Network, options: &Options) -> Selection {
    let options = options.with_guarantee(Guarantee::Strong);
    let mut selection = extend(reduced, &options, &plan.leaders, &()).expect(ALWAYS_COMPUTED);
    for leader in &mut selection.leaders {
        if leader.reason == Reason::Kept {
            leader.reason = Reason::Budget;
        }
    }
    let redundant = needless(reduced, Guarantee::Strong, &plan.leaders, &());
    selection.minimal = selection.satisfied && redundant.expect(ALWAYS_COMPUTED).is_empty();
    selection
}
