//! Publishes a network file as robots' reports.

fn main() -> std::process::ExitCode {
    leader_selection::ros::file_topology::main()
}
