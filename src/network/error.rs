//! Why a robot, a coupling or a model is refused.

use super::{MAX_ID_BYTES, MAX_STATE_DIMENSION};

/// Products and sums of numbers up to this size stay finite.
const MAX_MAGNITUDE: f64 = 1e100;

/// Why a robot, a coupling or a model is refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message documents it")]
pub enum NetworkError {
    #[error("a robot id is empty")]
    EmptyId,
    #[error("a robot id has {0} bytes, and the limit is {MAX_ID_BYTES}")]
    IdTooLong(usize),
    #[error("the robot id {0:?} has markup or a control character")]
    ForbiddenCharacter(String),
    #[error("robot {0:?} is listed twice, with different roles or preferences")]
    ConflictingRobot(String),
    #[error("robot {0:?} has a link to itself")]
    SelfLink(String),
    #[error("the link from {from:?} to {to:?} is repeated with a different weight")]
    ConflictingLink { from: String, to: String },
    #[error("the gain was resolved with a different model")]
    ForeignGain,
    #[error("state_dimension is {0}, and must be from 1 to {MAX_STATE_DIMENSION}")]
    StateDimension(usize),
    #[error("zero_tolerance is {0}, and must be at least 0 and below 1")]
    ZeroTolerance(f64),
    #[error("{what} has {found} numbers, and needs {expected}")]
    WrongLength {
        what: &'static str,
        found: usize,
        expected: usize,
    },
    #[error("{what} holds {value:e}: numbers must be finite and at most {MAX_MAGNITUDE:e} in size")]
    OutOfRange { what: &'static str, value: f64 },
    #[error("basis has {found} numbers, and needs one or more matrices of {each}")]
    BasisLength { found: usize, each: usize },
    #[error("the basis matrices are not linearly independent")]
    DependentBasis,
    #[error("the weight lies outside the span of the basis, by {0:.1e} of its norm")]
    OutsideBasis(f64),
    #[error("the identity lies outside the span of the basis: give coefficients or a matrix")]
    IdentityOutsideBasis,
    #[error("the weight is promised to be invertible, but is singular")]
    FalsePromise,
}

/// Requires exactly `expected` numbers, each in range.
pub(super) fn require_numbers(
    what: &'static str,
    numbers: &[f64],
    expected: usize,
) -> Result<(), NetworkError> {
    match numbers.len() {
        found if found == expected => require_in_range(what, numbers),
        found => Err(NetworkError::WrongLength {
            what,
            found,
            expected,
        }),
    }
}

pub(super) fn require_in_range(what: &'static str, numbers: &[f64]) -> Result<(), NetworkError> {
    let out_of_range = |value: &&f64| value.is_nan() || value.abs() > MAX_MAGNITUDE;
    match numbers.iter().find(out_of_range) {
        Some(&value) => Err(NetworkError::OutOfRange { what, value }),
        None => Ok(()),
    }
}
