//! Keeps a live fleet in leaders. Reports and the time go in; assignments and health come out.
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
//! fleet.advance(Now::at(Duration::ZERO));
//! fleet.receive([Report { robot_id: "r1".into(), ..Report::default() }]);
//!
//! fleet.advance(Now::at(Duration::from_secs(2)));
//! fleet.run_jobs();
//! assert_eq!(fleet.assignment().unwrap().leaders, ["r1"]);
//! ```

mod assign;
mod assignment;
mod churn;
mod controllability;
mod health;
mod history;
mod inspect;
mod job;
mod listening_clock;
mod refusals;
mod report;
mod review;
mod rival;
mod roster;
mod schedule;
mod settings;
mod state;
mod time;
mod topology;

pub use assignment::Assignment;
pub use controllability::Controllability;
pub use health::{Finding, Level, Row, Surroundings};
pub use job::{Job, Lane, Outcome};
pub use listening_clock::{ListeningClock, Now};
pub use report::{
    MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportError, ReportedCoupling, ValidReport,
};
pub use settings::Settings;
pub use state::{Fleet, Warning};
