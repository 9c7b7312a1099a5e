//! The `sim_fleet` node.

fn main() -> std::process::ExitCode {
    leader_selection::ros::sim_fleet::main()
}
