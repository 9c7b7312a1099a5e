//! The first step of a solve under a budget: repair the plan in force.

use super::{AvailableLinks, Improvement};
use crate::analysis::Guarantee;
use crate::fleet::topology::Topology;
use crate::network::RobotIndex;
use crate::selection::budget::{self, Plan, Request};
use crate::selection::{self, Leader, Observer, Options, Reason};

/// Up to this size, a first plan that is over budget is improved before it goes out.
const QUICK_SEARCH_ROBOTS: usize = 200;

/// The fields of `FollowPlan.msg`, which documents them. Ids are in natural order.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct FollowPlan {
    pub run_id: String,
    pub revision: u64,
    pub topology_revision: u64,
    pub satisfied: bool,
    pub within_budget: bool,
    pub leaders: Vec<String>,
    /// Each robot with the neighbours that its controller is to use.
    pub robots: Vec<(String, Vec<String>)>,
}

#[derive(Debug)]
pub(crate) struct PlanTask {
    pub available: AvailableLinks,
    /// `None` lifts the budget.
    pub max_leaders: Option<usize>,
    pub leaders: Vec<RobotIndex>,
    /// This selector has no plan in force for these robots.
    pub is_first: bool,
    pub improvement: Option<Improvement>,
}

#[derive(Debug)]
pub(crate) struct Planned {
    /// Still without its run id and revision.
    pub plan: FollowPlan,
    pub leaders: Vec<Leader>,
    pub lower_bound: usize,
    pub ignores_links: bool,
    pub lifts_budget: bool,
}

impl PlanTask {
    /// A leader in `demotions` is dropped only if `strong` holds without it when no link is
    /// ignored. `topology` must have the same robots as `self.available`.
    pub fn run(
        mut self,
        topology: &Topology,
        demotions: &[String],
        cancel: &dyn Observer,
    ) -> Planned {
        let (network, due) = (&self.available.network, topology.indices(demotions));
        let spare = selection::spare(network, Guarantee::Strong, &self.leaders, &due, cancel);
        let spare = spare.unwrap_or_default();
        self.leaders.retain(|leader| !spare.contains(leader));

        let mut plan = FollowPlan::default();
        let (mut leaders, mut lower_bound, mut ignores_links) = (self.leaders.clone(), 0, false);
        if let Some(max_leaders) = self.max_leaders {
            let repaired = self.repair(max_leaders, cancel);
            (plan.satisfied, plan.within_budget) = (repaired.satisfied, repaired.within_budget);
            ignores_links = !repaired.ignored.is_empty();
            plan.robots = self.available.lists(&repaired);
            (leaders, lower_bound) = (repaired.leaders, repaired.lower_bound);
        } else if let Ok(extended) =
            selection::extend(network, &Options::default(), &leaders, cancel)
        {
            // The plan that lifts a budget stays on its latched topic for good. Nothing would
            // withdraw a claim in it, so `satisfied` stays false.
            plan.within_budget = true;
            leaders = extended.robots();
            leaders.sort_unstable();
        }
        // A link from a robot that is not reporting voids the proof, unless the plan drops that
        // link. It does so for every listener that gets a list.
        let gets_list = |robot: RobotIndex| !self.available.fixed[robot.get()];
        plan.satisfied &= network.robot_count() > 0
            && topology.unknown_links.is_empty()
            && topology.unheard.iter().all(|link| gets_list(link.listener));
        plan.topology_revision = topology.revision;
        plan.leaders = topology.ids(&leaders);
        let reason = Reason::Repair;
        let leaders = leaders.into_iter().map(|robot| Leader { robot, reason });
        Planned {
            plan,
            leaders: leaders.collect(),
            lower_bound,
            ignores_links,
            lifts_budget: self.max_leaders.is_none(),
        }
    }

    /// An improvement was found on an earlier topology, so it is repaired like any other plan. It
    /// is dropped if it then needs more leaders than both the budget and the plan in force.
    fn repair(&self, max_leaders: usize, cancel: &dyn Observer) -> Plan {
        let present = self.available.request(max_leaders, &self.leaders);
        let improved = self.improvement.as_ref().and_then(|found| {
            let ignored = found.ignored_on(&self.available.network)?;
            let request = Request {
                leaders: &found.leaders,
                ignored: &ignored,
                ..present
            };
            Some(budget::repair(&request, cancel)).filter(|plan| plan.satisfied)
        });
        if let Some(improved) = improved.as_ref().filter(|plan| plan.within_budget) {
            return improved.clone();
        }
        let kept = budget::repair(&present, cancel);
        if self.is_first
            && !kept.within_budget
            && self.available.network.robot_count() <= QUICK_SEARCH_ROBOTS
        {
            let request = Request {
                leaders: &kept.leaders,
                ignored: &kept.ignored,
                ..present
            };
            return budget::improve(&request, 0, cancel).unwrap_or(kept);
        }
        improved
            .filter(|plan| plan.leaders.len() < kept.leaders.len())
            .unwrap_or(kept)
    }
}
