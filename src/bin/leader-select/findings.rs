//! What is known about one leader set, at a cost that suits the command.

use leader_selection::analysis::{
    self, Check, Fragility, Guarantee, MAX_RANK_STATES, NotComputed, Verdict,
};
use leader_selection::files::Drawing;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Observer;

use crate::interrupt::Interrupt;
use crate::text;

pub const SKIPPED: &str = "left out to save time; try --thorough";
const INTERRUPTED: &str = "interrupted";

/// Up to these sizes, the slow parts add about a tenth of a second.
const QUICK_MARGIN_STATES: usize = 200;
const QUICK_NOMINAL_FRAGILITY_STATES: usize = 30;
/// The number of losses to try, times the size of the network.
const QUICK_FRAGILITY_COST: usize = 1_000_000;

pub struct Findings {
    pub network: Network,
    pub leaders: Vec<RobotIndex>,
    pub guarantee: Guarantee,
    pub check: Check,
    pub satisfied: bool,
    /// The error says why it was not computed.
    pub fragility: Result<Fragility, &'static str>,
    pub interrupted: bool,
}

impl Findings {
    /// Finds only what is quick on any network.
    pub fn new(network: Network, leaders: Vec<RobotIndex>, guarantee: Guarantee) -> Self {
        let check = analysis::check_structure(&network, &leaders);
        Self {
            network,
            leaders,
            guarantee,
            satisfied: check.holds(guarantee),
            check,
            fragility: Err(SKIPPED),
            interrupted: false,
        }
    }

    /// Adds the rank, the margin and the fragility, which can take seconds. Unless `thorough`, each
    /// is added only where it is quick or the verdict needs it.
    pub fn add_slow_parts(&mut self, thorough: bool, interrupt: &Interrupt) {
        let (states, guarantee) = (self.check.states, self.guarantee);
        let needs_rank = !self.check.strong || guarantee == Guarantee::Nominal;
        if self.network.robot_count() > MAX_RANK_STATES {
            // The full check would refuse, after repeating the quick part.
            let limit = MAX_RANK_STATES;
            self.check.not_computed = Some(NotComputed::TooLarge { states, limit });
        } else if thorough || needs_rank || states <= QUICK_MARGIN_STATES {
            let (network, leaders) = (self.network.clone(), self.leaders.clone());
            let job = move || analysis::check(&network, &leaders);
            if let Some(all) = interrupt.unless_interrupted("testing the given link weights", job) {
                (self.satisfied, self.check) = (all.holds(guarantee), all);
            }
        }
        if !self.satisfied {
            self.fragility = Err("the goal is not met");
        } else if thorough || self.is_fragility_quick() {
            let (network, leaders) = (self.network.clone(), self.leaders.clone());
            let job = move || analysis::fragility(&network, guarantee, &leaders);
            self.fragility = interrupt
                .unless_interrupted("trying the loss of each link and robot", job)
                .ok_or(INTERRUPTED)
                .and_then(|found| found.ok_or("the network is too large"));
        }
        self.interrupted = interrupt.should_stop();
    }

    fn is_fragility_quick(&self) -> bool {
        let states = self.check.states;
        let size = states + self.network.link_count();
        match self.guarantee {
            Guarantee::Nominal => states <= QUICK_NOMINAL_FRAGILITY_STATES,
            // Only the links that the proof uses are tried, and that is about one a state.
            Guarantee::Strong => states.saturating_mul(size) <= QUICK_FRAGILITY_COST,
            _ => size.saturating_mul(size) <= QUICK_FRAGILITY_COST,
        }
    }

    /// True also if a selection established it, and Ctrl-C then cut the check short.
    pub fn is_nominal(&self) -> bool {
        self.check.nominal || self.satisfied && self.guarantee == Guarantee::Nominal
    }

    pub fn verdict(&self) -> Verdict {
        match self.check.verdict() {
            Verdict::NotProven if self.is_nominal() => Verdict::Nominal,
            verdict => verdict,
        }
    }

    /// Why the rank or the margin is missing.
    pub fn not_computed(&self) -> Option<String> {
        self.check.not_computed.map(|cause| match cause {
            NotComputed::Skipped if self.interrupted => INTERRUPTED.to_owned(),
            NotComputed::Skipped => SKIPPED.to_owned(),
            cause => cause.to_string(),
        })
    }

    pub fn ids(&self, robots: &[RobotIndex]) -> Vec<&str> {
        robots.iter().map(|&robot| self.network.id(robot)).collect()
    }

    /// `whole` is the network of these findings, with any links that a budget ignores put back.
    pub fn drawing<'a>(&self, whole: &'a Network) -> Drawing<'a> {
        Drawing::new(whole, &self.leaders, &self.check)
            .with_title(&text::caption(self))
            .with_critical_links(self.fragility.as_ref().map_or(&[], |found| &found.links))
    }
}
