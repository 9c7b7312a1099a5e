//! A robot's report as it arrives, and the checks that it must pass.

use crate::network::{Coupling, Gain, Model, NetworkError, Robot, Role, Weight, validate_id};

/// The most robots in one fleet.
pub const MAX_ROBOTS: usize = 20_000;
/// The most couplings in one report.
pub const MAX_COUPLINGS: usize = 10_000;
/// The most that the latest reports of all robots may hold together.
pub const MAX_REPORT_BYTES: usize = 128 << 20;

/// What a coupling counts towards [`MAX_REPORT_BYTES`], beside its id and its numbers.
const COUPLING_BYTES: usize = 64;

/// The fields of `RobotReport.msg`, unchecked.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Report {
    /// The robot that sent it.
    pub robot_id: String,
    /// The robots that it hears.
    pub couplings: Vec<ReportedCoupling>,
    /// 0 if it may lead, 1 if it must, 2 if it may not.
    pub role: u8,
    /// Of two robots that would do equally well as leader, the higher one is chosen.
    pub preference: f32,
    /// It acts as a leader now.
    pub leading: bool,
    /// It is to be removed at once.
    pub leaving: bool,
}

/// The fields of `Coupling.msg`, unchecked.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReportedCoupling {
    /// The robot that is heard.
    pub neighbor: String,
    /// One number per basis matrix, or empty.
    pub coefficients: Vec<f64>,
    /// The weight, row-major, or empty.
    pub matrix: Vec<f64>,
    /// The weight is known only by which of its coefficients are zero.
    pub pattern_only: bool,
    /// A promise that the weight never becomes singular.
    pub invertible: bool,
}

/// A report that has passed every check.
#[derive(Debug, Clone, PartialEq)]
pub struct ValidReport {
    /// The robot that sent it.
    pub robot: Robot,
    /// The robots that it hears with a weight other than zero, sorted by id.
    pub heard: Vec<(String, Gain)>,
    /// Weights that are wholly under `zero_tolerance`. They do not count as links, but they still
    /// act on the robot, so `nominal` needs a margin that is larger than they are.
    pub faint: Vec<(String, Gain)>,
}

/// Why a report is refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[expect(missing_docs, reason = "each variant's message documents it")]
pub enum ReportError {
    #[error(transparent)]
    Id(NetworkError),
    #[error("the role is {0}, and must be 0 (any), 1 (leader) or 2 (follower)")]
    UnknownRole(u8),
    #[error("the preference is {0}, and must be finite")]
    Preference(f32),
    #[error("among its neighbours, {0}")]
    NeighborId(NetworkError),
    #[error("it has a link to itself")]
    SelfLink,
    #[error("the neighbour {0} is repeated")]
    RepeatedNeighbor(String),
    #[error("the coupling to {0} has both coefficients and a matrix")]
    TwoWeights(String),
    #[error("in the coupling to {0}, {1}")]
    Weight(String, NetworkError),
    #[error("it has {0} couplings, and the limit is {MAX_COUPLINGS}")]
    TooManyCouplings(usize),
    #[error("the fleet is at its limit of {MAX_ROBOTS} robots")]
    TooManyRobots,
    #[error("the fleet's reports would pass their limit of {} MiB", MAX_REPORT_BYTES >> 20)]
    TooLarge,
}

impl Report {
    /// Checks everything that does not depend on other robots.
    pub fn validate(&self, model: &Model) -> Result<ValidReport, ReportError> {
        let (robot, mut heard) = (self.robot()?, self.heard(model)?);
        let faint = heard.extract_if(.., |(_, gain)| gain.is_faint()).collect();
        Ok(ValidReport {
            robot,
            heard,
            faint,
        })
    }

    /// What the report counts towards [`MAX_REPORT_BYTES`].
    pub(super) fn bytes(&self) -> usize {
        let bytes = |coupling: &ReportedCoupling| {
            let numbers = coupling.coefficients.len() + coupling.matrix.len();
            COUPLING_BYTES + coupling.neighbor.len() + numbers * size_of::<f64>()
        };
        self.couplings.iter().map(bytes).sum()
    }

    fn robot(&self) -> Result<Robot, ReportError> {
        validate_id(&self.robot_id).map_err(ReportError::Id)?;
        let role = match self.role {
            0 => Role::Any,
            1 => Role::Leader,
            2 => Role::Follower,
            unknown => return Err(ReportError::UnknownRole(unknown)),
        };
        if !self.preference.is_finite() {
            return Err(ReportError::Preference(self.preference));
        }
        let robot = Robot::new(&self.robot_id).with_role(role);
        // Adding zero turns -0 into 0, so that the two tie.
        Ok(robot.with_preference(self.preference + 0.0))
    }

    fn heard(&self, model: &Model) -> Result<Vec<(String, Gain)>, ReportError> {
        if self.couplings.len() > MAX_COUPLINGS {
            return Err(ReportError::TooManyCouplings(self.couplings.len()));
        }
        let mut heard = Vec::with_capacity(self.couplings.len());
        for coupling in &self.couplings {
            validate_id(&coupling.neighbor).map_err(ReportError::NeighborId)?;
            if coupling.neighbor == self.robot_id {
                return Err(ReportError::SelfLink);
            }
            heard.push((coupling.neighbor.clone(), coupling.resolve(model)?));
        }
        heard.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        if let Some(pair) = heard.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(ReportError::RepeatedNeighbor(pair[0].0.clone()));
        }
        heard.retain(|(_, gain)| !gain.is_zero() || gain.is_faint());
        Ok(heard)
    }
}

impl ReportedCoupling {
    fn resolve(&self, model: &Model) -> Result<Gain, ReportError> {
        let weight = match (self.coefficients.is_empty(), self.matrix.is_empty()) {
            (true, true) => Weight::Identity,
            (false, true) => Weight::Coefficients(self.coefficients.clone()),
            (true, false) => Weight::Matrix(self.matrix.clone()),
            (false, false) => return Err(ReportError::TwoWeights(self.neighbor.clone())),
        };
        let coupling = Coupling::new(weight)
            .with_pattern_only(self.pattern_only)
            .with_invertible(self.invertible);
        let gain = model.resolve(&coupling);
        gain.map_err(|cause| ReportError::Weight(self.neighbor.clone(), cause))
    }
}

impl ValidReport {
    /// Both name the same neighbours with the same patterns, whatever the gains.
    pub(super) fn same_links(&self, other: &Self) -> bool {
        let mut pairs = self.heard.iter().zip(&other.heard);
        self.heard.len() == other.heard.len()
            && pairs.all(|(ours, theirs)| ours.0 == theirs.0 && ours.1.same_pattern(&theirs.1))
    }
}
