//! What every node is built on: an event loop, parameters, time, signals, logging and diagnostics.
//!
//! A node is a plain struct. Its constructor registers handlers with a [`Node`]: for messages,
//! service calls, timers and the results of a [`Worker`]. The main thread runs them one at a time,
//! each with `&mut` to the struct. A handler that takes long delays all others, so a slow
//! computation belongs in a worker.

mod arguments;
mod clock;
mod diagnostics;
mod logging;
mod node;
mod parameters;
mod rcl;
mod signals;
mod subscriber;
mod timers;
mod worker;

use std::process::ExitCode;
use std::time::Duration;
use std::{panic, process};

use anyhow::{Context, Result};
use r2r::QosProfile;
use r2r::qos::LivelinessPolicy;

pub use clock::{Clock, ClockState};
pub use diagnostics::{Diagnostics, Status};
pub use node::Node;
pub use parameters::Parameters;
pub use rcl::{Endpoint, Graph, Publisher, Topics};
pub use subscriber::{Subscriber, Subscription};
pub use timers::Alarm;
pub use worker::Worker;

pub use crate::fleet::Level;
use crate::text::printable;

/// The exit code of a node that could not start, as for bad input to `leader-select`.
const CANNOT_START: u8 = 2;

/// Runs the node that `build` makes until SIGINT, SIGTERM or SIGHUP, and then shuts ROS down.
pub fn run<S: 'static>(name: &str, build: impl FnOnce(&mut Node<S>) -> Result<S>) -> ExitCode {
    abort_on_panic();
    let started = signals::install().context("cannot catch signals");
    let mut node = match started.and_then(|()| Node::create(name)) {
        Ok(node) => node,
        Err(error) => {
            // ROS did not start, so there is no logger.
            eprintln!("{name}: {}", printable(&format!("{error:#}")));
            return ExitCode::from(CANNOT_START);
        }
    };
    match node.start(build) {
        Ok(state) => node.spin(state),
        Err(error) => {
            tracing::error!("cannot start: {error:#}");
            return ExitCode::from(CANNOT_START);
        }
    }
    ExitCode::SUCCESS
}

/// Reliable and transient local: a late subscriber gets the last message at once.
pub const fn latched() -> QosProfile {
    QosProfile::default().keep_last(1).transient_local()
}

/// Like [`latched`], and offers a liveliness lease of one second. DDS renews the lease while the
/// process runs, so it lapses when the process dies or is frozen. Default subscribers still match.
pub const fn latched_with_lease() -> QosProfile {
    latched()
        .liveliness(LivelinessPolicy::Automatic)
        .liveliness_lease_duration(Duration::from_secs(1))
}

/// Ends the process on a panic in any thread. Otherwise a node whose worker thread had died would
/// go on publishing its last result as if that were up to date.
fn abort_on_panic() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report(info);
        process::abort();
    }));
}
