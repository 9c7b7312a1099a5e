//! Slow work on a thread of its own.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use anyhow::{Context, Result};

use super::Node;
use super::state::lock;

/// Does one job at a time, and of those that wait only the newest.
pub struct Worker<J> {
    waiting: Arc<Mutex<Option<J>>>,
    wake: SyncSender<()>,
}

impl<J> Worker<J> {
    /// Makes `job` the next one, in place of any that has not started.
    pub fn submit(&self, job: J) {
        *lock(&self.waiting) = Some(job);
        // A full channel means that the thread will wake anyway.
        let _ = self.wake.try_send(());
    }
}

impl<S: Send + 'static> Node<S> {
    /// Starts a thread that runs `work` while the node goes on, then `finish` as a handler.
    /// Shutting down does not wait for it.
    pub fn worker<J: Send + 'static, R>(
        &mut self,
        mut work: impl FnMut(J) -> R + Send + 'static,
        mut finish: impl FnMut(&mut S, R) + Send + 'static,
    ) -> Result<Worker<J>> {
        let (wake, woken) = mpsc::sync_channel(1);
        let waiting = Arc::new(Mutex::new(None));
        let (state, jobs) = (self.state.clone(), Arc::clone(&waiting));
        thread::Builder::new()
            .name("worker".into())
            .spawn(move || {
                for job in woken.iter().filter_map(|()| lock(&jobs).take()) {
                    let result = work(job);
                    state.handle(|state| finish(state, result));
                }
            })
            .context("cannot start a thread")?;
        Ok(Worker { waiting, wake })
    }
}
