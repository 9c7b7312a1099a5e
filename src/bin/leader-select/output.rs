//! Writes files and the standard streams, with colour only on a terminal.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::Path;

use anstyle::{AnsiColor, Style};
use clap::CommandFactory;
use clap_complete::Shell;
use leader_selection::files::Drawing;
use leader_selection::text::quoted;
use serde::Serializer;
use serde::ser::SerializeMap;

use crate::arguments::Arguments;
use crate::failure::Failure;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

pub fn text(text: &str) -> Result<(), Failure> {
    finish(anstream::stdout().write_all(text.as_bytes()))
}

type JsonObject<'a> =
    <&'a mut serde_json::Serializer<BufWriter<StdoutLock<'static>>> as Serializer>::SerializeMap;

/// Prints one JSON object, whose entries `fill` writes.
pub fn json(fill: impl FnOnce(&mut JsonObject) -> serde_json::Result<()>) -> Result<(), Failure> {
    let write = || {
        let mut serializer = serde_json::Serializer::new(BufWriter::new(io::stdout().lock()));
        let mut object = serializer.serialize_map(None)?;
        fill(&mut object)?;
        object.end()?;
        let mut stdout = serializer.into_inner();
        writeln!(stdout)?;
        stdout.flush()
    };
    finish(write())
}

pub fn completions(shell: Shell) -> Result<(), Failure> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    let mut command = Arguments::command();
    let name = command.get_name().to_owned();
    clap_complete::generate(shell, &mut command, name, &mut script);
    finish(io::stdout().write_all(&script))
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

pub fn picture(path: &Path, drawing: &Drawing) -> Result<(), Failure> {
    match has_extension(path, "svg") {
        true => file(path, &drawing.to_svg()),
        false => file(path, &drawing.to_dot()),
    }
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
