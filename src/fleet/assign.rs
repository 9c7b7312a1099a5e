//! The urgent job: a leader set for the present topology.

use std::sync::Arc;
use std::time::Duration;

use super::budget::{PlanTask, Planned};
use super::handover::Due;
use super::job::JobResult;
use super::kept_proof::KeptProof;
use super::solution::Solution;
use super::time::Moment;
use super::topology::Topology;
use crate::analysis::{Guarantee, NotComputed};
use crate::network::{Network, RobotIndex};
use crate::selection::{self, Leader, Observer, Options, Reason, Reduce, Selection};

/// Up to these sizes, extending a leader set takes about as long as waking another thread.
const QUICK_STATES: usize = 256;
const QUICK_SIZE: usize = 2500;
/// Renewing a [`KeptProof`] is quick at any size, but it can fail, and a full solve follows.
/// Within these limits that solve is quick too.
const QUICK_RENEWAL_SIZE: usize = 20_000;
const QUICK_RENEWAL_EDITS: usize = 16;
/// The robots wait for this job, so a longer search for the minimum is left to the background.
const MINIMUM_TIME_LIMIT: Duration = Duration::from_millis(50);

#[derive(Debug)]
pub(super) struct AssignTask {
    pub topology: Arc<Topology>,
    pub options: Options,
    /// The leaders to keep. `None` selects from scratch.
    pub present: Option<Vec<RobotIndex>>,
    /// Demotions and a switch. They were found on an earlier topology, so each is tested again.
    pub due: Due,
    pub taken_at: Moment,
    /// Under a budget, the plan is made first and the solution starts from its leaders.
    pub plan: Option<PlanTask>,
    /// The last proof for `present`, if it is worth trying on this topology.
    pub proof: Option<KeptProof>,
}

pub(super) struct Assigned {
    pub solution: Solution,
    pub planned: Option<Planned>,
    pub proof: Option<KeptProof>,
}

impl AssignTask {
    pub fn is_quick(&self) -> bool {
        let edits = self.proof.as_ref().and(self.topology.edits.as_ref());
        let has_few_edits = edits.is_some_and(|(_, robots)| robots.len() <= QUICK_RENEWAL_EDITS);
        self.is_small() || (has_few_edits && self.topology.size() <= QUICK_RENEWAL_SIZE)
    }

    fn is_small(&self) -> bool {
        self.present.is_some()
            && self.plan.as_ref().is_none_or(|plan| !plan.is_first)
            && self.options.guarantee != Guarantee::Nominal
            && self.network().state_count() <= QUICK_STATES
            && self.topology.size() <= QUICK_SIZE
    }

    /// Falls back on `strong` where `nominal` cannot be tested, so that the robots still get a
    /// set that steers them.
    pub fn run(mut self, cancel: &dyn Observer) -> JobResult {
        let (plan, proof) = (self.plan.take(), self.proof.take());
        let planned = plan.map(|plan| plan.run(&self.topology, &self.due.demotions, cancel));
        let (renewed, proof) = proof.and_then(|proof| proof.renew(&self.topology)).unzip();
        let time_limit = self.options.time_limit.min(MINIMUM_TIME_LIMIT);
        let options = self.options.with_time_limit(time_limit);
        let solve = |options: &Options| match &planned {
            Some(planned) => self.adopt(&planned.leaders, options, cancel),
            None => self.solve(options, cancel),
        };
        let (selection, nominal_refusal) = match renewed.map_or_else(|| solve(&options), Ok) {
            Ok(selection) => (selection, None),
            Err(refusal) => {
                let selection = solve(&options.with_guarantee(Guarantee::Strong));
                let selection = selection.expect("only `nominal` can be refused");
                (selection, Some(refusal))
            }
        };
        let mut leaders = selection.robots();
        leaders.sort_unstable();
        let is_from_scratch = self.present.is_none() && planned.is_none();
        let had_less_time =
            options.reduce == Reduce::Minimum && time_limit < self.options.time_limit;
        let solution = Solution {
            was_cut_short: is_from_scratch && had_less_time && !selection.proven_minimum,
            topology: self.topology,
            selection,
            leaders,
            requested: self.options.guarantee,
            nominal_refusal,
            is_from_scratch,
            taken_at: self.taken_at,
            serial: 0,
            revision: 0,
            solve_time: Duration::ZERO,
        };
        JobResult::Assigned(Box::new(Assigned {
            proof: proof.or_else(|| KeptProof::of(&solution)),
            solution,
            planned,
        }))
    }

    fn network(&self) -> &Network {
        &self.topology.network
    }

    fn solve(&self, options: &Options, cancel: &dyn Observer) -> Result<Selection, NotComputed> {
        let Some(present) = &self.present else {
            return selection::select_observed(self.network(), options, cancel);
        };
        let mut chosen = selection::extend(self.network(), options, present, cancel)?;
        if !self.due.demotions.is_empty() {
            let (network, leaders) = (self.network(), chosen.robots());
            let due = self.topology.indices(&self.due.demotions);
            let spare = selection::spare(network, options.guarantee, &leaders, &due, cancel)?;
            let mut remaining = chosen.leaders;
            remaining.retain(|leader| !spare.contains(&leader.robot));
            chosen = self.adopt(&remaining, options, cancel)?;
            self.establish_minimal(&mut chosen, cancel)?;
        }
        if let Some(proposal) = &self.due.proposal {
            let mut adopted = self.adopt(&proposal.leaders_on(&self.topology), options, cancel)?;
            if proposal.still_saves(&adopted, &chosen) {
                self.establish_minimal(&mut adopted, cancel)?;
                chosen = adopted;
            }
        }
        Ok(chosen)
    }

    /// Extends `leaders` until they hold on this topology. A robot that is newly promoted
    /// keeps the reason that it has in `leaders`, instead of `Kept`.
    fn adopt(
        &self,
        leaders: &[Leader],
        options: &Options,
        cancel: &dyn Observer,
    ) -> Result<Selection, NotComputed> {
        let robots: Vec<_> = leaders.iter().map(|leader| leader.robot).collect();
        let mut adopted = selection::extend(self.network(), options, &robots, cancel)?;
        let present = self.present.as_deref().unwrap_or_default();
        let newcomers = leaders.iter().filter(|new| !present.contains(&new.robot));
        for newcomer in newcomers {
            let mut entries = adopted.leaders.iter_mut();
            if let Some(entry) = entries.find(|entry| entry.robot == newcomer.robot)
                && entry.reason == Reason::Kept
            {
                entry.reason = newcomer.reason;
            }
        }
        Ok(adopted)
    }

    /// On a small fleet, checks at once whether the set is minimal. On a large one the review does.
    fn establish_minimal(
        &self,
        chosen: &mut Selection,
        cancel: &dyn Observer,
    ) -> Result<(), NotComputed> {
        if self.is_small() && chosen.satisfied && !chosen.minimal {
            let leaders = chosen.robots();
            let redundant =
                selection::needless(self.network(), chosen.guarantee, &leaders, cancel)?;
            chosen.minimal = redundant.is_empty();
        }
        Ok(())
    }
}
