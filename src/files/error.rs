//! What is wrong with a file, and where.

use std::fmt::{self, Display};
use std::io;

use crate::text::printable;

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

/// Why a file was refused. Displays as `links.csv: line 4: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// The line at fault, counted from 1, unless the fault is the whole file's.
    pub fn line(&self) -> Option<usize> {
        self.fault.line
    }
}

impl Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: ", printable(&self.file))?;
        if let Some(line) = self.fault.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&printable(&self.fault.cause))
    }
}

impl std::error::Error for ReadError {}

/// A [`ReadError`] that does not know its file yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl Display) -> Self {
        Self {
            line: None,
            cause: cause.to_string(),
        }
    }

    pub fn at(line: usize, cause: impl Display) -> Self {
        Self::new(cause).on_line(line)
    }

    pub fn on_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    pub fn with_remark(self, remark: &str) -> Self {
        Self {
            cause: format!("{} ({remark})", self.cause),
            ..self
        }
    }

    pub fn in_file(self, name: &str) -> ReadError {
        ReadError {
            file: name.to_owned(),
            fault: self,
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(format!("cannot read it: {error}"))
    }
}

/// Returns a [`Fault`] on the given line, with a formatted cause.
macro_rules! refuse {
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::files::error::Fault::at($line, format!($($cause)+)))
    };
}
pub(super) use refuse;
