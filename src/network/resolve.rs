//! Checks a coupling, and splits its weight into layers.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::error::{require_in_range, require_length};
use super::gain::{Dropped, Reported, Terms};
use super::singular::{ReportedWeight, is_invertible};
use super::{Coupling, Gain, Model, NetworkError, Weight};

impl Model {
    /// Checks a coupling and splits its weight into layers.
    ///
    /// # Errors
    ///
    /// The weight has the wrong length, is not finite, lies outside the span of the basis, or is
    /// singular against its promise.
    pub fn resolve(&self, coupling: &Coupling) -> Result<Gain, NetworkError> {
        let all_terms = self.terms_of(&coupling.weight)?;
        let mut gain = Gain {
            terms: self.above_tolerance(&all_terms),
            dropped: None,
            pattern_only: coupling.pattern_only,
            promised_invertible: coupling.invertible,
            nearly_singular: false,
        };
        if gain.promised_invertible && !self.can_keep_promise(&gain) {
            return Err(NetworkError::FalsePromise);
        }
        let drops_terms = gain.terms.len() < all_terms.len();
        let d = self.state_dimension();
        let matrix = match &coupling.weight {
            // The common case needs no matrix: a multiple of the identity is far from singular.
            Weight::Identity | Weight::Scalar(_) if !drops_terms => return Ok(gain),
            Weight::Matrix(matrix) => matrix,
            _ => &self.sum_of_layers(&all_terms),
        };
        let lost = matrix.iter().zip(gain.matrix(self));
        let dropped_norm = lost.fold(0.0, |norm, (whole, kept)| f64::hypot(norm, whole - kept));
        if drops_terms || dropped_norm > 0.0 {
            gain.dropped = Some(Arc::new(Dropped {
                norm: dropped_norm,
                reported: match &coupling.weight {
                    Weight::Matrix(matrix) => Reported::Matrix(matrix.clone()),
                    _ => Reported::Terms(Arc::clone(&all_terms)),
                },
            }));
        }
        let reported = ReportedWeight {
            matrix,
            all_terms: &all_terms,
            gain: &gain,
        };
        gain.nearly_singular = reported.is_nearly_singular(self);
        let promises_this_weight = gain.promised_invertible && !gain.pattern_only;
        if promises_this_weight && gain.nearly_singular && !is_invertible(d, matrix) {
            return Err(NetworkError::FalsePromise);
        }
        Ok(gain)
    }

    /// The d x d matrix that `terms` add up to, row-major.
    pub(super) fn sum_of_layers(&self, terms: &[(usize, f64)]) -> Vec<f64> {
        let d = self.state_dimension();
        let mut matrix = vec![0.0; d * d];
        for &(layer, coefficient) in terms {
            for entry in self.layer_entries(layer) {
                matrix[entry.row * d + entry.column] += coefficient * entry.value;
            }
        }
        matrix
    }

    fn terms_of(&self, weight: &Weight) -> Result<Terms, NetworkError> {
        match weight {
            Weight::Identity => self.terms_of_scalar(1.0),
            Weight::Scalar(scale) => self.terms_of_scalar(*scale),
            Weight::Coefficients(coefficients) => {
                require_length("coefficients", coefficients, self.layer_count())?;
                require_in_range("coefficients", coefficients)?;
                Ok(non_zero(coefficients.iter().copied().enumerate()))
            }
            Weight::Matrix(matrix) => {
                require_length("matrix", matrix, self.state_dimension().pow(2))?;
                require_in_range("matrix", matrix)?;
                let coefficients = self.basis.coefficients(matrix, self.zero_tolerance())?;
                Ok(non_zero(coefficients.into_iter().enumerate()))
            }
        }
    }

    fn terms_of_scalar(&self, scale: f64) -> Result<Terms, NetworkError> {
        require_in_range("weight", &[scale])?;
        let Some(identity) = &self.identity else {
            return Err(NetworkError::IdentityOutsideBasis);
        };
        if scale == 1.0 {
            return Ok(Arc::clone(identity));
        }
        let terms = non_zero(identity.iter().map(|&(layer, unit)| (layer, unit * scale)));
        for &(_, coefficient) in terms.iter() {
            require_in_range("the weight's coefficients", &[coefficient])?;
        }
        Ok(terms)
    }

    fn above_tolerance(&self, terms: &Terms) -> Terms {
        let is_kept = |(_, value): &(usize, f64)| value.abs() >= self.zero_tolerance();
        if terms.iter().all(is_kept) {
            return Arc::clone(terms);
        }
        terms.iter().copied().filter(is_kept).collect()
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

pub(super) fn non_zero(terms: impl Iterator<Item = (usize, f64)>) -> Terms {
    terms.filter(|&(_, value)| value != 0.0).collect()
}
