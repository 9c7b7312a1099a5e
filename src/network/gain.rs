//! A checked coupling, and its pattern.

use std::sync::Arc;

use itertools::Either;

use super::Model;

/// A sparse weight: layers in ascending order, each with its non-zero coefficient.
pub(super) type Coefficients = Arc<[(usize, f64)]>;

/// A [`Coupling`](super::Coupling) that [`Model::resolve`] has checked and split into layers.
/// Cheap to clone.
#[derive(Debug, Clone, PartialEq)]
pub struct Gain {
    /// The coefficients that reach `zero_tolerance`.
    pub(super) kept: Coefficients,
    pub(super) dropped: Option<Arc<Dropped>>,
    pub(super) pattern_only: bool,
    pub(super) promised_invertible: bool,
    pub(super) nearly_singular: bool,
}

/// The part of a reported weight that the kept coefficients leave out: coefficients under
/// `zero_tolerance`, and what lies outside the span of the basis.
#[derive(Debug)]
pub(super) struct Dropped {
    /// The Frobenius norm of that part.
    pub norm: f64,
    /// The whole weight, so that it can be written out again: the matrix if it was given as one,
    /// and otherwise all its coefficients.
    pub whole: Either<Vec<f64>, Coefficients>,
}

/// A weight in one of the two forms that both files and messages have.
pub(crate) enum Numbers {
    Coefficients(Vec<f64>),
    Matrix(Vec<f64>),
}

/// One weight can be written in several ways, and the analysis reads only the norm.
impl PartialEq for Dropped {
    fn eq(&self, other: &Self) -> bool {
        self.norm == other.norm
    }
}

impl Gain {
    /// No layer is present, so this is no link at all.
    pub fn is_zero(&self) -> bool {
        self.kept.is_empty()
    }

    /// The nominal coefficients are placeholders.
    pub fn is_pattern_only(&self) -> bool {
        self.pattern_only
    }

    /// The robot promises that the weight never becomes singular.
    pub fn is_promised_invertible(&self) -> bool {
        self.promised_invertible
    }

    /// The weight is close to singular in a way that its layers hide, like a bearing just off an
    /// axis. No proof of `strong` uses such a weight.
    pub fn is_nearly_singular(&self) -> bool {
        self.nearly_singular
    }

    /// Both have the same admissible weights: the same layers and the same promise, and either
    /// both are nearly singular or neither is.
    pub fn same_pattern(&self, other: &Self) -> bool {
        self.promised_invertible == other.promised_invertible
            && self.nearly_singular == other.nearly_singular
            && self.layers().eq(other.layers())
    }

    /// One number per basis matrix of the model that resolved this gain.
    pub fn coefficients(&self, model: &Model) -> Vec<f64> {
        dense(&self.kept, model)
    }

    /// The d x d weight, row-major, under the model that resolved this gain.
    pub fn matrix(&self, model: &Model) -> Vec<f64> {
        model.sum_of_layers(&self.kept)
    }

    /// Numbers that resolve to exactly this gain. Unlike [`Self::coefficients`] they include what
    /// was dropped, on which a verdict can depend.
    pub(crate) fn reported(&self, model: &Model) -> Numbers {
        match self.dropped.as_ref().map(|dropped| &dropped.whole) {
            Some(Either::Left(matrix)) => Numbers::Matrix(matrix.clone()),
            Some(Either::Right(all)) => Numbers::Coefficients(dense(all, model)),
            None => Numbers::Coefficients(self.coefficients(model)),
        }
    }

    /// The reported weight is not zero, but all of it was dropped.
    pub(crate) fn is_faint(&self) -> bool {
        self.is_zero() && self.dropped.is_some()
    }

    /// Takes a second report of the same link, and returns false if it disagrees. The two may
    /// differ in what was dropped. The one that makes a guarantee harder to prove is then kept.
    pub(super) fn merge(&mut self, repeat: Self) -> bool {
        let flags = |gain: &Self| (gain.pattern_only, gain.promised_invertible);
        let difficulty = |gain: &Self| (gain.nearly_singular, gain.dropped_norm());
        let agrees = self.kept == repeat.kept && flags(self) == flags(&repeat);
        if agrees && difficulty(&repeat) > difficulty(self) {
            *self = repeat;
        }
        agrees
    }

    /// The Frobenius norm of the reported weight minus the kept one.
    pub(crate) fn dropped_norm(&self) -> f64 {
        self.dropped.as_ref().map_or(0.0, |dropped| dropped.norm)
    }

    pub(crate) fn kept_coefficients(&self) -> &[(usize, f64)] {
        &self.kept
    }

    pub(crate) fn layers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.kept.iter().map(|&(layer, _)| layer)
    }
}

fn dense(sparse: &[(usize, f64)], model: &Model) -> Vec<f64> {
    let mut coefficients = vec![0.0; model.layer_count()];
    for &(layer, coefficient) in sparse {
        coefficients[layer] = coefficient;
    }
    coefficients
}
