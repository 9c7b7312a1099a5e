//! The `formation_controller` node.

fn main() -> std::process::ExitCode {
    leader_selection::ros::formation_controller::main()
}
