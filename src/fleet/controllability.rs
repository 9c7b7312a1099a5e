//! What may be said of one leader set on one topology.

use std::time::Duration;

use super::inspect::{Depth, Inspection};
use crate::analysis::{Guarantee, Verdict};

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

impl Inspection {
    /// Where the heard network is not the real one, it is described and nothing is claimed.
    pub(super) fn controllability(&self) -> Controllability {
        let (answer, check) = (&self.answer, &self.check);
        let (topology, network) = (&answer.topology, answer.network());
        let is_known = topology.is_known();
        let everyone: Vec<_> = network.indices().collect();
        let sources = check.leaderless_sources.iter();
        let critical_links = self.fragility.iter().flat_map(|found| &found.links);
        let critical_robots = self
            .fragility
            .as_ref()
            .map(|found| topology.ids(&found.robots));
        Controllability {
            revision: answer.revision,
            topology_revision: topology.revision,
            solve_time: answer.solve_time,
            leaders: topology.ids(&answer.leaders),
            guarantee: answer.asked,
            satisfied: answer.is_satisfied(),
            verdict: self.verdict(),
            unheard: topology.unheard_ids(),
            symmetry: is_known && check.symmetry,
            nominal: is_known && (check.nominal || answer.proves_nominal()),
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
            not_computed: self.not_computed(),
            fragility_computed: self.fragility.is_some(),
            critical_links: critical_links
                .map(|&(from, to)| (network.id(from).to_owned(), network.id(to).to_owned()))
                .collect(),
            critical_robots: critical_robots.unwrap_or_default(),
        }
    }

    pub(super) fn verdict(&self) -> Verdict {
        match self.check.verdict() {
            _ if !self.answer.topology.is_known() => Verdict::NotProven,
            Verdict::NotProven if self.answer.proves_nominal() => Verdict::Nominal,
            verdict => verdict,
        }
    }

    /// Why the rank or the margin is missing.
    pub(super) fn not_computed(&self) -> Option<String> {
        let topology = &self.answer.topology;
        if topology.network.robot_count() == 0 {
            Some("no robot is reporting".to_owned())
        } else if !topology.is_known() {
            Some("a neighbour is not reporting".to_owned())
        } else if self.depth == Depth::Outline {
            Some("still being computed".to_owned())
        } else {
            self.check.not_computed.as_ref().map(ToString::to_string)
        }
    }
}
