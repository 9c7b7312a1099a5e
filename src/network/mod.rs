//! Robots, their couplings and their model. A [`Network`] is valid once built.
//!
//! ```
//! use leader_selection::network::{Coupling, Model, NetworkBuilder, Weight};
//!
//! let planar = Model::new(2, None, None)?;
//! let mut builder = NetworkBuilder::new(planar);
//! builder.link("r1", "r2", &Coupling::default())?;
//! builder.link("r2", "r3", &Coupling::new(Weight::Matrix(vec![2.0, 1.0, 0.0, 3.0])))?;
//!
//! let network = builder.build();
//! assert_eq!((network.robot_count(), network.state_count()), (3, 6));
//! # Ok::<(), leader_selection::network::NetworkError>(())
//! ```

mod basis;
mod builder;
mod choice;
mod coupling;
mod csr;
mod error;
mod gain;
mod graph;
mod model;
mod pattern;
mod resolve;
mod robot;
mod singular;

pub use builder::NetworkBuilder;
pub use choice::UnknownChoice;
pub use coupling::{Coupling, Weight};
pub use error::NetworkError;
pub use gain::Gain;
pub use graph::{Link, Network};
pub use model::{MAX_STATE_DIMENSION, Model};
pub use robot::{MAX_ID_BYTES, Robot, RobotIndex, Role, natural_order, validate_id};

pub(crate) use choice::choice;
pub(crate) use csr::Csr;
pub(crate) use gain::Numbers;
pub(crate) use pattern::{Pattern, PatternIndex};
