//! The signals that ask a node to stop.

use std::sync::atomic::{AtomicBool, Ordering};

use libc::{SIG_IGN, SIGHUP, SIGINT, SIGTERM, c_int, sighandler_t, signal};

static STOP: AtomicBool = AtomicBool::new(false);

extern "C" fn request_stop(_signal: c_int) {
    STOP.store(true, Ordering::Relaxed);
}

/// Catches SIGINT, SIGTERM and SIGHUP. Under `nohup`, SIGHUP stays ignored.
pub(super) fn install() {
    let handler = request_stop as *const () as sighandler_t;
    // SAFETY: the handler only stores to an atomic.
    unsafe {
        signal(SIGINT, handler);
        signal(SIGTERM, handler);
        if signal(SIGHUP, SIG_IGN) != SIG_IGN {
            signal(SIGHUP, handler);
        }
    }
}

pub(super) fn stop_is_requested() -> bool {
    STOP.load(Ordering::Relaxed)
}
