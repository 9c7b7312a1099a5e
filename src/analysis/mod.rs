//! Questions about a leader set: can it steer the network, and how do we know?
//!
//! ```
//! use leader_selection::analysis::{Verdict, check};
//! use leader_selection::network::{Coupling, Model, NetworkBuilder};
//!
//! let mut line = NetworkBuilder::new(Model::default());
//! for pair in ["r1", "r2", "r3", "r4", "r5", "r6"].windows(2) {
//!     line.link(pair[0], pair[1], &Coupling::default())?;
//!     line.link(pair[1], pair[0], &Coupling::default())?;
//! }
//! let line = line.build();
//!
//! // Led from its second robot the line has no symmetry, yet one mode cannot be steered.
//! let from_second = check(&line, &[line.index_of("r2").unwrap()]);
//! assert!(from_second.symmetry);
//! assert_eq!(from_second.nominal_rank, Some(5));
//! assert_eq!(from_second.verdict(), Verdict::Uncontrollable);
//!
//! let from_end = check(&line, &[line.index_of("r1").unwrap()]);
//! assert_eq!(from_end.verdict(), Verdict::Proven);
//! # Ok::<(), leader_selection::network::NetworkError>(())
//! ```

mod check;
mod criterion;
mod forcing;
mod fragility;
mod guarantee;
mod locality;
mod nominal;
mod partition;
mod sources;
mod symmetry;

pub(crate) use check::check_within;
pub use check::{Check, Stall, Verdict, check, check_structure};
#[doc(hidden)]
pub use forcing::ForcingOrder;
pub use forcing::ForcingStep;
pub use fragility::{Fragility, fragility};
pub use guarantee::{Guarantee, holds};
pub use nominal::{MARGIN_THRESHOLD, MAX_NOMINAL_STATES, MAX_RANK_STATES, NotComputed};
pub use sources::SourceComponent;

pub(crate) use criterion::Criterion;
pub(crate) use forcing::{Proof, forces_whole_robots};
pub(crate) use locality::{breadth_first_order, nearest};
pub(crate) use partition::{CellIndex, Partition};
pub(crate) use sources::source_components;
