//! The pattern of zeros in the system matrix: all that forcing needs to know about a network.
//!
//! Each entry is a sum of coefficients of links, and of an entry of the dynamics. An empty sum is
//! zero, a sum of one is never zero, and a longer sum may cancel.

use std::collections::BTreeMap;

use crate::network::{Link, MAX_STATE_DIMENSION, Model, Network, Pattern, RobotIndex};

/// Some of one robot's states, a bit each. A `FixedBitSet` would allocate for each robot and link.
pub(super) type StateSet = u32;

const _: () = assert!(MAX_STATE_DIMENSION <= StateSet::BITS as usize);

/// Whether forcing is plain zero forcing on the robots, whatever their state dimension.
///
/// That is so if every weight is invertible or a scaled permutation. Each state of a marked robot
/// then drives a state of every listener. So with two unmarked listeners neither rule applies, and
/// with one the rules mark all of it.
pub(crate) fn forces_whole_robots(network: &Network) -> bool {
    Sparsity::new(network).forces_whole_robots()
}

/// An entry of the system matrix, off its diagonal, that can be non-zero.
#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    /// The state that drives the entry's row. State `s` of robot `r` has the number `r d + s`.
    pub column: u32,
    pub is_never_zero: bool,
}

/// What all d x d weights of one [`Pattern`] have in common.
pub(super) struct WeightSparsity {
    /// For each row, `(column, the number of layers that have an entry there)`.
    rows: Vec<Vec<(usize, usize)>>,
    /// The listener's states that the weight drives: its rows that are not empty.
    pub driven: StateSet,
    pub is_always_invertible: bool,
    always_forces_whole_robot: bool,
}

impl WeightSparsity {
    fn new(model: &Model, pattern: &Pattern) -> Self {
        let d = model.state_dimension();
        let mut counts = BTreeMap::new();
        if pattern.is_nearly_singular {
            // No entry of such a weight is known to be zero or non-zero, as with a sum of two.
            counts.extend((0..d * d).map(|at| ((at / d, at % d), 2)));
        }
        for layer in pattern.layers() {
            for entry in model.layer_entries(layer) {
                *counts.entry((entry.row, entry.column)).or_insert(0) += 1;
            }
        }
        let (mut rows, mut driven) = (vec![Vec::new(); d], 0);
        let mut columns: StateSet = 0;
        for ((row, column), count) in counts {
            rows[row].push((column, count));
            driven |= 1 << row;
            columns |= 1 << column;
        }
        let is_scaled_permutation = columns.count_ones() as usize == d
            && rows.iter().all(|row| matches!(row[..], [(_, 1)]));
        let is_always_invertible =
            !pattern.is_nearly_singular && model.is_always_invertible(pattern.layers());
        Self {
            rows,
            driven,
            is_always_invertible,
            always_forces_whole_robot: is_always_invertible || is_scaled_permutation,
        }
    }
}

/// Reads the pattern of a network's system matrix, one row at a time.
pub(super) struct Sparsity<'a> {
    pub network: &'a Network,
    /// By the index of the pattern.
    weights: Vec<WeightSparsity>,
}

impl<'a> Sparsity<'a> {
    pub fn new(network: &'a Network) -> Self {
        let weight = |pattern| WeightSparsity::new(network.model(), pattern);
        let weights = network.patterns().iter().map(weight).collect();
        Self { network, weights }
    }

    pub fn weight(&self, link: &Link) -> &WeightSparsity {
        &self.weights[link.pattern.get()]
    }

    /// Whether the weight is invertible by its pattern, or by a promise if those are trusted.
    pub fn is_invertible(&self, link: &Link, trusts_promises: bool) -> bool {
        let is_promised = link.gain.is_promised_invertible() && !link.gain.is_nearly_singular();
        self.weight(link).is_always_invertible || trusts_promises && is_promised
    }

    /// Whether the weight is invertible or a scaled permutation.
    pub fn forces_whole_robot(&self, link: &Link) -> bool {
        self.weight(link).always_forces_whole_robot || self.is_invertible(link, true)
    }

    pub fn forces_whole_robots(&self) -> bool {
        let mut links = self.network.links_by_listener();
        self.weights.iter().all(|it| it.always_forces_whole_robot)
            || links.all(|link| self.forces_whole_robot(link))
    }

    /// Visits the entries in the row of one state of `robot`. `d` is the model's state dimension,
    /// or one to count each robot as a single state where [`forces_whole_robots`] allows it.
    pub fn visit_row(&self, d: usize, robot: RobotIndex, row: usize, mut visit: impl FnMut(Entry)) {
        let mut visit = |from: RobotIndex, column: usize, summands: usize| {
            visit(Entry {
                column: (from.get() * d + column) as u32,
                is_never_zero: summands == 1,
            });
        };
        let links = self.network.links_into(robot);
        if d == 1 {
            return links.for_each(|link| visit(link.from, 0, 1));
        }
        // W (x_j - x_i) puts each entry of W in the speaker's columns and in the robot's own.
        let own = &mut [0; MAX_STATE_DIMENSION][..d];
        for link in links {
            for &(column, summands) in &self.weight(link).rows[row] {
                visit(link.from, column, summands);
                own[column] += summands;
            }
        }
        let dynamics = &self.network.model().dynamics()[row * d..];
        for column in (0..d).filter(|&column| column != row) {
            if let summands @ 1.. = own[column] + usize::from(dynamics[column] != 0.0) {
                visit(robot, column, summands);
            }
        }
    }
}
