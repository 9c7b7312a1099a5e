//! The node that selects leaders from the robots' reports.

fn main() -> std::process::ExitCode {
    leader_selection::ros::leader_selector::main()
}
