//! The ROS 2 nodes: the only code that names r2r.

pub mod file_topology;
pub mod formation_controller;
pub mod leader_selector;
mod odometry;
pub mod range_topology;
mod reports;
mod robots;
pub mod runtime;
pub mod sim_fleet;
