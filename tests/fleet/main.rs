//! The live fleet, scripted. Time is a number here, so no test sleeps.

mod bad_reports;
mod budget;
mod claims;
mod faults;
mod follower;
mod handovers;
mod health;
mod in_place;
mod property;
mod slow_solves;
mod standby;
mod timing;
mod world;
