//! What is known about one leader set, at a cost that suits the command.

use std::sync::Arc;

use leader_selection::analysis::{self, Check, Fragility, Guarantee, NotComputed, Verdict};
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Observer;

use crate::interrupt::Interrupt;

/// Which of the parts that can take seconds are wanted.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The rank and the margin.
    pub numbers: bool,
    pub fragility: bool,
}

impl Effort {
    pub const FULL: Self = Self {
        numbers: true,
        fragility: true,
    };
}

pub struct Findings {
    pub network: Arc<Network>,
    pub leaders: Vec<RobotIndex>,
    pub guarantee: Guarantee,
    pub check: Check,
    pub satisfied: bool,
    /// The error says why it was not computed.
    pub fragility: Result<Fragility, &'static str>,
    pub interrupted: bool,
}

pub const SKIPPED: &str = "left out to save time; try --thorough";
const INTERRUPTED: &str = "interrupted";

impl Findings {
    /// Finds only what is quick on any network. [`Self::deepen`] adds the rest.
    pub fn outline(network: Network, leaders: Vec<RobotIndex>, guarantee: Guarantee) -> Self {
        let check = analysis::check_structure(&network, &leaders);
        Self {
            network: Arc::new(network),
            leaders,
            guarantee,
            satisfied: check.holds(guarantee),
            check,
            fragility: Err(SKIPPED),
            interrupted: false,
        }
    }

    pub fn deepen(&mut self, effort: Effort, interrupt: &Interrupt) {
        if effort.numbers {
            self.add_numbers(interrupt);
        }
        if !self.satisfied {
            self.fragility = Err("the goal is not met");
        } else if effort.fragility {
            self.add_fragility(interrupt);
        }
        self.interrupted = interrupt.should_stop();
    }

    fn add_numbers(&mut self, interrupt: &Interrupt) {
        let states = self.network.state_count();
        if self.network.robot_count() > analysis::MAX_RANK_STATES {
            // The full check would only repeat the outline.
            self.check.not_computed = Some(NotComputed::TooLarge {
                states,
                limit: analysis::MAX_RANK_STATES,
            });
            return;
        }
        let (network, leaders) = (Arc::clone(&self.network), self.leaders.clone());
        let work = move || analysis::check(&network, &leaders);
        if let Some(check) = interrupt.unless_interrupted("testing the given link weights", work) {
            self.satisfied = check.holds(self.guarantee);
            self.check = check;
        }
    }

    fn add_fragility(&mut self, interrupt: &Interrupt) {
        let (network, leaders) = (Arc::clone(&self.network), self.leaders.clone());
        let guarantee = self.guarantee;
        let work = move || analysis::fragility(&network, guarantee, &leaders);
        self.fragility = interrupt
            .unless_interrupted("trying the loss of each link and robot", work)
            .ok_or(INTERRUPTED)
            .and_then(|found| found.ok_or("the network is too large"));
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
}
