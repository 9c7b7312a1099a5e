//! Counts steps of computation, and ends the computation when the caller asks.

use std::cell::Cell;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::NotComputed;

/// The caller is polled after this many steps, which take a few milliseconds.
const POLL_STEPS: u64 = 1_000_000;
const POLL_TIME: Duration = Duration::from_millis(10);

/// The caller asked to stop, so there is no result.
#[derive(Debug)]
pub(super) struct Stopped;

impl From<Stopped> for NotComputed {
    fn from(Stopped: Stopped) -> Self {
        Self::Skipped
    }
}

/// Counts steps of a few nanoseconds each. The default never stops.
#[derive(Default)]
pub(super) struct StepCounter<'a> {
    should_stop: Option<Box<dyn Fn() -> bool + 'a>>,
    steps: Cell<u64>,
    next_poll: Cell<u64>,
    stopped: Cell<bool>,
}

impl<'a> StepCounter<'a> {
    pub fn until(should_stop: impl Fn() -> bool + 'a) -> Self {
        Self {
            should_stop: Some(Box::new(should_stop)),
            ..Self::default()
        }
    }

    pub fn total(&self) -> u64 {
        self.steps.get()
    }

    pub fn was_stopped(&self) -> bool {
        self.stopped.get()
    }

    /// Once this has failed, it always does.
    pub fn add(&self, steps: usize) -> Result<(), Stopped> {
        self.steps.set(self.total() + steps as u64);
        if self.total() >= self.next_poll.get() || self.was_stopped() {
            self.poll()?;
            self.next_poll.set(self.total() + POLL_STEPS);
        }
        Ok(())
    }

    /// Runs a job that cannot be interrupted. After a stop, it runs to its end on a thread of its
    /// own, and its result is dropped.
    pub fn wait_for<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        if self.should_stop.is_none() {
            return Ok(job());
        }
        self.poll()?;
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || drop(sender.send(job())));
        loop {
            match receiver.recv_timeout(POLL_TIME) {
                Err(RecvTimeoutError::Timeout) => self.poll()?,
                result => return Ok(result.expect("the job panicked")),
            }
        }
    }

    fn poll(&self) -> Result<(), Stopped> {
        let stops = self.was_stopped() || self.should_stop.as_ref().is_some_and(|asks| asks());
        self.stopped.set(stops);
        if stops { Err(Stopped) } else { Ok(()) }
    }
}
