//! The sizes past which a file is refused. docs/files.md states them for users.

use super::{Fault, Result, refuse};

/// The largest count that is allowed, then the subject and the unit of the error message.
pub struct Limit(usize, &'static str, &'static str);

pub const MAX_FILE_BYTES: u64 = 64 << 20;
/// Each direction of a link counts once.
pub const LINKS: Limit = Limit(4_000_000, "the network goes", "links");
/// Over all links. With a large basis, a short file can give very many.
pub const COEFFICIENTS: Limit = Limit(20_000_000, "the weights go", "non-zero coefficients");
/// In YAML or JSON, each alias counted as what it stands for.
pub const VALUES: Limit = Limit(
    20_000_000,
    "with its aliases expanded, the file goes",
    "values",
);
pub const COMMAS_OR_LINES: Limit = Limit(VALUES.0, "the file goes", "values or lines");
/// Matrix Market only counts its robots, so one short line can ask for any number.
pub const MATRIX_ROWS: Limit = Limit(1_000_000, "the matrix goes", "rows");
pub const NESTING: Limit = Limit(32, "nesting goes", "levels");
pub const COLUMNS: Limit = Limit(10_000, "this row goes", "columns");
pub const ATTRIBUTES: Limit = Limit(COLUMNS.0, "this element goes", "attributes");

impl Limit {
    pub fn most(&self) -> usize {
        self.0
    }

    pub fn check(&self, count: usize, line: impl Into<Option<usize>>) -> Result<()> {
        if count > self.most() {
            return Err(self.exceeded(line.into()));
        }
        Ok(())
    }

    pub fn exceeded(&self, line: Option<usize>) -> Fault {
        let Self(most, subject, unit) = self;
        Fault::new(line, format!("{subject} past the limit of {most} {unit}"))
    }
}

pub fn check_file_size(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        let most = MAX_FILE_BYTES >> 20;
        refuse!(None, "the file is larger than the limit of {most} MiB");
    }
    Ok(())
}
