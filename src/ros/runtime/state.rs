//! The node's own struct, shared among the threads that run its handlers.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Empty before the node is built and after it has shut down.
pub(super) struct State<S>(Arc<Mutex<Option<S>>>);

impl<S> State<S> {
    pub(super) fn empty() -> Self {
        Self(Arc::new(Mutex::new(None)))
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Option<S>> {
        lock(&self.0)
    }

    /// Runs one handler, unless the node is gone.
    pub(super) fn handle<R>(&self, handler: impl FnOnce(&mut S) -> R) -> Option<R> {
        self.lock().as_mut().map(handler)
    }
}

impl<S> Clone for State<S> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

/// A panic ends the process, so no lock is ever seen poisoned.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
