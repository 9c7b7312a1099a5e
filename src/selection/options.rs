//! What a caller can ask of a selection.

use std::time::Duration;

use strum::{Display, VariantArray, VariantNames};

use crate::analysis::Guarantee;
use crate::network::choice;

/// How to pick the next leader while robots share a cell (Phase II of Zhao's paper).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Display, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Algorithm {
    /// From the first shared cell, the robot of highest out-degree.
    Gwls,
    /// The robot that gives the most cells.
    Sbm,
    /// The robot that gives the highest partition entropy.
    Pem,
    /// GWLS for a large network, PEM for a regular one, and otherwise SBM.
    #[default]
    Auto,
}

choice!(Algorithm, "algorithm");

/// How hard to try for fewer leaders once the guarantee holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Display, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Reduce {
    /// Keep every leader that was added.
    None,
    /// End with a set from which no leader can be dropped.
    #[default]
    Minimal,
    /// Search for the smallest set, within the time limit.
    Minimum,
}

choice!(Reduce, "reduction");

/// The settings of a selection. The default is `auto`, `strong` and `minimal`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How to break symmetry.
    pub algorithm: Algorithm,
    /// What the set must meet.
    pub guarantee: Guarantee,
    /// How small it must be.
    pub reduce: Reduce,
    /// When [`Reduce::Minimum`] gives up, counted from the start: by default after a minute. The
    /// first set that meets the guarantee is always finished, and made minimal. Under
    /// [`Guarantee::Nominal`] with more than 300 states, it is made minimal only if there is time.
    pub time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            guarantee: Guarantee::default(),
            reduce: Reduce::default(),
            time_limit: Duration::from_secs(60),
        }
    }
}

impl Options {
    /// Sets [`Self::algorithm`].
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets [`Self::guarantee`].
    #[must_use]
    pub fn with_guarantee(self, guarantee: Guarantee) -> Self {
        Self { guarantee, ..self }
    }

    /// Sets [`Self::reduce`].
    #[must_use]
    pub fn with_reduce(self, reduce: Reduce) -> Self {
        Self { reduce, ..self }
    }

    /// Sets [`Self::time_limit`].
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}
