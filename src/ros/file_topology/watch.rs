//! Notices edits to a file. Polling sees every way to save one: in place, by rename, through
//! a link, or on a shared folder.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::files::{NetworkFile, ReadOptions};

/// Polls for which a file must stay the same before it is read. A table that is still being
/// written would be read without error, as a smaller network.
const QUIET_POLLS: u32 = 2;

/// The inode, the size and the time of the last change. `None` for a missing file.
type Version = Option<(u64, u64, i64, i64)>;

pub(super) struct WatchedFile {
    path: PathBuf,
    last_read: (Version, ReadOptions),
    last_seen: Version,
    quiet_polls: u32,
}

impl WatchedFile {
    pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<(Self, NetworkFile)> {
        let version = version(path);
        let watched = Self {
            path: path.to_owned(),
            last_read: (version, options.clone()),
            last_seen: version,
            quiet_polls: 0,
        };
        Ok((watched, read(path, options)?))
    }

    /// Reads the file again if it, or the way to read it, has changed.
    pub(super) fn poll(&mut self, options: ReadOptions) -> Option<Result<NetworkFile>> {
        let seen = version(&self.path);
        self.quiet_polls = self.quiet_polls.saturating_add(1);
        if seen != self.last_seen {
            (self.last_seen, self.quiet_polls) = (seen, 0);
        }
        let reading = (seen, options);
        if self.quiet_polls < QUIET_POLLS || reading == self.last_read {
            return None;
        }
        let file = read(&self.path, &reading.1);
        if version(&self.path) != seen {
            return None;
        }
        self.last_read = reading;
        Some(file)
    }
}

fn version(path: &Path) -> Version {
    let file = fs::metadata(path).ok()?;
    Some((file.ino(), file.size(), file.ctime(), file.ctime_nsec()))
}

fn read(path: &Path, options: &ReadOptions) -> Result<NetworkFile> {
    // A pipe could be read only once, and would block until then.
    let is_special = fs::metadata(path).is_ok_and(|file| !file.is_file());
    ensure!(!is_special, "{} is not a regular file", path.display());
    Ok(NetworkFile::read(path, options)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_once_it_has_stopped_growing() {
        let path = std::env::temp_dir().join(format!("growing-{}.csv", std::process::id()));
        let mut text = String::from("from,to\nr0,r1\n");
        fs::write(&path, &text).unwrap();
        let (mut watched, _) = WatchedFile::open(&path, &ReadOptions::default()).unwrap();
        let mut poll = || {
            let file = watched.poll(ReadOptions::default())?;
            Some(file.unwrap().network.robot_count())
        };
        for robot in 2..6 {
            text += &format!("r0,r{robot}\n");
            fs::write(&path, &text).unwrap();
            assert_eq!(poll(), None);
        }
        assert_eq!([poll(), poll(), poll()], [None, Some(6), None]);
        fs::remove_file(path).unwrap();
    }
}
