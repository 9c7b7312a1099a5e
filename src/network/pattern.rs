//! The distinct patterns of a network's links.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Gain;

/// Stands for a [`Pattern`]. Links of one network have the same index exactly when they have the
/// same pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PatternIndex(u32);

impl PatternIndex {
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

/// The layers that a weight has, and whether it [is nearly singular](Gain::is_nearly_singular).
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pattern {
    layers: Box<[usize]>,
    pub is_nearly_singular: bool,
}

impl Pattern {
    /// The distinct patterns of `gains`, sorted. Their indices then depend only on which patterns
    /// occur, so most changes to a network renumber nothing.
    pub(super) fn all_of<'a>(gains: impl Iterator<Item = &'a Gain>) -> Vec<Self> {
        // Most links have the pattern of the link before them. Skipping those saves allocations.
        let changes = gains.dedup_by(|a, b| a.same_pattern(b));
        let patterns = changes.map(|gain| Self {
            layers: gain.layers().collect(),
            is_nearly_singular: gain.is_nearly_singular(),
        });
        BTreeSet::from_iter(patterns).into_iter().collect()
    }

    /// The place of the pattern of `gain` among sorted `patterns`.
    pub(super) fn find(patterns: &[Self], gain: &Gain) -> Option<PatternIndex> {
        let place = patterns.binary_search_by(|pattern| {
            let by_layers = pattern.layers().cmp(gain.layers());
            by_layers.then(pattern.is_nearly_singular.cmp(&gain.is_nearly_singular()))
        });
        place.ok().map(|place| PatternIndex(place as u32))
    }

    pub fn layers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.layers.iter().copied()
    }
}
