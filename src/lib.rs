//! Selects the leaders of a robot formation, and proves that they can steer it.
//!
//! Build a [`network`] or read one from [`files`], make a [`selection`] of leaders, and ask
//! [`analysis`] what any set can do. None of this needs ROS.
//!
//! ```
//! use leader_selection::analysis::{Verdict, check};
//! use leader_selection::files::{NetworkFile, ReadOptions};
//! use leader_selection::selection::{Options, select};
//!
//! let ring = "links: [{between: [a, b]}, {between: [b, c]}, {between: [c, a]}]";
//! let ring = NetworkFile::from_reader(ring.as_bytes(), "ring.yaml", &ReadOptions::default())?;
//!
//! let leaders = select(&ring.network, &Options::default())?.robots();
//! assert_eq!(leaders.len(), 2);
//! assert_eq!(check(&ring.network, &leaders).verdict(), Verdict::Proven);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod analysis;
pub mod files;
pub mod network;
pub mod selection;

// Public only for this package's own executables, tests and benchmarks.
#[doc(hidden)]
pub mod fleet;
#[doc(hidden)]
pub mod formation;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
#[doc(hidden)]
pub mod text;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

// Unit tests share tests/support, which names the crate as its users do.
#[cfg(test)]
extern crate self as leader_selection;
#[cfg(test)]
#[allow(unreachable_patterns, reason = "it sees the enums from inside")]
#[path = "../tests/support/mod.rs"]
mod support;
