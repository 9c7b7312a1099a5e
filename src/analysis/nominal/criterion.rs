//! The `nominal` guarantee for a search: the cheap rank first, and the margin only if that is full.

use super::NotComputed;
use super::field::Field;
use super::margin::Modes;
use super::rank::ControllableSubspace;
use crate::analysis::{Criterion, margin_threshold};
use crate::network::{Network, RobotIndex};

/// Shares of a weak mode are compared in millionths, so that rounding leaves a tie a tie.
const SHARE_STEPS: f64 = 1e6;

/// The modes whose margin the present leaders leave under the threshold.
struct Weakness {
    modes: Vec<usize>,
    /// By robot: its share of those modes, summed.
    shares: Vec<f64>,
}

pub(in crate::analysis) struct Nominal {
    robot_count: usize,
    subspace: ControllableSubspace,
    modes: Modes,
    threshold: f64,
    leaders: Vec<RobotIndex>,
    /// The rank before each leader.
    ranks: Vec<usize>,
    /// Each depth at which the margin was measured. More leaders only raise a margin, so the next
    /// measurement need only look at the modes that were weak at the latest.
    measured: Vec<(usize, Weakness)>,
    goal_rank: usize,
    goal_modes: Vec<usize>,
}

impl Nominal {
    pub fn new(network: &Network) -> Result<Self, NotComputed> {
        let modes = Modes::new(network)?;
        Ok(Self {
            robot_count: network.robot_count(),
            subspace: ControllableSubspace::new(network, Field::FIRST),
            goal_rank: network.state_count(),
            goal_modes: (0..modes.count()).collect(),
            modes,
            threshold: margin_threshold(network),
            leaders: Vec::new(),
            ranks: Vec::new(),
            measured: Vec::new(),
        })
    }

    fn has_rank(&self) -> bool {
        self.subspace.dimension() >= self.goal_rank
    }

    fn weakness(&mut self) -> &Weakness {
        let latest = self.measured.last();
        if latest.is_none_or(|(depth, _)| *depth < self.leaders.len()) {
            let mut weakness = Weakness {
                modes: Vec::new(),
                shares: vec![0.0; self.robot_count],
            };
            for &mode in latest.map_or(&self.goal_modes, |(_, earlier)| &earlier.modes) {
                let excitation = self.modes.measure(mode, &self.leaders);
                if excitation.margin <= self.threshold {
                    weakness.modes.push(mode);
                    for (sum, share) in weakness.shares.iter_mut().zip(excitation.shares) {
                        *sum += share;
                    }
                }
            }
            self.measured.push((self.leaders.len(), weakness));
        }
        &self.measured[self.measured.len() - 1].1
    }

    fn share_of_weak_modes(&mut self, robot: RobotIndex) -> usize {
        (self.weakness().shares[robot.get()] * SHARE_STEPS).round() as usize
    }
}

impl Criterion for Nominal {
    fn add(&mut self, robot: RobotIndex) {
        self.leaders.push(robot);
        self.ranks.push(self.subspace.dimension());
        self.subspace.add(robot);
    }

    fn undo(&mut self) {
        self.leaders.pop();
        self.subspace.truncate(self.ranks.pop().unwrap_or(0));
        self.measured
            .retain(|(depth, _)| *depth <= self.leaders.len());
    }

    fn depth(&self) -> usize {
        self.leaders.len()
    }

    fn holds(&mut self) -> bool {
        self.has_rank() && self.weakness().modes.is_empty()
    }

    fn progress(&self) -> usize {
        self.subspace.dimension()
    }

    fn is_wanted(&mut self, robot: RobotIndex) -> bool {
        if self.has_rank() {
            // A small share of a weak mode does not prove that a robot is of no use.
            !self.leaders.contains(&robot) && !self.holds()
        } else {
            !self.subspace.contains(robot)
        }
    }

    fn settle(&mut self) {
        let hopeless = self.weakness().modes.clone();
        self.goal_modes.retain(|mode| !hopeless.contains(mode));
        self.goal_rank = self.subspace.dimension();
        self.measured.clear();
    }

    fn work(&self) -> u64 {
        self.subspace.work() + self.modes.work()
    }

    fn fewest_conceivable(&self, should_stop: &dyn Fn() -> bool) -> usize {
        self.modes.fewest_leaders(should_stop)
    }

    fn appeal(&mut self, robot: RobotIndex) -> usize {
        if self.has_rank() {
            self.share_of_weak_modes(robot)
        } else {
            self.progress_with(robot)
        }
    }

    fn is_out_of_reach(&mut self, robot: RobotIndex) -> bool {
        !self.subspace.contains(robot) || self.share_of_weak_modes(robot) > 0
    }
}
