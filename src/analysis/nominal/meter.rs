//! Counts work, and ends it when the caller asks.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use super::NotComputed;

/// The caller is asked after this much work, which takes a few milliseconds.
const POLL_WORK: u64 = 1_000_000;
const POLL_TIME: Duration = Duration::from_millis(10);

/// The caller asked to stop, so there is no answer.
#[derive(Debug)]
pub(super) struct Stopped;

impl From<Stopped> for NotComputed {
    fn from(Stopped: Stopped) -> Self {
        Self::Skipped
    }
}

/// The default never stops.
#[derive(Default)]
pub(super) struct Meter<'a> {
    should_stop: Option<Box<dyn Fn() -> bool + 'a>>,
    work: u64,
    next_poll: u64,
    stopped: bool,
}

impl<'a> Meter<'a> {
    pub fn until(should_stop: impl Fn() -> bool + 'a) -> Self {
        Self {
            should_stop: Some(Box::new(should_stop)),
            ..Self::default()
        }
    }

    /// In steps of a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn was_stopped(&self) -> bool {
        self.stopped
    }

    /// Once this has failed, it always does.
    pub fn charge(&mut self, work: usize) -> Result<(), Stopped> {
        self.work += work as u64;
        if self.work < self.next_poll {
            return Ok(());
        }
        self.poll()?;
        self.next_poll = self.work + POLL_WORK;
        Ok(())
    }

    /// Runs a job that cannot be interrupted. After a stop, it runs to its end on a thread of its
    /// own, and its result is dropped.
    pub fn wait_for<T: Send + 'static>(
        &mut self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Stopped> {
        if self.should_stop.is_none() {
            return Ok(job());
        }
        self.poll()?;
        let (running, ended) = mpsc::channel::<()>();
        let worker = thread::spawn(move || {
            let _running = running;
            job()
        });
        while ended.recv_timeout(POLL_TIME) == Err(RecvTimeoutError::Timeout) {
            self.poll()?;
        }
        Ok(worker
            .join()
            .unwrap_or_else(|cause| panic::resume_unwind(cause)))
    }

    fn poll(&mut self) -> Result<(), Stopped> {
        if self.stopped || self.should_stop.as_ref().is_some_and(|asks| asks()) {
            (self.stopped, self.next_poll) = (true, 0);
            return Err(Stopped);
        }
        Ok(())
    }
}
