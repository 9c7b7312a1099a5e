//! A coupling as a robot states it, before any check.

/// The d x d weight of a link, in any of the ways to write it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum Weight {
    /// Each state tracks the same state of the neighbour, with a gain of one.
    #[default]
    Identity,
    /// That multiple of the identity.
    Scalar(f64),
    /// One number per basis matrix.
    Coefficients(Vec<f64>),
    /// The matrix itself, row-major.
    Matrix(Vec<f64>),
}

/// How a robot's controller uses the state of one neighbour.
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
    pub fn with_pattern_only(mut self, pattern_only: bool) -> Self {
        self.pattern_only = pattern_only;
        self
    }

    /// Sets [`Self::invertible`].
    #[must_use]
    pub fn with_invertible(self, invertible: bool) -> Self {
        Self { invertible, ..self }
    }
}
