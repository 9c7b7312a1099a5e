//! Selects the leaders of a robot formation, and proves that they can steer it.

pub mod analysis;
pub mod files;
#[doc(hidden)]
pub mod fleet;
pub mod network;

#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;
pub mod selection;
