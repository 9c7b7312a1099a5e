//! What is wrong with a file, and where.

use std::fmt::Display;

use crate::text::printable;

pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a file was refused. Displays as `links.csv: line 4: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    message: String,
    line: Option<usize>,
}

impl ReadError {
    /// The line at fault, counted from 1, unless the fault is the whole file's.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// A [`ReadError`] without the name of its file.
pub struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    /// `line` is `None` if the whole file is at fault.
    pub fn new(line: impl Into<Option<usize>>, cause: impl Display) -> Self {
        let (line, cause) = (line.into(), cause.to_string());
        Self { line, cause }
    }

    pub fn with_remark(self, remark: &str) -> Self {
        Self::new(self.line, format!("{} ({remark})", self.cause))
    }

    pub fn in_file(self, name: &str) -> ReadError {
        let Self { line, cause } = self;
        let place = line.map_or(String::new(), |line| format!("line {line}: "));
        let message = printable(&format!("{name}: {place}{cause}"));
        ReadError { message, line }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::new(None, format!("cannot read it: {error}"))
    }
}

/// Returns a [`Fault`] on the given line, or `None`, with a formatted cause.
macro_rules! refuse {
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::files::error::Fault::new($line, format!($($cause)+)))
    };
}
pub(super) use refuse;
