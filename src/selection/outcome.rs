//! A chosen set, with what is established about it.

use super::Algorithm;
use crate::analysis::{ForcingStep, Guarantee};
use crate::network::RobotIndex;

/// A leader set, with what is established about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// In the order chosen.
    pub leaders: Vec<Leader>,
    /// The one that was used to break symmetry, so never [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// The one that was asked for.
    pub guarantee: Guarantee,
    /// The leaders meet that guarantee.
    pub satisfied: bool,
    /// The leaders meet it, and are known to fail it if any one is dropped whose role allows that.
    pub minimal: bool,
    /// No smaller set that respects the roles meets the guarantee.
    pub lower_bound: usize,
    /// The set meets the guarantee and is as small as the lower bound.
    pub proven_minimum: bool,
    /// The caller stopped the selection, so the set may be larger than usual, or not satisfied.
    pub interrupted: bool,
    /// Robots for which the guarantee fails even if everyone leads who may. If there are any, the
    /// set achieves as much as all of those would.
    pub out_of_reach: Vec<RobotIndex>,
    /// The proof, if the guarantee is [`Guarantee::Strong`] and is satisfied.
    pub forcing_order: Option<Vec<ForcingStep>>,
    /// That proof needs a robot's promise that a weight stays invertible.
    pub rests_on_promises: bool,
}

impl Selection {
    /// The leaders without their reasons.
    pub fn robots(&self) -> Vec<RobotIndex> {
        self.leaders.iter().map(|leader| leader.robot).collect()
    }
}

/// A robot that leads, and why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leader {
    /// Who.
    pub robot: RobotIndex,
    /// The step that first chose it.
    pub reason: Reason,
}

/// Why a robot leads. `Display` gives it in words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::Display)]
#[non_exhaustive]
pub enum Reason {
    /// Its role says so.
    #[strum(to_string = "its role says that it must")]
    Role,
    /// It was leading already.
    #[strum(to_string = "was already leading")]
    Kept,
    /// Its source component, a group that hears nobody outside it, had no leader.
    #[strum(to_string = "no other leader reaches its group")]
    Source,
    /// It shared a cell with another robot.
    #[strum(to_string = "tells apart robots that looked alike")]
    Symmetry,
    /// The guarantee did not hold yet.
    #[strum(to_string = "needed to complete the proof")]
    Repair,
    /// It took the place of others, in a smaller or more preferred set.
    #[strum(to_string = "replaces other leaders in a better set")]
    Exchange,
    /// The exact search chose it.
    #[strum(to_string = "part of the smallest set found")]
    Minimum,
    /// The search under a leader budget chose it.
    #[strum(to_string = "starts a chain of followers, to suit the budget")]
    Budget,
}

impl Reason {
    /// The spelling in JSON and messages.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Role => "role",
            Self::Kept => "kept",
            Self::Source => "source",
            Self::Symmetry => "symmetry",
            Self::Repair => "repair",
            Self::Exchange => "exchange",
            Self::Minimum => "minimum",
            Self::Budget => "budget",
        }
    }
}
