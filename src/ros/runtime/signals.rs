//! The signals that ask a node to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{future, io, ptr, thread};

use tokio::runtime::Builder;
use tokio::signal::unix::{SignalKind, signal};

static STOP: AtomicBool = AtomicBool::new(false);

/// Catches SIGINT, SIGTERM and SIGHUP. Under `nohup`, SIGHUP stays ignored.
pub(super) fn install() -> io::Result<()> {
    let tokio = Builder::new_current_thread().enable_io().build()?;
    let mut kinds = vec![SignalKind::interrupt(), SignalKind::terminate()];
    kinds.extend(Some(SignalKind::hangup()).filter(|&kind| !is_ignored(kind)));
    for kind in kinds {
        let mut arrivals = tokio.block_on(async { signal(kind) })?;
        tokio.spawn(async move {
            arrivals.recv().await;
            STOP.store(true, Ordering::Relaxed);
        });
    }
    thread::Builder::new()
        .name("signals".into())
        .spawn(move || tokio.block_on(future::pending::<()>()))?;
    Ok(())
}

pub(super) fn stop_is_requested() -> bool {
    STOP.load(Ordering::Relaxed)
}

fn is_ignored(kind: SignalKind) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(kind.as_raw_value(), ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}
