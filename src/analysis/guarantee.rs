//! The three tests that a leader set can be held to.

use strum::{Display, VariantArray, VariantNames};

use super::forcing::Forcing;
use super::nominal::Nominal;
use super::symmetry::Symmetry;
use super::{Criterion, NotComputed};
use crate::network::{Network, RobotIndex, choice};

/// A test on a leader set. Each is monotone: more leaders never break it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Display, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Guarantee {
    /// Every source component has a leader, and colour refinement leaves each robot alone in its
    /// cell. This is Zhao's criterion, and it proves no controllability.
    Symmetry,
    /// The Kalman rank is full at the nominal weights, with a margin above rounding.
    Nominal,
    /// Forcing reaches every state, which proves controllability for every admissible weight.
    #[default]
    Strong,
}

choice!(Guarantee, "guarantee");

impl Guarantee {
    /// This test on `network`, with no leaders yet. A test that takes long polls `should_stop`.
    pub(crate) fn criterion<'a>(
        self,
        network: &'a Network,
        should_stop: impl Fn() -> bool + 'a,
    ) -> Result<Box<dyn Criterion + 'a>, NotComputed> {
        Ok(match self {
            Self::Symmetry => Box::new(Symmetry::new(network)),
            Self::Nominal => Box::new(Nominal::new(network, should_stop)?),
            Self::Strong => Box::new(Forcing::new(network)),
        })
    }
}

/// Whether `leaders` meet one guarantee, computing only what it needs. Roles play no part.
///
/// # Errors
///
/// The guarantee is [`Guarantee::Nominal`], and the rank or the margin cannot be computed.
pub fn holds(
    network: &Network,
    guarantee: Guarantee,
    leaders: &[RobotIndex],
) -> Result<bool, NotComputed> {
    let mut criterion = guarantee.criterion(network, || false)?;
    criterion.add_all(leaders);
    Ok(criterion.holds())
}
