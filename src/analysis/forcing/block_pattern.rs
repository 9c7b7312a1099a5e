//! What each pattern does to the states of the robot that listens.

use std::collections::BTreeMap;

use super::terms::StateSet;
use crate::network::{Gain, Model, Network};

/// Whether forcing is plain zero forcing on the robots, whatever their state dimension.
///
/// It is where every weight is invertible or one to one. Each state of a marked robot then has a
/// term into every listener. So with two unmarked listeners neither rule applies, and with one they
/// mark all of it.
pub(crate) fn forces_whole_robots(network: &Network) -> bool {
    let block_patterns = BlockPattern::of_patterns(network).into_iter();
    let carries_all: Vec<bool> = block_patterns
        .map(|block_pattern| block_pattern.is_always_invertible || block_pattern.is_one_to_one())
        .collect();
    network
        .links()
        .all(|link| carries_all[link.pattern.get()] || link.gain.is_promised_invertible())
}

/// The terms that one pattern puts in a block.
pub(super) struct BlockPattern {
    /// For each row, `(column, number of terms)`.
    pub rows: Vec<Vec<(usize, usize)>>,
    pub reached_rows: StateSet,
    pub is_always_invertible: bool,
}

impl BlockPattern {
    /// By [`PatternIndex`](crate::network::PatternIndex).
    pub fn of_patterns(network: &Network) -> Vec<Self> {
        let patterns = network.pattern_examples().into_iter();
        patterns
            .map(|gain| Self::new(network.model(), gain))
            .collect()
    }

    fn new(model: &Model, gain: &Gain) -> Self {
        let mut term_counts = BTreeMap::new();
        for entry in gain.layers().flat_map(|layer| model.layer_entries(layer)) {
            *term_counts.entry((entry.row, entry.column)).or_insert(0) += 1;
        }
        let mut rows = vec![Vec::new(); model.state_dimension()];
        let mut reached_rows = 0;
        for ((row, column), count) in term_counts {
            rows[row].push((column, count));
            reached_rows |= 1 << row;
        }
        Self {
            rows,
            reached_rows,
            is_always_invertible: model.is_always_invertible(gain),
        }
    }

    /// Whether each state drives exactly one of the listener's, and no two drive the same.
    fn is_one_to_one(&self) -> bool {
        let mut columns: StateSet = 0;
        for row in &self.rows {
            let [(column, 1)] = row[..] else { return false };
            columns |= 1 << column;
        }
        columns == self.reached_rows
    }
}
