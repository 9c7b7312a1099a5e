//! Writes files and the standard streams, with colour only on a terminal.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use clap::CommandFactory;
use clap_complete::Shell;
use leader_selection::text::quoted;
use serde::Serialize;

use crate::arguments::Arguments;
use crate::failure::Failure;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn text(text: &str) -> Result<(), Failure> {
    finish(anstream::stdout().write_all(text.as_bytes()))
}

pub fn json(value: &impl Serialize) -> Result<(), Failure> {
    let mut stdout = BufWriter::new(io::stdout().lock());
    let written = serde_json::to_writer(&mut stdout, value).map_err(io::Error::from);
    finish(written.and_then(|()| writeln!(stdout).and_then(|()| stdout.flush())))
}

pub fn completions(shell: Shell) -> Result<(), Failure> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    let mut command = Arguments::command();
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    finish(io::stdout().write_all(&script))
}

/// Checks the name of a file that will be written. That is better done before a long search.
pub fn file_to_write(name: &str, extensions: &[&str]) -> Result<PathBuf, String> {
    let path = PathBuf::from(name);
    if !extensions.iter().any(|wanted| has_extension(&path, wanted)) {
        let mut choices = extensions.join(", .");
        if let Some(last) = choices.rfind(',') {
            choices.replace_range(last..=last, " or");
        }
        return Err(format!("the name must end in .{choices}"));
    }
    match path.parent() {
        Some(folder) if !folder.join(".").is_dir() => Err("there is no such folder".to_owned()),
        _ => Ok(path),
    }
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}

pub fn file(path: &Path, content: &str) -> Result<(), Failure> {
    fs::write(path, content).map_err(|cause| Failure::Write {
        target: quoted(&path.to_string_lossy()),
        cause,
    })
}

pub fn note(note: impl Display) {
    remark(DOUBTFUL, "note", note);
}

pub fn error(failure: &Failure) {
    remark(BAD, "error", failure);
}

fn remark(style: Style, kind: &str, remark: impl Display) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{style}{kind}:{style:#} {remark}");
}

/// A reader that has seen enough, such as `head`, is no failure.
fn finish(written: io::Result<()>) -> Result<(), Failure> {
    match written {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Failure::Write {
            target: "to standard output".to_owned(),
            cause,
        }),
        _ => Ok(()),
    }
}
