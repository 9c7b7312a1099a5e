//! The ROS 2 nodes: the only code that names r2r.

pub mod file_topology;
pub mod formation_controller;
pub mod leader_selector;
mod odometry;
pub mod range_topology;
mod robots;
mod role;
pub mod runtime;
pub mod sim_fleet;
