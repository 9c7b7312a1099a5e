//! What each pattern does to the states of the robot that listens.

use std::collections::BTreeMap;

use super::terms::{Invertibility, Promises, StateSet};
use crate::network::{Link, Model, Network, Pattern};

/// Whether forcing is plain zero forcing on the robots, whatever their state dimension.
///
/// That is so if every weight is invertible or one to one. Each state of a marked robot then has a
/// term into every listener. So with two unmarked listeners neither rule applies, and with one they
/// mark all of it.
pub(crate) fn forces_whole_robots(network: &Network) -> bool {
    let patterns = BlockPattern::all_of(network);
    let mut links = network
        .indices()
        .flat_map(|robot| network.links_into(robot));
    patterns
        .iter()
        .all(|pattern| pattern.always_forces_whole_robot)
        || links.all(|link| patterns[link.pattern.get()].forces_whole_robot(link))
}

/// The terms that one pattern puts in a link's d x d block of the system matrix.
pub(super) struct BlockPattern {
    /// For each row, `(column, number of terms)`.
    pub rows: Vec<Vec<(usize, usize)>>,
    pub reached_rows: StateSet,
    is_always_invertible: bool,
    always_forces_whole_robot: bool,
}

impl BlockPattern {
    /// By [`PatternIndex`](crate::network::PatternIndex).
    pub fn all_of(network: &Network) -> Vec<Self> {
        let patterns = network.patterns().iter();
        patterns.map(|it| Self::new(network.model(), it)).collect()
    }

    fn new(model: &Model, pattern: &Pattern) -> Self {
        let d = model.state_dimension();
        let mut term_counts = BTreeMap::new();
        if pattern.is_nearly_singular {
            // Any entry may or may not be zero, which is what several terms mean.
            term_counts.extend((0..d * d).map(|at| ((at / d, at % d), 2)));
        }
        for entry in pattern
            .layers()
            .flat_map(|layer| model.layer_entries(layer))
        {
            *term_counts.entry((entry.row, entry.column)).or_insert(0) += 1;
        }
        let mut rows = vec![Vec::new(); d];
        let mut reached_rows = 0;
        for ((row, column), count) in term_counts {
            rows[row].push((column, count));
            reached_rows |= 1 << row;
        }
        let is_always_invertible =
            !pattern.is_nearly_singular && model.is_always_invertible(pattern.layers());
        Self {
            always_forces_whole_robot: is_always_invertible || is_one_to_one(&rows),
            rows,
            reached_rows,
            is_always_invertible,
        }
    }

    /// How the weight of `link`, which has this pattern, is known to be invertible.
    pub fn invertibility(&self, link: &Link, promises: Promises) -> Option<Invertibility> {
        if self.is_always_invertible {
            return Some(Invertibility::ByPattern);
        }
        let is_promised = link.gain.is_promised_invertible() && !link.gain.is_nearly_singular();
        (is_promised && promises == Promises::Trusted).then_some(Invertibility::ByPromise)
    }

    /// Whether `link`, which has this pattern, is invertible or one to one.
    pub fn forces_whole_robot(&self, link: &Link) -> bool {
        self.always_forces_whole_robot || self.invertibility(link, Promises::Trusted).is_some()
    }
}

/// Whether each state drives exactly one of the listener's, and no two drive the same.
fn is_one_to_one(rows: &[Vec<(usize, usize)>]) -> bool {
    let mut columns: StateSet = 0;
    for row in rows {
        let [(column, 1)] = row[..] else { return false };
        columns |= 1 << column;
    }
    columns.count_ones() as usize == rows.len()
}
