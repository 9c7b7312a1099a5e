//! The leader budget, held to the plain reference.

#[path = "../support/mod.rs"]
mod support;

mod examples;
mod properties;
