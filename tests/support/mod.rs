//! What tests and benchmarks share: networks to try, and plain versions to compare with.

#![allow(dead_code, reason = "each test binary and benchmark uses a part")]

pub mod families;
pub mod random;
pub mod reference;
pub mod sketch;
