//! What may be said of one leader set on one topology.

use std::time::Duration;

use crate::analysis::{Guarantee, Verdict};
use crate::fleet::inspect::Inspection;

/// The contents of `Controllability.msg`, which documents the fields.
#[derive(Debug, Clone, PartialEq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct Controllability {
    pub revision: u64,
    pub topology_revision: u64,
    pub solve_time: Duration,
    pub leaders: Vec<String>,
    pub guarantee: Guarantee,
    pub satisfied: bool,
    pub verdict: Verdict,
    pub unheard: Vec<String>,
    pub symmetry: bool,
    pub nominal: bool,
    pub strong: bool,
    pub rests_on_promises: bool,
    pub states: usize,
    pub cells: Vec<Vec<String>>,
    pub entropy: f64,
    pub leaderless_sources: Vec<Vec<String>>,
    pub forced_states: usize,
    pub unforced: Vec<String>,
    pub nominal_rank: Option<usize>,
    pub margin: Option<f64>,
    pub not_computed: Option<String>,
    pub fragility_computed: bool,
    /// Each as speaker and listener.
    pub critical_links: Vec<(String, String)>,
    pub critical_robots: Vec<String>,
}

impl From<&Inspection> for Controllability {
    /// If part of the real fleet is unknown, this describes the known part and claims nothing.
    fn from(inspection: &Inspection) -> Self {
        let (solution, check) = (&inspection.solution, &inspection.check);
        let (topology, network) = (&solution.topology, solution.network());
        let is_known = topology.is_known();
        let everyone: Vec<_> = network.indices().collect();
        let sources = check.leaderless_sources.iter();
        let fragility = inspection.fragility.as_ref();
        let critical_links = fragility.iter().flat_map(|found| &found.links);
        Self {
            revision: solution.revision,
            topology_revision: topology.revision,
            solve_time: solution.solve_time,
            leaders: solution.leader_ids(),
            guarantee: solution.requested,
            satisfied: solution.is_satisfied(),
            verdict: inspection.verdict(),
            unheard: topology.unheard_ids(),
            symmetry: is_known && check.symmetry,
            nominal: is_known && (check.nominal || solution.proves_nominal()),
            strong: is_known && check.strong,
            rests_on_promises: is_known && check.rests_on_promises,
            states: check.states,
            cells: check.cells.iter().map(|cell| topology.ids(cell)).collect(),
            entropy: check.entropy,
            leaderless_sources: sources.map(|source| topology.ids(&source.robots)).collect(),
            forced_states: if is_known { check.forced_states } else { 0 },
            unforced: topology.ids(if is_known { &check.unforced } else { &everyone }),
            nominal_rank: check.nominal_rank,
            margin: check.margin,
            not_computed: inspection.not_computed(),
            fragility_computed: fragility.is_some(),
            critical_links: critical_links
                .map(|&(from, to)| (network.id(from).to_owned(), network.id(to).to_owned()))
                .collect(),
            critical_robots: topology.ids(fragility.map_or(&[], |found| &found.robots)),
        }
    }
}
