//! Carries a proof of `strong` from one topology to the next, at the cost of the change alone.

use super::answer::Answer;
use super::topology::{Topology, Version};
use crate::analysis::{ForcingOrder, Guarantee};
use crate::network::{Link, RobotIndex};
use crate::selection::{Algorithm, Leader, Reason, Selection};

/// A smaller fleet is solved in full as quickly, which also gives it a better lower bound.
const MIN_ROBOTS: usize = 32;

/// Leaders that were `strong` on one topology without any robot's promise.
#[derive(Debug)]
pub(crate) struct KeptProof {
    leaders: Vec<RobotIndex>,
    algorithm: Algorithm,
    version: Version,
    /// Found at the first change, so that it never delays the answer that it comes from.
    order: Option<ForcingOrder>,
}

impl KeptProof {
    pub fn of(answer: &Answer) -> Option<Self> {
        let applies = answer.asked == Guarantee::Strong
            && answer.selection.satisfied
            && answer.network().robot_count() >= MIN_ROBOTS;
        applies.then(|| Self {
            leaders: answer.leaders.clone(),
            algorithm: answer.selection.algorithm,
            version: answer.topology.version,
            order: None,
        })
    }

    /// Whether `topology` differs from the proof's only in the links into known robots. The robots
    /// and their roles are then the same.
    pub fn applies_to(&self, topology: &Topology) -> bool {
        topology
            .edits
            .as_ref()
            .is_some_and(|(before, _)| *before == self.version)
    }

    /// The same leaders as a selection on `topology`, with the proof for next time. `None` if they
    /// are no longer `strong`, or if a promise might be involved.
    pub fn renew(mut self, topology: &Topology) -> Option<(Selection, Self)> {
        let (network, (_, changed)) = (&topology.network, topology.edits.as_ref()?);
        let is_promised = |link: &Link| link.gain.is_promised_invertible();
        let holds = if let Some(order) = &mut self.order {
            let mut new_links = changed.iter().flat_map(|&robot| network.links_into(robot));
            !new_links.any(is_promised) && order.update(network, changed)
        } else {
            self.order = ForcingOrder::prove(network, &self.leaders);
            self.order.is_some() && !network.links().any(is_promised)
        };
        self.version = topology.version;
        holds.then(|| (self.selection(topology), self))
    }

    fn selection(&self, topology: &Topology) -> Selection {
        let reason = |robot| {
            if topology.network.must_lead(robot) {
                Reason::Role
            } else {
                Reason::Kept
            }
        };
        let leaders: Vec<_> = self
            .leaders
            .iter()
            .map(|&robot| Leader {
                robot,
                reason: reason(robot),
            })
            .collect();
        let required = leaders
            .iter()
            .filter(|leader| leader.reason == Reason::Role);
        let lower_bound = required.count().max(1);
        let is_minimum = leaders.len() == lower_bound;
        Selection {
            leaders,
            algorithm: self.algorithm,
            guarantee: Guarantee::Strong,
            satisfied: true,
            minimal: is_minimum,
            lower_bound,
            proven_minimum: is_minimum,
            interrupted: false,
            out_of_reach: Vec::new(),
            forcing_order: None,
            rests_on_promises: false,
        }
    }
}
