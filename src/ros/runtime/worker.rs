//! Slow computations on a thread of their own.

use std::sync::mpsc::{self, Sender};
use std::thread;

use anyhow::{Context, Result};

use super::{Node, Subscription};

/// Runs one job at a time. Of the jobs that wait, it runs only the newest.
pub struct Worker<J> {
    jobs: Sender<J>,
    _results: Subscription,
}

impl<J> Worker<J> {
    /// Queues a job without waiting. Older jobs that wait are dropped when the thread is next free.
    pub fn submit(&self, job: J) {
        // Sending cannot fail: the thread runs for as long as this sender lives.
        let _ = self.jobs.send(job);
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
        let ((jobs, waiting), (done, results)) = (mpsc::channel(), mpsc::channel());
        let _results = self.subscriber().register("worker", |on_arrival| {
            let thread = thread::Builder::new().name("worker".into()).spawn(move || {
                for oldest in &waiting {
                    // Sending fails only after the node has stopped.
                    let _ = done.send(run(waiting.try_iter().last().unwrap_or(oldest)));
                    on_arrival();
                }
            });
            thread.context("cannot start a thread")?;
            Ok(move |state: &mut S| {
                results.try_iter().for_each(|result| finish(state, result));
                // A result is not a message, so it does not count as traffic.
                Ok(false)
            })
        })?;
        Ok(Worker { jobs, _results })
    }
}
