//! The live fleet, scripted. Time is a number here, so no test sleeps.

mod bad_reports;
mod claims;
mod handovers;
mod health;
mod property;
mod slow_solves;
mod timing;
mod world;
