//! The basis matrices, or layers, of which every weight is a sum.

use nalgebra::{DMatrix, DVector};

use super::NetworkError;
use super::error::require_in_range;
use super::singular::is_invertible;

/// Past this condition number, coefficients would be mostly rounding.
const MAX_CONDITION: f64 = 1e8;

/// A non-zero entry of a basis matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// One basis matrix, with the facts that tell whether a weight is invertible.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Layer {
    pub entries: Vec<Entry>,
    is_invertible: bool,
    is_multiple_of_identity: bool,
    is_skew_symmetric: bool,
}

impl Layer {
    fn new(d: usize, numbers: &[f64]) -> Self {
        let matrix = DMatrix::from_row_slice(d, d, numbers);
        let entries = (0..d * d).filter(|&at| numbers[at] != 0.0).map(|at| Entry {
            row: at / d,
            column: at % d,
            value: numbers[at],
        });
        Self {
            entries: entries.collect(),
            is_invertible: is_invertible(d, numbers),
            is_multiple_of_identity: matrix == DMatrix::identity(d, d) * numbers[0],
            is_skew_symmetric: matrix == -matrix.transpose(),
        }
    }
}

/// Linearly independent d x d matrices.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Basis {
    pub layers: Vec<Layer>,
    /// Absent for the basis of one matrix per entry, whose coefficients are the entries.
    projection: Option<Projection>,
}

impl Basis {
    pub fn per_entry(d: usize) -> Self {
        let layers = (0..d * d).map(|at| Layer {
            entries: vec![Entry {
                row: at / d,
                column: at % d,
                value: 1.0,
            }],
            is_invertible: d == 1,
            is_multiple_of_identity: d == 1,
            is_skew_symmetric: false,
        });
        Self {
            layers: layers.collect(),
            projection: None,
        }
    }

    pub fn new(d: usize, numbers: &[f64]) -> Result<Self, NetworkError> {
        let (found, each) = (numbers.len(), d * d);
        if found == 0 || !found.is_multiple_of(each) {
            return Err(NetworkError::BasisLength { found, each });
        }
        require_in_range("basis", numbers)?;
        let projection = Projection::new(DMatrix::from_column_slice(each, found / each, numbers))
            .ok_or(NetworkError::DependentBasis)?;
        let layers = numbers.chunks(each).map(|matrix| Layer::new(d, matrix));
        Ok(Self {
            layers: layers.collect(),
            projection: Some(projection),
        })
    }

    /// The matrices as the user gave them, or `None` for one matrix per entry.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        Some(self.projection.as_ref()?.columns.as_slice().to_vec())
    }

    /// The coefficients of `matrix`, unless more than `tolerance` of it lies outside the span.
    pub fn coefficients(&self, matrix: &[f64], tolerance: f64) -> Result<Vec<f64>, NetworkError> {
        match &self.projection {
            Some(projection) => projection.coefficients(matrix, tolerance),
            None => Ok(matrix.to_vec()),
        }
    }

    /// Whether every sum of exactly these layers, with non-zero coefficients, is known to be
    /// invertible.
    pub fn is_always_invertible(&self, pattern: impl Iterator<Item = usize>) -> bool {
        let layers: Vec<&Layer> = pattern.map(|layer| &self.layers[layer]).collect();
        if let [only] = layers[..] {
            return only.is_invertible;
        }
        // A sum of skew-symmetric matrices has imaginary eigenvalues. Adding a non-zero multiple
        // of the identity gives each a non-zero real part, so the result is invertible.
        let mut rest = layers.iter().filter(|layer| !layer.is_skew_symmetric);
        matches!((rest.next(), rest.next()), (Some(shift), None) if shift.is_multiple_of_identity)
    }
}

/// Least-squares projection onto a basis.
#[derive(Debug, Clone, PartialEq)]
struct Projection {
    /// One flattened basis matrix a column.
    columns: DMatrix<f64>,
    pseudo_inverse: DMatrix<f64>,
    /// The share of a weight that rounding alone can move into the wrong layer.
    noise: f64,
}

impl Projection {
    /// Returns `None` if the columns are dependent.
    fn new(columns: DMatrix<f64>) -> Option<Self> {
        let sizes: Vec<f64> = columns.column_iter().map(|column| column.amax()).collect();
        if columns.ncols() > columns.nrows() || sizes.iter().any(|size| !size.is_normal()) {
            return None;
        }
        let (q, r) = columns
            .map_with_location(|_, column, value| value / sizes[column])
            .qr()
            .unpack();
        let inverse = r.solve_upper_triangular(&q.transpose())?;
        let condition = inverse.norm() * r.amax();
        (condition < MAX_CONDITION).then(|| Self {
            columns,
            pseudo_inverse: inverse.map_with_location(|row, _, value| value / sizes[row]),
            noise: 8.0 * f64::EPSILON * condition,
        })
    }

    fn coefficients(&self, matrix: &[f64], tolerance: f64) -> Result<Vec<f64>, NetworkError> {
        let weight = DVector::from_column_slice(matrix);
        let size = weight.amax();
        let mut coefficients = &self.pseudo_inverse * &weight;
        // One step of refinement makes simple cases exact, as the exact rank needs them to be.
        coefficients += &self.pseudo_inverse * (&weight - &self.columns * &coefficients);
        require_in_range("the weight's coefficients", coefficients.as_slice())?;

        let remainder = &weight - &self.columns * &coefficients;
        let outside = (remainder / size).norm() / (weight / size).norm();
        if outside > tolerance.max(self.noise) {
            return Err(NetworkError::OutsideBasis(outside));
        }
        // A coefficient that is only rounding becomes zero. Forcing takes every layer that is
        // present to be non-zero, so it could otherwise rely on one that the weight does not have.
        let layers = coefficients.iter().zip(self.columns.column_iter());
        let denoised = layers.map(|(&coefficient, layer)| {
            let is_noise = coefficient.abs() * layer.amax() <= self.noise * size;
            if is_noise { 0.0 } else { coefficient }
        });
        Ok(denoised.collect())
    }
}
