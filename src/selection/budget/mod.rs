//! A leader budget: fewer leaders, with the same proof, because robots ignore a few links.
//!
//! Forcing stops where a robot has two unmarked listeners. If one of them stops following that
//! robot, it goes on. So a plan is a set of chains, each starting at a leader, that cover every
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
mod graph;
mod live;
mod moves;
mod offline;
mod random;
mod settling;
mod tradeoff;

pub use offline::{plan, plan_observed};
pub use settling::settling_rate;
pub use tradeoff::tradeoff;

// Public only for this package's own tests and benchmarks.
#[doc(hidden)]
pub use live::{Request, improve, repair};

use crate::network::{Network, RobotIndex};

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
    /// The observer stopped the work, so the plan may ignore links that it could use.
    pub interrupted: bool,
}

impl Plan {
    /// What is left of `network`, for which this plan was made, without the ignored links.
    pub fn network(&self, network: &Network) -> Network {
        network.with_links_where(|link| self.ignored.binary_search(&(link.from, link.to)).is_err())
    }
}
