//! Chooses leaders for a live fleet. Reports and the time go in; assignments and health come out.
//!
//! There is no ROS here, and no clock, I/O or thread. Every solve is a [`Job`] that the caller
//! takes, runs where it likes and brings back, so a test makes a solve slow by holding on to it.
//!
//! ```
//! use std::time::Duration;
//! use leader_selection::fleet::{Fleet, Now, Report, Settings};
//! use leader_selection::network::Model;
//!
//! let mut fleet = Fleet::new(Model::default(), Settings::default());
//! for tenths in 0..20 {
//!     fleet.advance(Now::at(Duration::from_millis(100) * tenths));
//!     fleet.receive([Report { robot_id: "r1".into(), ..Report::default() }]);
//!     fleet.run_jobs();
//! }
//! assert_eq!(fleet.assignment().unwrap().leaders, ["r1"]);
//! ```

mod assign;
mod budget;
mod handover;
mod health;
mod inspect;
mod job;
mod kept_proof;
mod listening_clock;
mod published;
mod roster;
mod scheduler;
mod settings;
mod solution;
mod solver;
mod standby;
mod state;
mod time;
mod topology;

pub use budget::FollowPlan;
pub use health::{Finding, Level, NodeInfo, Row};
pub use job::{Job, JobKind, Outcome};
pub use listening_clock::{ListeningClock, Now};
pub use published::{Assignment, Controllability, Roles};
pub use roster::{
    MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, Receipt, Report, ReportError, ReportedCoupling,
    ValidReport, Warning,
};
pub use settings::Settings;
pub use standby::SelectorStatus;
pub use state::{Fleet, Snapshot};
