//! Checks a coupling, and splits its weight into layers.

use std::sync::Arc;

use itertools::Either;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::error::{require_in_range, require_numbers};
use super::gain::{Coefficients, Dropped};
use super::singular::{is_invertible, is_nearly_singular};
use super::{Coupling, Gain, Model, NetworkError, Weight};

impl Model {
    /// Checks a coupling and splits its weight into layers.
    ///
    /// # Errors
    ///
    /// The weight has the wrong length, is not finite, lies outside the span of the basis, or is
    /// singular against its promise.
    pub fn resolve(&self, coupling: &Coupling) -> Result<Gain, NetworkError> {
        let all = self.coefficients_of(&coupling.weight)?;
        let is_kept = |(_, value): &(usize, f64)| value.abs() >= self.zero_tolerance();
        let keeps_all = all.iter().all(is_kept);
        let mut gain = Gain {
            kept: match keeps_all {
                true => Arc::clone(&all),
                false => all.iter().copied().filter(is_kept).collect(),
            },
            dropped: None,
            pattern_only: coupling.pattern_only,
            promised_invertible: coupling.invertible,
            nearly_singular: false,
        };
        if gain.promised_invertible && !self.can_keep_promise(&gain) {
            return Err(NetworkError::FalsePromise);
        }
        let matrix = match &coupling.weight {
            // The common case needs no matrix: a multiple of the identity is far from singular.
            Weight::Identity | Weight::Scalar(_) if keeps_all => return Ok(gain),
            Weight::Matrix(matrix) => matrix,
            _ => &self.sum_of_layers(&all),
        };
        let pairs = matrix.iter().zip(gain.matrix(self));
        let norm = pairs.fold(0.0, |norm, (whole, kept)| f64::hypot(norm, whole - kept));
        if !keeps_all || norm > 0.0 {
            let whole = match &coupling.weight {
                Weight::Matrix(matrix) => Either::Left(matrix.clone()),
                _ => Either::Right(Arc::clone(&all)),
            };
            gain.dropped = Some(Arc::new(Dropped { norm, whole }));
        }
        gain.nearly_singular = is_nearly_singular(self, matrix, &all, &gain);
        let promises_this_weight = gain.promised_invertible && !gain.pattern_only;
        let d = self.state_dimension();
        if promises_this_weight && gain.nearly_singular && !is_invertible(d, matrix) {
            return Err(NetworkError::FalsePromise);
        }
        Ok(gain)
    }

    /// The d x d matrix with these coefficients, row-major.
    pub(super) fn sum_of_layers(&self, coefficients: &[(usize, f64)]) -> Vec<f64> {
        let d = self.state_dimension();
        let mut matrix = vec![0.0; d * d];
        for &(layer, coefficient) in coefficients {
            for entry in self.layer_entries(layer) {
                matrix[entry.row * d + entry.column] += coefficient * entry.value;
            }
        }
        matrix
    }

    fn coefficients_of(&self, weight: &Weight) -> Result<Coefficients, NetworkError> {
        match weight {
            Weight::Identity | Weight::Scalar(1.0) => self.identity().cloned(),
            &Weight::Scalar(scale) => {
                require_in_range("weight", &[scale])?;
                let identity = self.identity()?.iter();
                let scaled = non_zero(identity.map(|&(layer, unit)| (layer, unit * scale)));
                for &(_, coefficient) in scaled.iter() {
                    require_in_range("the weight's coefficients", &[coefficient])?;
                }
                Ok(scaled)
            }
            Weight::Coefficients(coefficients) => {
                require_numbers("coefficients", coefficients, self.layer_count())?;
                Ok(non_zero(coefficients.iter().copied().enumerate()))
            }
            Weight::Matrix(matrix) => {
                require_numbers("matrix", matrix, self.state_dimension().pow(2))?;
                let coefficients = self.basis.coefficients(matrix, self.zero_tolerance())?;
                Ok(non_zero(coefficients.into_iter().enumerate()))
            }
        }
    }

    fn identity(&self) -> Result<&Coefficients, NetworkError> {
        (self.identity.as_ref()).ok_or(NetworkError::IdentityOutsideBasis)
    }

    fn can_keep_promise(&self, gain: &Gain) -> bool {
        if self.is_always_invertible(gain.layers()) {
            return true;
        }
        let weight = if gain.pattern_only {
            // The coefficients are placeholders, so test the pattern: if any weight with this
            // pattern is invertible, a random one is.
            let mut random = Pcg64Mcg::seed_from_u64(0);
            let draw = |layer| (layer, random.random_range(1.0..2.0));
            self.sum_of_layers(&Vec::from_iter(gain.layers().map(draw)))
        } else {
            gain.matrix(self)
        };
        is_invertible(self.state_dimension(), &weight)
    }
}

pub(super) fn non_zero(by_layer: impl Iterator<Item = (usize, f64)>) -> Coefficients {
    by_layer.filter(|&(_, value)| value != 0.0).collect()
}
