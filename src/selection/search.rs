//! What the steps of one selection share.

use std::cmp::Reverse;
use std::time::Instant;

use itertools::Itertools;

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
    /// The robots that may lead, in the order that decides ties: by preference, then by id.
    pub candidates: Vec<RobotIndex>,
    /// By robot: its place in `candidates`.
    ranks: Vec<usize>,
    /// The robots that must lead.
    pub required: Vec<RobotIndex>,
    /// The robots for which the guarantee fails even if everyone leads who may. None if it holds.
    pub out_of_reach: Option<Vec<RobotIndex>>,
    /// No smaller set meets the guarantee. It counts the robots that must lead.
    pub lower_bound: usize,
    /// A step was stopped before its end.
    pub interrupted: bool,
    /// When the search for a smaller set gives up. Only `minimum` has one.
    pub deadline: Option<Instant>,
    pub observer: &'a dyn Observer,
    /// False for a search of one part of a network, whose figures would mislead the caller.
    pub reports_progress: bool,
}

impl<'a> Search<'a> {
    pub fn new(
        network: &'a Network,
        guarantee: Guarantee,
        observer: &'a dyn Observer,
    ) -> Result<Self, NotComputed> {
        let mut criterion = guarantee.criterion(network, || observer.should_stop())?;
        let mut candidates = network.indices().collect_vec();
        candidates.retain(|&robot| network.may_lead(robot));
        sort_by_preference(network, &mut candidates);
        let mut ranks = vec![usize::MAX; network.robot_count()];
        for (rank, robot) in candidates.iter().enumerate() {
            ranks[robot.get()] = rank;
        }
        let out_of_reach = lower_goal_if_impossible(network, &mut *criterion, &candidates);
        let required = Vec::from_iter(network.indices().filter(|&robot| network.must_lead(robot)));
        criterion.add_all(&required);
        Ok(Self {
            network,
            guarantee,
            criterion,
            candidates,
            ranks,
            lower_bound: required.len(),
            required,
            out_of_reach,
            interrupted: false,
            deadline: None,
            observer,
            reports_progress: true,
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

    /// Of robots that are equally good as leaders, the one of least rank is chosen.
    pub fn rank(&self, robot: RobotIndex) -> usize {
        self.ranks[robot.get()]
    }

    /// A key that is greatest for the highest out-degree, summed over all layers.
    pub fn by_out_degree(&self, robot: RobotIndex) -> (usize, Reverse<usize>) {
        let (patterns, links) = (self.network.patterns(), self.network.patterns_from(robot));
        let degree = links.map(|(it, _)| patterns[it.get()].layers().len()).sum();
        (degree, Reverse(self.rank(robot)))
    }

    /// Whether the guarantee is plain zero forcing on the robots.
    pub fn is_zero_forcing(&self) -> bool {
        self.guarantee == Guarantee::Strong && forces_whole_robots(self.network)
    }

    /// Call this only while there is more to do, since `true` marks the selection as interrupted.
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
        if self.reports_progress {
            self.observer.progress(Progress {
                stage,
                leaders,
                lower_bound: self.lower_bound,
            });
        }
    }
}

/// Puts higher preferences first, and keeps the order among equal ones.
pub(super) fn sort_by_preference(network: &Network, robots: &mut [RobotIndex]) {
    // Adding zero turns -0.0 into 0.0, which `total_cmp` would tell apart.
    let preference = |&robot: &RobotIndex| network.robot(robot).preference + 0.0;
    robots.sort_by(|a, b| preference(b).total_cmp(&preference(a)));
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
        let mut robots = network.indices().collect_vec();
        robots.retain(|&robot| criterion.is_out_of_reach(robot));
        criterion.settle();
        robots
    });
    criterion.rollback(checkpoint);
    out_of_reach.filter(|_| !criterion.was_stopped())
}
