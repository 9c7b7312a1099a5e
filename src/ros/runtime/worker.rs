//! Slow computations on a thread of their own.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use anyhow::{Context, Result};

use super::{Node, Subscription, lock};

/// Runs one job at a time. Of the jobs that wait, it runs only the newest.
pub struct Worker<J> {
    waiting: Arc<Mutex<Option<J>>>,
    wake: SyncSender<()>,
    _results: Subscription,
}

impl<J> Worker<J> {
    /// Makes `job` the next one, in place of any that has not started.
    pub fn submit(&self, job: J) {
        *lock(&self.waiting) = Some(job);
        // A full channel means that the thread will wake anyway.
        let _ = self.wake.try_send(());
    }
}

impl<S: 'static> Node<S> {
    /// Starts a thread that calls `run` on each job while the node goes on. Each result is passed
    /// to the handler `finish`. Shutting down does not wait for the thread.
    pub fn worker<J: Send + 'static, R: Send + 'static>(
        &mut self,
        mut run: impl FnMut(J) -> R + Send + 'static,
        mut finish: impl FnMut(&mut S, R) + 'static,
    ) -> Result<Worker<J>> {
        let ((wake, woken), (done, results)) = (mpsc::sync_channel(1), mpsc::channel());
        let waiting = Arc::new(Mutex::new(None));
        let jobs = Arc::clone(&waiting);
        let _results = self.subscriber().register("worker", |on_arrival| {
            let thread = thread::Builder::new().name("worker".into()).spawn(move || {
                for job in woken.iter().filter_map(|()| lock(&jobs).take()) {
                    // Sending fails only after the node has stopped.
                    let _ = done.send(run(job));
                    on_arrival();
                }
            });
            thread.context("cannot start a thread")?;
            Ok(move |state: &mut S| Ok(results.try_recv().map(|it| finish(state, it)).is_ok()))
        })?;
        Ok(Worker {
            waiting,
            wake,
            _results,
        })
    }
}
