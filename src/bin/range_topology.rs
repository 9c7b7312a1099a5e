//! The `range_topology` node.

fn main() -> std::process::ExitCode {
    leader_selection::ros::range_topology::main()
}
