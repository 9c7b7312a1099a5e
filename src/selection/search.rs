//! What the steps of one selection share.

use std::time::Instant;

use super::priority::Priority;
use super::{Observer, Progress, Stage};
use crate::analysis::{Criterion, Guarantee, NotComputed, forces_whole_robots};
use crate::network::{Network, RobotIndex};

/// One selection under way. Each step leaves `criterion` as it found it.
pub(super) struct Search<'a> {
    pub network: &'a Network,
    pub guarantee: Guarantee,
    /// Starts with the robots that must lead. If the roles put the guarantee out of reach, its
    /// goal is what all the robots that may lead achieve together.
    pub criterion: Box<dyn Criterion + 'a>,
    pub priority: Priority,
    /// The robots that must lead.
    pub required: Vec<RobotIndex>,
    /// The robots for which the guarantee fails even if everyone leads who may. None if it holds.
    pub out_of_reach: Option<Vec<RobotIndex>>,
    /// No smaller set meets the guarantee. It counts the robots that must lead.
    pub lower_bound: usize,
    /// The observer stopped a step before its end.
    pub interrupted: bool,
    /// When the search for a smaller set gives up. Only `minimum` has one.
    pub deadline: Option<Instant>,
    pub observer: &'a dyn Observer,
}

impl<'a> Search<'a> {
    pub fn new(
        network: &'a Network,
        guarantee: Guarantee,
        observer: &'a dyn Observer,
    ) -> Result<Self, NotComputed> {
        let mut criterion = guarantee.criterion(network, || observer.should_stop())?;
        let priority = Priority::new(network);
        let out_of_reach =
            lower_goal_if_impossible(network, &mut *criterion, priority.candidates());
        let required: Vec<_> = network
            .indices()
            .filter(|&robot| network.must_lead(robot))
            .collect();
        criterion.add_all(&required);
        Ok(Self {
            network,
            guarantee,
            criterion,
            priority,
            lower_bound: required.len(),
            required,
            out_of_reach,
            interrupted: false,
            deadline: None,
            observer,
        })
    }

    /// Runs `step` with `robots` leading too, and takes back all additions afterwards.
    pub fn with<T>(&mut self, robots: &[RobotIndex], step: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.criterion.checkpoint();
        self.criterion.add_all(robots);
        let result = step(self);
        self.criterion.rollback(checkpoint);
        self.interrupted |= self.criterion.was_stopped();
        result
    }

    pub fn holds_with(&mut self, robots: &[RobotIndex]) -> bool {
        self.with(robots, |search| search.criterion.holds())
    }

    /// Whether the guarantee is plain zero forcing on the robots.
    pub fn is_zero_forcing(&self) -> bool {
        self.guarantee == Guarantee::Strong && forces_whole_robots(self.network)
    }

    /// Whether the observer wants the work stopped. Call this only while work is left, because
    /// `true` marks the selection as interrupted.
    pub fn should_stop(&mut self) -> bool {
        self.interrupted = self.interrupted || self.observer.should_stop();
        self.interrupted
    }

    pub fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Whether the lower bound proves that the present leaders and `more` others are a minimum.
    pub fn meets_bound(&self, more: usize) -> bool {
        self.criterion.depth() + more <= self.lower_bound
    }

    /// `leaders` counts those that must lead too.
    pub fn report(&self, stage: Stage, leaders: usize) {
        self.observer.progress(Progress {
            stage,
            leaders,
            lower_bound: self.lower_bound,
        });
    }
}

/// If even all `candidates` together fail, lowers the criterion's goal to what they achieve, and
/// returns the robots that they leave out of reach.
fn lower_goal_if_impossible(
    network: &Network,
    criterion: &mut dyn Criterion,
    candidates: &[RobotIndex],
) -> Option<Vec<RobotIndex>> {
    // With everyone leading, every guarantee holds.
    if candidates.len() == network.robot_count() {
        return None;
    }
    let checkpoint = criterion.checkpoint();
    criterion.add_all(candidates);
    let out_of_reach = (!criterion.holds()).then(|| {
        let robots = network
            .indices()
            .filter(|&robot| criterion.is_out_of_reach(robot))
            .collect();
        criterion.settle();
        robots
    });
    criterion.rollback(checkpoint);
    out_of_reach.filter(|_| !criterion.was_stopped())
}
