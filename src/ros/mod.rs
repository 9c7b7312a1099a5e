//! The ROS 2 nodes: the only code that names r2r.

pub mod runtime;
