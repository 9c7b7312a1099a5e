//! Why a command gives no result.

use std::io;

use leader_selection::analysis::NotComputed;
use leader_selection::files::ReadError;

use crate::input::MAX_SVG_ROBOTS;

/// Each of these ends the command with exit code 2.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("the network has no robots")]
    NoRobots,
    #[error("--leaders: the network has no robot {name}{suggestion}")]
    UnknownLeader { name: String, suggestion: String },
    #[error("the guarantee `nominal` cannot be tested: {0}; use --guarantee strong")]
    Nominal(#[from] NotComputed),
    #[error("interrupted before the guarantee `nominal` was tested")]
    Interrupted,
    #[error("--max-leaders needs --guarantee strong")]
    BudgetNeedsStrong,
    #[error("--save would overwrite the network that is being read; choose another name")]
    SavesOverInput,
    #[error("--draw: an SVG holds {MAX_SVG_ROBOTS} robots at most, not {0}; draw to a .dot file")]
    TooLargeToDraw(usize),
    #[error("cannot write {target}: {cause}")]
    Write { target: String, cause: io::Error },
}
