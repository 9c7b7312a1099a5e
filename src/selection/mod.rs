//! Choosing a leader set: reachability, symmetry, repair and reduction.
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

mod auto;
pub mod budget;
mod components;
mod exchange;
mod gwls;
mod handover;
mod lookahead;
mod minimum;
mod observer;
mod options;
mod outcome;
mod pem;
mod pipeline;
mod priority;
mod prune;
mod reachability;
mod reduction_limit;
mod repair;
mod sbm;
mod search;
mod twins;
mod zero_forcing;

pub use observer::{Observer, Progress, Stage};
pub use options::{Algorithm, Options, Reduce};
pub use outcome::{Leader, Reason, Selection};
pub use pipeline::{extend, needless, select, select_observed};

pub(crate) use handover::{closest_to, in_demotion_order, spare};
