//! The order of marking, as a certificate that anyone can replay.

use super::terms::{Invertibility, Terms};
use super::{Cause, Forcing, Promises};
use crate::analysis::Criterion;
use crate::network::{Network, RobotIndex};

/// One use of a forcing rule. States count from zero within their robot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForcingStep {
    /// A marked state has terms into exactly one unmarked state, and exactly one term there.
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
    /// A wholly marked robot reaches unmarked states of exactly one other, by an invertible weight.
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
        let without_promises = Self::with(network, leaders, Promises::Ignored);
        let has_promises = || {
            network
                .links()
                .any(|link| link.gain.is_promised_invertible())
        };
        if !without_promises.unforced.is_empty() && has_promises() {
            let with_promises = Self::with(network, leaders, Promises::Trusted);
            if with_promises.forced_states > without_promises.forced_states {
                return with_promises;
            }
        }
        without_promises
    }

    fn with(network: &Network, leaders: &[RobotIndex], promises: Promises) -> Self {
        let mut forcing = Forcing::with_terms(Terms::new(network, promises), network.robot_count());
        forcing.lead_and_force(leaders);

        let marks = forcing.trail.iter();
        let mut steps: Vec<_> = marks
            .filter_map(|&(state, cause)| forcing.step(state, cause))
            .collect();
        // The robot rule leaves one entry in the trail for each state that it marks.
        steps.dedup();
        Self {
            steps,
            forced_states: forcing.progress(),
            unforced: network
                .indices()
                .filter(|&robot| !forcing.is_forced(robot))
                .collect(),
            rests_on_promises: promises == Promises::Trusted,
        }
    }
}

impl Forcing {
    fn step(&self, state: u32, cause: Cause) -> Option<ForcingStep> {
        let d = self.terms.state_dimension as usize;
        match cause {
            Cause::Leads => None,
            Cause::StateRule { from } => Some(ForcingStep::State {
                from: RobotIndex::new(from as usize / d),
                from_state: from as usize % d,
                to: RobotIndex::new(state as usize / d),
                to_state: state as usize % d,
            }),
            Cause::RobotRule { block } => {
                let block = &self.terms.blocks.all()[block as usize];
                Some(ForcingStep::Robot {
                    from: block.from,
                    to: block.to,
                    promised: block.invertibility == Some(Invertibility::ByPromise),
                })
            }
        }
    }
}
