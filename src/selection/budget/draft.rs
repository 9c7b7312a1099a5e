//! From chains to a plan. Nothing here trusts the annealing: every step is tested by forcing.

use super::forcing::Marking;
use super::{Chains, NOBODY, Order, Plan, Problem};
use crate::analysis::{Guarantee, Proof};
use crate::network::RobotIndex;
use crate::selection::{Options, extend, in_demotion_order};

/// Leaders and the links in use.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Draft {
    /// Sorted. A robot that may not lead is listed if it starts a chain that no leader can reach:
    /// the rest of the fleet then keeps a useful plan, although nothing is proven.
    pub leaders: Vec<RobotIndex>,
    /// By edge.
    pub used: Vec<bool>,
}

impl Draft {
    pub fn with_all_links(problem: &Problem, mut leaders: Vec<RobotIndex>) -> Self {
        leaders.sort_unstable();
        Self {
            leaders,
            used: vec![true; problem.edges.len()],
        }
    }

    /// Adds leaders where the chains alone are no proof: they start at a robot that may not lead,
    /// or run along a singular weight.
    pub fn from_chains(problem: &Problem, chains: &Chains) -> Self {
        let draft = Self {
            leaders: chains.firsts().collect(),
            used: chains.used_edges(problem),
        };
        if draft.is_proven(problem) {
            return draft;
        }
        let with_more_leaders = |used: Vec<bool>| {
            let reduced = problem.reduced(&used);
            let options = Options::default().with_guarantee(Guarantee::Strong);
            let extended = extend(&reduced, &options, &draft.leaders, &()).ok()?;
            let mut leaders = extended.robots();
            leaders.sort_unstable();
            extended.satisfied.then_some(Self { leaders, used })
        };
        with_more_leaders(draft.used.clone())
            .or_else(|| with_more_leaders(vec![true; problem.edges.len()]))
            .unwrap_or(draft)
    }

    /// The chains along which forcing runs. Where it stops, one more chain starts.
    pub fn order(&self, problem: &Problem) -> Order {
        Marking::new(problem, &self.leaders, &self.used).complete()
    }

    /// The same links, led from the other end of each chain. On two-way links that is a proof too.
    pub fn reversed(&self, problem: &Problem) -> Option<Self> {
        let mut is_last = vec![true; problem.robot_count()];
        for (_, previous) in self.order(problem) {
            if previous != NOBODY {
                is_last[previous as usize] = false;
            }
        }
        let network = problem.network;
        let leads = |robot: &RobotIndex| is_last[robot.get()] || network.must_lead(*robot);
        let reversed = Self {
            leaders: network.indices().filter(leads).collect(),
            used: self.used.clone(),
        };
        reversed.is_proven(problem).then_some(reversed)
    }

    pub fn is_proven(&self, problem: &Problem) -> bool {
        self.leaderless(problem) == 0 && problem.proves(&self.leaders, &self.used)
    }

    /// The number of chains that start at a robot that may not lead.
    pub fn leaderless(&self, problem: &Problem) -> usize {
        let forbidden = |robot: &&RobotIndex| !problem.network.may_lead(**robot);
        self.leaders.iter().filter(forbidden).count()
    }

    /// The number of leaders over the budget.
    pub fn excess(&self, problem: &Problem, max_leaders: usize) -> usize {
        (self.leaders.len() - self.leaderless(problem)).saturating_sub(max_leaders)
    }

    pub fn ignored_count(&self) -> usize {
        self.used.iter().filter(|&&used| !used).count()
    }

    /// Drops redundant leaders, the least preferred first, while there are more than `enough`.
    pub fn drop_leaders(&mut self, problem: &Problem, enough: usize) {
        for leader in in_demotion_order(problem.network, self.leaders.clone()) {
            if self.excess(problem, enough) == 0 || problem.observer.should_stop() {
                return;
            }
            let mut others = self.leaders.clone();
            others.retain(|&other| other != leader);
            if !problem.network.must_lead(leader) && problem.proves(&others, &self.used) {
                self.leaders = others;
            }
        }
    }

    /// Drops leaders down to the budget, and then restores links.
    pub fn polished(mut self, problem: &Problem) -> Self {
        self.drop_leaders(problem, problem.max_leaders);
        self.restore_links(problem);
        self
    }

    /// Puts ignored links back in use until any one more would break the proof. A two-way link is
    /// restored in both directions or in neither.
    pub fn restore_links(&mut self, problem: &Problem) {
        // One more link can open another way for forcing, so go round until nothing has changed.
        let mut unchanged = 0;
        for (number, edge) in problem.edges.iter().enumerate().cycle() {
            unchanged += 1;
            if unchanged > problem.edges.len() {
                return;
            }
            let reverse = edge.reverse.filter(|&reverse| !self.used[reverse]);
            if self.used[number] || reverse.is_some_and(|reverse| reverse < number) {
                continue;
            }
            if problem.observer.should_stop() {
                return;
            }
            let set = |used: &mut [bool], value| {
                (used[number], used[reverse.unwrap_or(number)]) = (value, value);
            };
            set(&mut self.used, true);
            match problem.proves(&self.leaders, &self.used) {
                true => unchanged = 0,
                false => set(&mut self.used, false),
            }
        }
    }

    /// Ignores the other direction of each ignored link too, unless that direction is fixed.
    /// Returns whether that changed anything.
    pub fn ignore_both_ways(&mut self, problem: &Problem) -> bool {
        let before = self.ignored_count();
        for (number, edge) in problem.edges.iter().enumerate() {
            if !edge.is_fixed && edge.reverse.is_some_and(|reverse| !self.used[reverse]) {
                self.used[number] = false;
            }
        }
        self.ignored_count() > before
    }

    /// Proves the draft by the ordinary forcing, on a network that has only the links in use.
    pub fn into_plan(mut self, problem: &Problem) -> Plan {
        let (network, interrupted) = (problem.network, problem.observer.should_stop());
        self.leaders.retain(|&leader| network.may_lead(leader));
        let proof = Proof::new(&problem.reduced(&self.used), &self.leaders);
        let ignored = network.links().zip(&self.used).filter(|(_, used)| !**used);
        Plan {
            ignored: ignored.map(|(link, _)| (link.from, link.to)).collect(),
            satisfied: proof.unforced.is_empty(),
            within_budget: self.leaders.len() <= problem.max_leaders,
            lower_bound: problem.lower_bound(),
            interrupted,
            leaders: self.leaders,
        }
    }
}
