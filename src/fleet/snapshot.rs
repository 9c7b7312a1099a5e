//! A live fleet, taken as a network that can be saved and studied.

use super::topology::Topology;
use crate::analysis::Guarantee;
use crate::network::Network;

/// The fleet at one instant.
#[derive(Debug)]
pub struct Snapshot {
    /// The model, the roles and the links in use.
    pub network: Network,
    /// Those of the present leaders that are in `network`.
    pub leaders: Vec<String>,
    /// What the leaders are asked to meet.
    pub guarantee: Guarantee,
    /// The robots whose links are unknown. If there are any, `network` is not the real system.
    pub unheard: Vec<String>,
}

impl Snapshot {
    pub(super) fn new(topology: Topology, leaders: &[String], guarantee: Guarantee) -> Self {
        Self {
            leaders: topology.ids(&topology.indices(leaders)),
            unheard: topology.unheard_ids(),
            network: topology.network,
            guarantee,
        }
    }
}
