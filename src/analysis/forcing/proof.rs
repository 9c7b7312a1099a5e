//! The order of marking, as a certificate that anyone can replay.

use itertools::Itertools;

use super::sparsity::Sparsity;
use super::{Cause, Forcing};
use crate::network::{Gain, Network, RobotIndex};

/// One use of a forcing rule. States count from zero within their robot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForcingStep {
    /// A marked state drives exactly one unmarked state, through an entry of the system matrix that
    /// no admissible weight makes zero.
    State {
        /// The robot with the marked state.
        from: RobotIndex,
        /// The marked state.
        from_state: usize,
        /// The robot whose state becomes marked, which may be `from` itself.
        to: RobotIndex,
        /// The state that becomes marked.
        to_state: usize,
    },
    /// A wholly marked robot drives unmarked states of exactly one other, by an invertible weight.
    Robot {
        /// The marked robot.
        from: RobotIndex,
        /// The robot whose states all become marked.
        to: RobotIndex,
        /// Only the robot's promise says that the weight is invertible.
        promised: bool,
    },
}

impl ForcingStep {
    pub(crate) fn ends(self) -> (RobotIndex, RobotIndex) {
        match self {
            Self::State { from, to, .. } | Self::Robot { from, to, .. } => (from, to),
        }
    }
}

/// How far forcing gets from one leader set, and by which steps.
pub(crate) struct Proof {
    pub steps: Vec<ForcingStep>,
    pub forced_states: usize,
    /// The robots with a state left unmarked.
    pub unforced: Vec<RobotIndex>,
    /// Without the promises fewer states would be marked.
    pub rests_on_promises: bool,
}

impl Proof {
    /// Relies on the robots' promises only if that marks more states.
    pub fn new(network: &Network, leaders: &[RobotIndex]) -> Self {
        let sparsity = Sparsity::new(network);
        let without_promises = Self::with(&sparsity, leaders, false);
        let mut gains = network.links_by_listener().map(|link| &link.gain);
        if !without_promises.unforced.is_empty() && gains.any(Gain::is_promised_invertible) {
            let with_promises = Self::with(&sparsity, leaders, true);
            if with_promises.forced_states > without_promises.forced_states {
                return with_promises;
            }
        }
        without_promises
    }

    fn with(sparsity: &Sparsity, leaders: &[RobotIndex], trusts_promises: bool) -> Self {
        let (network, d) = (sparsity.network, sparsity.network.model().state_dimension());
        let mut forcing = Forcing::with(sparsity, d, trusts_promises);
        forcing.lead_and_force(leaders);

        let robot_of = |state: u32| RobotIndex::new(state as usize / d);
        // The trail has an item for each state that the robot rule marks, all with the same cause.
        let marks = forcing.trail.iter().dedup_by(|a, b| a.1 == b.1);
        let steps = marks.filter_map(|&(state, cause)| match cause {
            Cause::Leads => None,
            Cause::StateRule { from } => Some(ForcingStep::State {
                from: robot_of(from),
                from_state: from as usize % d,
                to: robot_of(state),
                to_state: state as usize % d,
            }),
            Cause::RobotRule { from } => {
                let to = robot_of(state);
                let mut link = network.links_into(to).filter(|link| link.from == from);
                let promised = link.any(|link| !sparsity.weight(link).is_always_invertible);
                Some(ForcingStep::Robot { from, to, promised })
            }
        });
        let unforced = network.indices().filter(|&robot| !forcing.is_forced(robot));
        Self {
            steps: steps.collect(),
            forced_states: forcing.trail.len(),
            unforced: unforced.collect(),
            rests_on_promises: trusts_promises,
        }
    }
}
