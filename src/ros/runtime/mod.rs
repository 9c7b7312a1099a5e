//! What every node stands on, and r2r leaves out: a spin loop that loses nothing, signals,
//! parameters, simulated time, logging and diagnostics.
//!
//! A node is a plain struct. Its constructor registers handlers with a [`Node`], and each
//! handler gets `&mut` to the struct, one at a time, on the thread where its event arose:
//!
//! | thread | events |
//! | --- | --- |
//! | spin | messages, service calls, parameter changes |
//! | main (tokio) | timers, alarms, signals |
//! | one per [`Worker`] | that worker's results |
//!
//! Nothing can wake r2r's spin early. This way nothing needs to, and an answer never waits
//! for another thread to be scheduled.

mod arguments;
mod clock;
mod diagnostics;
mod discovery;
mod logging;
mod node;
mod parameters;
mod publisher;
mod rcl;
mod state;
mod text;
mod timers;
mod worker;

use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, process, thread};

use anyhow::Result;
use tokio::signal::unix::{SignalKind, signal};

pub use clock::{Clock, ClockState};
pub use diagnostics::{Diagnostics, Level, Status};
pub use node::{Node, PublisherInfo};
pub use parameters::{Declaration, ParameterType, Parameters};
pub use publisher::{Publisher, latched};
pub use timers::Alarm;
pub use worker::Worker;

use crate::text::printable;

/// The exit code of a node that could not start, as for bad input to `leader-select`.
const CANNOT_START: u8 = 2;

/// Runs the node that `build` makes until SIGINT or SIGTERM.
pub fn run<S: Send + 'static>(
    name: &str,
    build: impl FnOnce(&mut Node<S>) -> Result<S>,
) -> ExitCode {
    match serve(name, build) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // Before ROS is up there is no logger, and after a late failure it has said so.
            if !tracing::dispatcher::has_been_set() {
                eprintln!("{name}: {}", printable(&format!("{error:#}")));
            }
            ExitCode::from(CANNOT_START)
        }
    }
}

fn serve<S: Send + 'static>(
    name: &str,
    build: impl FnOnce(&mut Node<S>) -> Result<S>,
) -> Result<()> {
    let tokio = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    let _inside_tokio = tokio.enter();
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;

    let mut node = Node::create(name)?;
    abort_on_panic();
    node.start(build)
        .inspect_err(|error| tracing::error!("cannot start: {error:#}"))?;

    let stopping = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| {
            while !stopping.load(Ordering::Relaxed) {
                node.spin_once();
            }
        });
        tokio.block_on(async {
            tokio::select! {
                _ = interrupt.recv() => {}
                _ = terminate.recv() => {}
            }
        });
        stopping.store(true, Ordering::Relaxed);
    });
    node.shut_down();
    Ok(())
}

/// A node that had lost one thread would go on repeating an answer that it no longer updates.
fn abort_on_panic() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        report(info);
        process::abort();
    }));
}
