//! Updates a proof of `strong` from one topology to the next, in a time that depends on the size
//! of the change and not of the fleet.

use super::solution::Solution;
use super::topology::{Topology, Version};
use crate::analysis::{ForcingOrder, Guarantee};
use crate::network::{Link, RobotIndex};
use crate::selection::{Algorithm, Leader, Reason, Selection};

/// A smaller fleet keeps no proof: a full solve is as quick there, and finds a better lower bound.
const MIN_ROBOTS: usize = 32;

/// Leaders that met `strong` on one topology. It is renewed only where no coupling has the
/// `invertible` flag, because a selection must say whether it relies on that promise.
#[derive(Debug)]
pub(crate) struct KeptProof {
    leaders: Vec<RobotIndex>,
    algorithm: Algorithm,
    version: Version,
    /// Computed at the first renewal, so that making a `KeptProof` does not delay an assignment.
    order: Option<ForcingOrder>,
}

impl KeptProof {
    pub fn of(solution: &Solution) -> Option<Self> {
        let applies = solution.requested == Guarantee::Strong
            && solution.selection.satisfied
            && solution.network().robot_count() >= MIN_ROBOTS;
        applies.then(|| Self {
            leaders: solution.leaders.clone(),
            algorithm: solution.selection.algorithm,
            version: solution.topology.version,
            order: None,
        })
    }

    /// Whether `topology` differs from the proof's only in links, with the same robots and roles.
    pub fn applies_to(&self, topology: &Topology) -> bool {
        matches!(topology.edits, Some((before, _)) if before == self.version)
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
        let must_lead = |robot: RobotIndex| topology.network.must_lead(robot);
        let with_reason = |&robot| {
            let reason = match must_lead(robot) {
                true => Reason::Role,
                false => Reason::Kept,
            };
            Leader { robot, reason }
        };
        let leaders: Vec<_> = self.leaders.iter().map(with_reason).collect();
        let required = self.leaders.iter().filter(|&&robot| must_lead(robot));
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
