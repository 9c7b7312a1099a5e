//! What every node is built on: an event loop, parameters, time, signals, logging and diagnostics.
//!
//! A node is a plain struct. Its constructor registers handlers with a [`Node`]: for messages,
//! service calls, timers and the results of a [`Worker`]. The main thread runs them one at a time,
//! each with `&mut` to the struct. A handler that takes long delays all others, so slow work
//! belongs in a worker.

mod arguments;
mod clock;
mod diagnostics;
mod events;
mod graph;
mod logging;
mod node;
mod parameters;
mod publisher;
mod rcl;
mod signals;
mod text;
mod timers;
mod worker;

use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{panic, process};

use anyhow::{Context, Result};

pub use clock::{Clock, ClockState};
pub use diagnostics::{Diagnostics, Level, Status};
pub use events::{Subscriber, Subscription};
pub use graph::Graph;
pub use node::Node;
pub use parameters::{Declaration, ParameterType, Parameters};
pub use publisher::{Publisher, latched, latched_with_lease};
pub use rcl::Endpoint;
pub use timers::Alarm;
pub use worker::Worker;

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

/// Ends the process on a panic in any thread. A node that had lost a worker would otherwise go on
/// repeating an answer that it no longer updates.
fn abort_on_panic() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report(info);
        process::abort();
    }));
}

/// A panic ends the process, so no lock is ever seen poisoned.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
