//! A coupling as a robot states it, and the gain that it resolves to.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::basis::is_invertible;
use super::error::{require_in_range, require_length};
use super::{Model, NetworkError};

/// The d x d weight of a link, in any of the ways to write it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Weight {
    /// Each state follows the neighbour's, with a gain of one.
    #[default]
    Identity,
    /// That multiple of the identity.
    Scalar(f64),
    /// One number per basis matrix.
    Coefficients(Vec<f64>),
    /// The matrix itself, row-major.
    Matrix(Vec<f64>),
}

/// How a robot follows one neighbour.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Coupling {
    /// The nominal weight.
    pub weight: Weight,
    /// The gains are unknown: only which coefficients are zero counts.
    pub pattern_only: bool,
    /// A promise that the weight never becomes singular.
    pub invertible: bool,
}

impl Coupling {
    /// A coupling with known gains and no promise.
    pub fn new(weight: Weight) -> Self {
        Self {
            weight,
            ..Self::default()
        }
    }

    /// Sets [`Self::pattern_only`].
    #[must_use]
    pub fn with_pattern_only(self, pattern_only: bool) -> Self {
        Self {
            pattern_only,
            ..self
        }
    }

    /// Sets [`Self::invertible`].
    #[must_use]
    pub fn with_invertible(self, invertible: bool) -> Self {
        Self { invertible, ..self }
    }
}

/// A [`Coupling`] that [`Model::resolve`] has checked and split into layers. Cheap to clone.
#[derive(Debug, Clone, PartialEq)]
pub struct Gain {
    /// The layers that are present, in order, with their coefficients.
    terms: Arc<[(usize, f64)]>,
    pattern_only: bool,
    promised_invertible: bool,
}

impl Gain {
    /// No layer is present, so this is no link at all.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The nominal coefficients are placeholders.
    pub fn is_pattern_only(&self) -> bool {
        self.pattern_only
    }

    /// The robot promises that the weight never becomes singular.
    pub fn is_promised_invertible(&self) -> bool {
        self.promised_invertible
    }

    /// Both have the same admissible weights: the same layers and the same promise.
    pub fn same_pattern(&self, other: &Self) -> bool {
        self.promised_invertible == other.promised_invertible && self.layers().eq(other.layers())
    }

    /// One number per basis matrix of the model that resolved this gain.
    pub fn coefficients(&self, model: &Model) -> Vec<f64> {
        let mut coefficients = vec![0.0; model.layer_count()];
        for &(layer, coefficient) in self.terms() {
            coefficients[layer] = coefficient;
        }
        coefficients
    }

    /// The d x d weight, row-major, under the model that resolved this gain.
    pub fn matrix(&self, model: &Model) -> Vec<f64> {
        model.sum_of_layers(self.terms().iter().copied())
    }

    pub(crate) fn terms(&self) -> &[(usize, f64)] {
        &self.terms
    }

    /// The pattern.
    pub(crate) fn layers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.terms.iter().map(|&(layer, _)| layer)
    }
}

impl Model {
    /// Checks a coupling and splits its weight into layers.
    ///
    /// # Errors
    ///
    /// The weight has the wrong length, is not finite, lies outside the span of the basis, or is
    /// singular against its promise.
    pub fn resolve(&self, coupling: &Coupling) -> Result<Gain, NetworkError> {
        let gain = Gain {
            terms: self.terms_of(&coupling.weight)?,
            pattern_only: coupling.pattern_only,
            promised_invertible: coupling.invertible,
        };
        if gain.promised_invertible && !self.can_keep_promise(&gain) {
            return Err(NetworkError::FalsePromise);
        }
        Ok(gain)
    }

    /// Whether the pattern alone makes every admissible weight invertible.
    pub(crate) fn is_always_invertible(&self, gain: &Gain) -> bool {
        self.basis.is_always_invertible(gain.layers())
    }

    fn terms_of(&self, weight: &Weight) -> Result<Arc<[(usize, f64)]>, NetworkError> {
        match weight {
            Weight::Identity => self.terms_of_scalar(1.0),
            Weight::Scalar(scale) => self.terms_of_scalar(*scale),
            Weight::Coefficients(coefficients) => {
                require_length("coefficients", coefficients, self.layer_count())?;
                require_in_range("coefficients", coefficients)?;
                Ok(self.present(coefficients.iter().copied().enumerate()))
            }
            Weight::Matrix(matrix) => {
                require_length("matrix", matrix, self.state_dimension().pow(2))?;
                require_in_range("matrix", matrix)?;
                let coefficients = self.basis.coefficients(matrix, self.zero_tolerance())?;
                Ok(self.present(coefficients.into_iter().enumerate()))
            }
        }
    }

    fn terms_of_scalar(&self, scale: f64) -> Result<Arc<[(usize, f64)]>, NetworkError> {
        require_in_range("weight", &[scale])?;
        let Some(identity) = &self.identity else {
            return Err(NetworkError::IdentityOutsideBasis);
        };
        if scale == 1.0 && identity.iter().all(|&(_, value)| self.is_present(value)) {
            return Ok(Arc::clone(identity));
        }
        let terms = self.present(
            identity
                .iter()
                .map(|&(layer, value)| (layer, value * scale)),
        );
        for &(_, coefficient) in terms.iter() {
            require_in_range("the weight's coefficients", &[coefficient])?;
        }
        Ok(terms)
    }

    fn present(&self, terms: impl Iterator<Item = (usize, f64)>) -> Arc<[(usize, f64)]> {
        terms.filter(|&(_, value)| self.is_present(value)).collect()
    }

    fn is_present(&self, coefficient: f64) -> bool {
        coefficient != 0.0 && coefficient.abs() >= self.zero_tolerance()
    }

    fn can_keep_promise(&self, gain: &Gain) -> bool {
        if self.is_always_invertible(gain) {
            return true;
        }
        let weight = if gain.pattern_only {
            // Placeholders say nothing. If any weight with this pattern is invertible, a random
            // one is.
            let mut random = Pcg64Mcg::seed_from_u64(0);
            self.sum_of_layers(
                gain.layers()
                    .map(|layer| (layer, random.random_range(1.0..2.0))),
            )
        } else {
            gain.matrix(self)
        };
        is_invertible(self.state_dimension(), &weight)
    }

    fn sum_of_layers(&self, terms: impl Iterator<Item = (usize, f64)>) -> Vec<f64> {
        let d = self.state_dimension();
        let mut matrix = vec![0.0; d * d];
        for (layer, coefficient) in terms {
            for entry in self.layer_entries(layer) {
                matrix[entry.row * d + entry.column] += coefficient * entry.value;
            }
        }
        matrix
    }
}
