//! Slow work on a thread of its own.

use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use anyhow::{Context, Result};

use super::events::Event;
use super::{Node, lock};

/// Does one job at a time. Of the jobs that wait, it does only the newest.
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

impl<S: 'static> Node<S> {
    /// Starts a thread that runs `work` while the node goes on. Each result is passed to the
    /// handler `finish`. Shutting down does not wait for the thread.
    pub fn worker<J: Send + 'static, R: Send + 'static>(
        &mut self,
        mut work: impl FnMut(J) -> R + Send + 'static,
        finish: impl FnMut(&mut S, R) + Send + 'static,
    ) -> Result<Worker<J>> {
        let (wake, woken) = mpsc::sync_channel(1);
        let (waiting, finish) = (Arc::new(Mutex::new(None)), Arc::new(Mutex::new(finish)));
        let (queue, jobs) = (self.subscriber.queue.clone(), Arc::clone(&waiting));
        thread::Builder::new()
            .name("worker".into())
            .spawn(move || {
                for job in woken.iter().filter_map(|()| lock(&jobs).take()) {
                    let (result, finish) = (work(job), Arc::clone(&finish));
                    let task = Box::new(move |state: &mut S| lock(&finish)(state, result));
                    // Sending fails only after the node has stopped.
                    let _ = queue.send(Event::Task(task));
                }
            })
            .context("cannot start a thread")?;
        Ok(Worker { waiting, wake })
    }
}
