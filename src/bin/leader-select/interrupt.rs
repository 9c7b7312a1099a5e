//! Shows the progress of a long computation, and stops it on Ctrl-C.

use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{process, thread};

use leader_selection::selection::{Observer, Progress};

use crate::output;
use crate::progress::{Activity, Bar};

/// Tools such as `timeout` send one interrupt twice, and that is no second Ctrl-C.
const REPEAT_WINDOW: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_millis(20);
const INTERRUPTED_EXIT_CODE: i32 = 130;

static INTERRUPTED: OnceLock<Instant> = OnceLock::new();

/// The Ctrl-C handler, with the progress bar of what it stops. Drop it before printing, to clear
/// the bar.
pub struct Interrupt {
    bar: Option<Bar>,
}

impl Interrupt {
    /// From here on, one Ctrl-C asks for the result so far, and a second ends the process.
    pub fn start(time_limit: Duration) -> Self {
        let handler = || {
            if INTERRUPTED.get_or_init(Instant::now).elapsed() > REPEAT_WINDOW {
                process::exit(INTERRUPTED_EXIT_CODE);
            }
        };
        if let Err(cause) = ctrlc::set_handler(handler) {
            output::note(format!("Ctrl-C will not print the best set: {cause}"));
        }
        let bar = Bar::on_terminal(time_limit);
        Self { bar }
    }

    /// Runs a job that cannot be stopped, and abandons it on Ctrl-C.
    pub fn unless_interrupted<T: Send + 'static>(
        &self,
        description: &'static str,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        if self.should_stop() {
            return None;
        }
        self.show(Activity::Other(description));
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(job()));
        loop {
            match receiver.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) if !self.should_stop() => {}
                outcome => return outcome.ok(),
            }
        }
    }

    fn show(&self, activity: Activity) {
        if let Some(bar) = &self.bar {
            bar.show(activity);
        }
    }
}

impl Observer for Interrupt {
    fn progress(&self, progress: Progress) {
        self.show(Activity::Selecting(progress));
    }

    fn should_stop(&self) -> bool {
        INTERRUPTED.get().is_some()
    }
}
