//! The progress bar.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use leader_selection::selection::{Progress, Stage};

/// A computation that ends within one frame shows no bar at all.
const FRAME: Duration = Duration::from_millis(200);
const FILLING: &str = "{spinner} {elapsed:>3} [{bar:16}] {wide_msg}";
const OPEN_ENDED: &str = "{spinner} {elapsed:>3} {wide_msg}";

#[derive(Clone, Copy)]
pub enum Activity {
    Selecting(Progress),
    Other(&'static str),
}

/// Drawn by a thread of its own, so that reporting progress costs the search next to nothing.
pub struct Bar {
    activity: Arc<Mutex<Activity>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Bar {
    /// The bar of the exact search fills as `time_limit` runs out.
    pub fn on_terminal(time_limit: Duration) -> Option<Self> {
        io::stderr().is_terminal().then(|| {
            let activity = Arc::new(Mutex::new(Activity::Other("starting")));
            let (done, until_done) = mpsc::channel();
            let shown = Arc::clone(&activity);
            let painter = thread::spawn(move || paint(&shown, time_limit, &until_done));
            Self {
                activity,
                painter: Some((done, painter)),
            }
        })
    }

    pub fn show(&self, activity: Activity) {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some((done, painter)) = self.painter.take() {
            drop(done);
            let _ = painter.join();
        }
    }
}

fn paint(activity: &Mutex<Activity>, time_limit: Duration, until_done: &Receiver<()>) {
    let milliseconds = |time: Duration| u64::try_from(time.as_millis()).unwrap_or(u64::MAX);
    let bar = ProgressBar::new(milliseconds(time_limit));
    while until_done.recv_timeout(FRAME) == Err(RecvTimeoutError::Timeout) {
        let (template, message) = match *activity.lock().unwrap_or_else(PoisonError::into_inner) {
            Activity::Other(description) => (OPEN_ENDED, description.to_owned()),
            Activity::Selecting(progress) => describe(progress),
        };
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        bar.set_style(style.progress_chars("=> "));
        bar.set_message(message);
        bar.set_position(milliseconds(bar.elapsed()));
    }
    bar.finish_and_clear();
}

fn describe(progress: Progress) -> (&'static str, String) {
    let (stage, least, count) = (progress.stage, progress.lower_bound, progress.leaders);
    match stage {
        Stage::Minimum => (FILLING, format!("{stage}: {least} to {count} leaders")),
        _ => (OPEN_ENDED, format!("{stage}: {count} leaders")),
    }
}
