//! The system matrix of a network, as small as the question allows.

use std::ops::Range;

use faer::Mat;
use fixedbitset::FixedBitSet;

use super::{MAX_NOMINAL_STATES, NotComputed};
use crate::network::{Gain, Model, Network, RobotIndex};

/// The matrix M of `dx/dt = M x + B u`, where B has a unit column for each state of a leader.
///
/// If every weight is a multiple of the identity, then M = I ⊗ A - L ⊗ I for a Laplacian L. Since a
/// leader drives all its d states, the controllable subspace is that of L, tensored with all of
/// R^d, whatever A is. The system then has one state a robot, and stands for d copies of itself.
///
/// For A = a I its margin equals that of the whole. Any other A is left out, and the margin is that
/// of L. That covers errors in the scalar gains and in A, but not a part of a weight that was
/// dropped and is no multiple of the identity. With such an A, dropped parts prevent the reduction.
#[derive(Clone, Copy)]
pub(super) struct System<'a> {
    pub network: &'a Network,
    /// The number of states per robot: d or one.
    pub dimension: usize,
}

impl<'a> System<'a> {
    pub fn new(network: &'a Network) -> Result<Self, NotComputed> {
        let model = network.model();
        let mut gains = network.links_by_listener().map(|link| &link.gain);
        if gains.clone().any(Gain::is_pattern_only) {
            return Err(NotComputed::PatternOnly);
        }
        let mut reported = network.indices().flat_map(|it| network.reported_by(it));
        let is_reducible = gains.all(|gain| is_scalar(model, gain))
            && (has_scalar_dynamics(model) || reported.all(|(_, it)| it.dropped_norm() == 0.0));
        let d = model.state_dimension();
        let dimension = if is_reducible { 1 } else { d };
        let system = Self { network, dimension };
        if system.size() > MAX_NOMINAL_STATES {
            return Err(NotComputed::TooLarge {
                states: network.state_count(),
                limit: MAX_NOMINAL_STATES,
            });
        }
        Ok(system)
    }

    pub fn size(self) -> usize {
        self.network.robot_count() * self.dimension
    }

    /// The number of the network's states that each state here stands for.
    pub fn copies(self) -> usize {
        self.network.model().state_dimension() / self.dimension
    }

    pub fn states_of(self, robot: usize) -> Range<usize> {
        robot * self.dimension..(robot + 1) * self.dimension
    }

    pub fn leader_set(self, leaders: &[RobotIndex]) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.network.robot_count());
        set.extend(leaders.iter().map(|leader| leader.get()));
        set
    }

    /// Calls `add(row, column, coefficient, entry)` for each product that the matrix is a sum of.
    /// The factors stay apart, so that exact arithmetic can convert them before any rounding.
    pub fn for_each_product(self, mut add: impl FnMut(usize, usize, f64, f64)) {
        let (model, kept) = (self.network.model(), self.dimension);
        let (d, dynamics) = (model.state_dimension(), model.dynamics());
        if kept == d || has_scalar_dynamics(model) {
            for first in (0..self.size()).step_by(kept) {
                for (at, &entry) in dynamics[..kept * kept].iter().enumerate() {
                    add(first + at / d, first + at % d, 1.0, entry);
                }
            }
        }
        for link in self.network.links() {
            let (speaker, listener) = (link.from.get() * kept, link.to.get() * kept);
            for &(layer, coefficient) in link.gain.kept_coefficients() {
                for entry in model.layer_entries(layer).iter().filter(|it| it.row < kept) {
                    let row = listener + entry.row;
                    add(row, speaker + entry.column, coefficient, entry.value);
                    add(row, listener + entry.column, -coefficient, entry.value);
                }
            }
        }
    }

    /// The transpose of M with its largest entry scaled to one, so that squares cannot overflow.
    pub fn scaled_transpose(self) -> Mat<f64> {
        let mut matrix = Mat::<f64>::zeros(self.size(), self.size());
        self.for_each_product(|row, column, coefficient, entry| {
            matrix[(column, row)] += coefficient * entry;
        });
        let largest = matrix.norm_max();
        let scale = if largest > 0.0 { largest } else { 1.0 };
        Mat::from_fn(self.size(), self.size(), |i, j| matrix[(i, j)] / scale)
    }
}

/// Whether the weight is exactly a multiple of the identity: the same product once in each place of
/// the diagonal. A sum that only rounds to one does not count.
fn is_scalar(model: &Model, gain: &Gain) -> bool {
    let (mut first, mut rows) = (None, 0u64);
    let mut coefficients = gain.kept_coefficients().iter();
    let is_diagonal = coefficients.all(|&(layer, coefficient)| {
        model.layer_entries(layer).iter().all(|entry| {
            let (product, is_new) = ((coefficient, entry.value), rows >> entry.row & 1 == 0);
            rows |= 1 << entry.row;
            is_new && entry.row == entry.column && *first.get_or_insert(product) == product
        })
    });
    is_diagonal && rows.count_ones() as usize == model.state_dimension()
}

fn has_scalar_dynamics(model: &Model) -> bool {
    let (d, dynamics) = (model.state_dimension(), model.dynamics());
    (0..d * d).all(|at| dynamics[at] == dynamics[0] * f64::from(at / d == at % d))
}
