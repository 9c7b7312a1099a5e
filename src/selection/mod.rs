//! Choosing a leader set: reachability, symmetry, repair and reduction.
//!
//! The searches are limited by a count of operations ("ops", of a few nanoseconds each) and not by
//! time, so that a result is the same on every machine. Only [`Reduce::Minimum`] has a time limit.
//!
//! ```
//! use leader_selection::network::{Coupling, Model, NetworkBuilder};
//! use leader_selection::selection::{Options, select};
//!
//! // r2 and r3 both hear only r1, so they move as one unless one of them leads too.
//! let mut fork = NetworkBuilder::new(Model::default());
//! fork.link("r1", "r2", &Coupling::default())?;
//! fork.link("r1", "r3", &Coupling::default())?;
//! let fork = fork.build();
//!
//! let selection = select(&fork, &Options::default())?;
//! let leaders: Vec<&str> = selection.leaders.iter().map(|leader| fork.id(leader.robot)).collect();
//! assert_eq!(leaders, ["r1", "r2"]);
//! assert!(selection.satisfied && selection.minimal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod budget;
mod exchange;
mod minimal;
mod minimum;
mod observer;
mod options;
mod outcome;
mod pipeline;
mod prune;
mod reachability;
mod repair;
mod role_changes;
mod search;
mod structure;
mod symmetry;
mod zero_forcing;

pub use observer::{Observer, Progress, Stage};
pub use options::{Algorithm, Options, Reduce};
pub use outcome::{Leader, Reason, Selection};
pub use pipeline::{extend, select, select_observed};
pub use role_changes::needless;

pub(crate) use prune::in_demotion_order;
pub(crate) use role_changes::{closest_to, spare};

use search::Search;
