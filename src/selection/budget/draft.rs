//! From chains to a plan. Nothing here trusts the search: every step asks forcing.

use super::chains::{Chains, Order};
use super::graph::{Graph, Marking, NOBODY};
use super::{Plan, bound};
use crate::analysis::{Guarantee, Proof};
use crate::network::RobotIndex;
use crate::selection::{Observer, Options, extend, in_demotion_order};

/// Leaders and the links in use.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Draft {
    /// Sorted. A robot that may not lead is listed if it starts a chain that no leader can reach:
    /// the rest of the fleet then keeps a useful plan, although nothing is proven.
    pub leaders: Vec<RobotIndex>,
    /// By edge.
    pub used: Vec<bool>,
}

impl Draft {
    pub fn with_all_links(graph: &Graph, mut leaders: Vec<RobotIndex>) -> Self {
        leaders.sort_unstable();
        Self {
            leaders,
            used: vec![true; graph.edges.len()],
        }
    }

    /// Adds leaders where the chains alone are no proof: they start at a robot that may not lead,
    /// or run along a singular weight.
    pub fn from_chains(graph: &Graph, chains: &Chains) -> Self {
        let draft = Self {
            leaders: chains.firsts().collect(),
            used: chains.used_edges(graph),
        };
        if draft.is_proven(graph) {
            return draft;
        }
        let with_more_leaders = |used: Vec<bool>| {
            let options = Options::default().with_guarantee(Guarantee::Strong);
            let extended = extend(&graph.reduced(&used), &options, &draft.leaders, &()).ok()?;
            let mut leaders = extended.robots();
            leaders.sort_unstable();
            extended.satisfied.then_some(Self { leaders, used })
        };
        with_more_leaders(draft.used.clone())
            .or_else(|| with_more_leaders(vec![true; graph.edges.len()]))
            .unwrap_or(draft)
    }

    /// The chains that forcing follows. Where it stops, one more chain starts.
    pub fn order(&self, graph: &Graph) -> Order {
        Marking::new(graph, &self.leaders, &self.used).complete()
    }

    /// The same links, led from the other end of each chain. On two-way links that is a proof too.
    pub fn reversed(&self, graph: &Graph) -> Option<Self> {
        let mut is_last = vec![true; graph.robot_count()];
        for (_, previous) in self.order(graph) {
            if previous != NOBODY {
                is_last[previous as usize] = false;
            }
        }
        let network = graph.network;
        let leads = |robot: &RobotIndex| is_last[robot.get()] || network.must_lead(*robot);
        let reversed = Self {
            leaders: network.indices().filter(leads).collect(),
            used: self.used.clone(),
        };
        reversed.is_proven(graph).then_some(reversed)
    }

    pub fn is_proven(&self, graph: &Graph) -> bool {
        self.leaderless(graph) == 0 && graph.proves(&self.leaders, &self.used)
    }

    /// The number of chains that start at a robot that may not lead.
    pub fn leaderless(&self, graph: &Graph) -> usize {
        let forbidden = |robot: &&RobotIndex| !graph.network.may_lead(**robot);
        self.leaders.iter().filter(forbidden).count()
    }

    /// The number of leaders over the budget.
    pub fn excess(&self, graph: &Graph, max_leaders: usize) -> usize {
        (self.leaders.len() - self.leaderless(graph)).saturating_sub(max_leaders)
    }

    pub fn ignored_count(&self) -> usize {
        self.used.iter().filter(|&&used| !used).count()
    }

    /// Drops redundant leaders, the least preferred first, while there are more than `enough`.
    pub fn drop_leaders(&mut self, graph: &Graph, enough: usize, observer: &dyn Observer) {
        for leader in in_demotion_order(graph.network, self.leaders.clone()) {
            if self.excess(graph, enough) == 0 || observer.should_stop() {
                return;
            }
            let mut others = self.leaders.clone();
            others.retain(|&other| other != leader);
            if !graph.network.must_lead(leader) && graph.proves(&others, &self.used) {
                self.leaders = others;
            }
        }
    }

    /// Takes up ignored links until the proof needs every one that is left. A two-way link is
    /// restored in both directions or in neither.
    pub fn restore_links(&mut self, graph: &Graph, observer: &dyn Observer) {
        // One more link can open another way for forcing, so go round until nothing has changed.
        let mut unchanged = 0;
        for (number, edge) in graph.edges.iter().enumerate().cycle() {
            unchanged += 1;
            if unchanged > graph.edges.len() {
                return;
            }
            let reverse = edge.reverse.filter(|&reverse| !self.used[reverse]);
            if self.used[number] || reverse.is_some_and(|reverse| reverse < number) {
                continue;
            }
            if observer.should_stop() {
                return;
            }
            let set = |used: &mut [bool], value| {
                (used[number], used[reverse.unwrap_or(number)]) = (value, value);
            };
            set(&mut self.used, true);
            match graph.proves(&self.leaders, &self.used) {
                true => unchanged = 0,
                false => set(&mut self.used, false),
            }
        }
    }

    /// Ignores the other direction of each ignored link too. Returns whether that changed anything.
    pub fn ignore_both_ways(&mut self, graph: &Graph) -> bool {
        let before = self.ignored_count();
        for (number, edge) in graph.edges.iter().enumerate() {
            if !edge.is_fixed && edge.reverse.is_some_and(|reverse| !self.used[reverse]) {
                self.used[number] = false;
            }
        }
        self.ignored_count() > before
    }

    /// Proves the draft by the ordinary forcing, on a network that has only the links in use.
    pub fn into_plan(mut self, graph: &Graph, max_leaders: usize, interrupted: bool) -> Plan {
        let network = graph.network;
        self.leaders.retain(|&leader| network.may_lead(leader));
        let proof = Proof::new(&graph.reduced(&self.used), &self.leaders);
        let ignored = network.links().zip(&self.used).filter(|(_, used)| !**used);
        Plan {
            ignored: ignored.map(|(link, _)| (link.from, link.to)).collect(),
            satisfied: proof.unforced.is_empty(),
            within_budget: self.leaders.len() <= max_leaders,
            lower_bound: bound::fewest_leaders(graph),
            interrupted,
            leaders: self.leaders,
        }
    }
}
