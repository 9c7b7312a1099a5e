//! Runs zftools in a process of its own.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde::Deserialize;
use serde_json::json;

use crate::Result;
use crate::support::sketch::Sketch;

const SCRIPT: &str = include_str!("time_zftools.py");
const SIGALRM: i32 = 14;

#[derive(Clone, Copy, Deserialize)]
pub struct Answer {
    pub size: usize,
    /// Of the search alone, without starting Python or building the graph.
    pub seconds: f64,
}

/// None if zftools was stopped at the time limit.
pub fn solve(python: &Path, sketch: &Sketch, time_limit: Duration) -> Result<Option<Answer>> {
    let links = Vec::from_iter(sketch.links.iter().map(|link| [link.from, link.to]));
    let task = json!({"robots": sketch.len(), "links": links, "seconds": time_limit.as_secs()});
    let mut child = Command::new(python)
        .args(["-c", SCRIPT])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run {}: {error}", python.display()))?;
    if let Some(mut input) = child.stdin.take() {
        write!(input, "{task}")?;
    }
    let output = child.wait_with_output()?;
    match output.status {
        status if status.success() => Ok(Some(serde_json::from_slice(&output.stdout)?)),
        status if status.signal() == Some(SIGALRM) => Ok(None),
        status => Err(format!("zftools failed under {}: {status}", python.display()).into()),
    }
}
