//! What all robots of a network share.

use std::sync::Arc;

use super::NetworkError;
use super::basis::{Basis, Entry};
use super::error::require_numbers;
use super::gain::Coefficients;
use super::resolve::non_zero;

/// The most states that one robot can have.
pub const MAX_STATE_DIMENSION: usize = 32;

const DEFAULT_ZERO_TOLERANCE: f64 = 1e-9;

/// The state dimension d, the dynamics A and the basis of the weights. Cheap to clone.
///
/// Robot i obeys `dx_i/dt = A x_i + sum over links j -> i of W_ij (x_j - x_i)`, plus a free input
/// if it leads. The default is one state with no dynamics of its own.
#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    state_dimension: usize,
    dynamics: Arc<[f64]>,
    pub(super) basis: Arc<Basis>,
    zero_tolerance: f64,
    /// The coefficients of the identity, which most links use, if the basis spans it.
    pub(super) identity: Option<Coefficients>,
}

impl Model {
    /// Takes matrices flat and row-major. The dynamics default to zero, and the basis to one
    /// matrix per entry. A basis need not span every matrix.
    ///
    /// # Errors
    ///
    /// A size is wrong, a number is not finite, or the basis is linearly dependent.
    pub fn new(
        state_dimension: usize,
        dynamics: Option<&[f64]>,
        basis: Option<&[f64]>,
    ) -> Result<Self, NetworkError> {
        let d = state_dimension;
        if !(1..=MAX_STATE_DIMENSION).contains(&d) {
            return Err(NetworkError::StateDimension(d));
        }
        let dynamics = dynamics.map_or_else(|| vec![0.0; d * d], <[f64]>::to_vec);
        require_numbers("dynamics", &dynamics, d * d)?;
        let basis = match basis {
            Some(numbers) => Basis::new(d, numbers)?,
            None => Basis::per_entry(d),
        };
        let model = Self {
            state_dimension: d,
            dynamics: dynamics.into(),
            basis: basis.into(),
            zero_tolerance: 0.0,
            identity: None,
        };
        model.with_zero_tolerance(DEFAULT_ZERO_TOLERANCE)
    }

    /// Sets the size below which a coefficient counts as absent. The default is 1e-9.
    ///
    /// # Errors
    ///
    /// The tolerance is not in `[0, 1)`.
    pub fn with_zero_tolerance(mut self, tolerance: f64) -> Result<Self, NetworkError> {
        if !(0.0..1.0).contains(&tolerance) {
            return Err(NetworkError::ZeroTolerance(tolerance));
        }
        // Whether the basis spans the identity depends on the tolerance.
        let identity = nalgebra::DMatrix::identity(self.state_dimension, self.state_dimension);
        let coefficients = self.basis.coefficients(identity.as_slice(), tolerance).ok();
        self.identity = coefficients.map(|dense| non_zero(dense.into_iter().enumerate()));
        self.zero_tolerance = tolerance;
        Ok(self)
    }

    /// The number of states of each robot.
    pub fn state_dimension(&self) -> usize {
        self.state_dimension
    }

    /// The matrix A, row-major.
    pub fn dynamics(&self) -> &[f64] {
        &self.dynamics
    }

    /// The basis matrices, flat and row-major, or `None` for one matrix per entry.
    pub fn basis(&self) -> Option<Vec<f64>> {
        self.basis.numbers()
    }

    /// The number of basis matrices.
    pub fn layer_count(&self) -> usize {
        self.basis.layers.len()
    }

    /// The size below which a coefficient counts as absent.
    pub fn zero_tolerance(&self) -> f64 {
        self.zero_tolerance
    }

    pub(crate) fn layer_entries(&self, layer: usize) -> &[Entry] {
        &self.basis.layers[layer].entries
    }

    /// Whether every weight with exactly these layers is known to be invertible.
    pub(crate) fn is_always_invertible(&self, layers: impl Iterator<Item = usize>) -> bool {
        self.basis.is_always_invertible(layers)
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new(1, None, None).expect("one state with no dynamics is valid")
    }
}
