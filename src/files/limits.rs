//! The sizes past which a file is refused. docs/files.md states them for users.

use super::error::{Fault, Result, refuse};

pub const MAX_FILE_BYTES: u64 = 64 << 20;
/// Each direction of a link counts once.
pub const MAX_LINKS: usize = 4_000_000;
/// Non-zero coefficients over all links, which a short file can multiply through a large basis.
pub const MAX_COEFFICIENTS: usize = 20_000_000;
/// Values in a YAML or JSON file, each alias counted as what it stands for.
pub const MAX_VALUES: usize = 20_000_000;
/// Robots that a file only counts, and need not name.
pub const MAX_COUNTED_ROBOTS: usize = 1_000_000;
pub const MAX_NESTING: usize = 32;
/// Columns of a table, and attributes of an XML element.
pub const MAX_COLUMNS: usize = 10_000;

pub fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        return Err(Fault::new(format!(
            "the file is larger than the limit of {} MiB",
            MAX_FILE_BYTES >> 20
        )));
    }
    Ok(())
}

pub fn check_nesting(depth: usize, line: usize) -> Result<()> {
    if depth > MAX_NESTING {
        refuse!(line, "nesting goes past the limit of {MAX_NESTING} levels");
    }
    Ok(())
}
