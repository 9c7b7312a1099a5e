//! Selects from scratch in the background, and times how long the result has been smaller than
//! the present leader set.

use std::sync::Arc;
use std::time::Duration;

use crate::fleet::Settings;
use crate::fleet::job::{JobResult, Task};
use crate::fleet::published::History;
use crate::fleet::solution::Solution;
use crate::fleet::time::{Clock, Moment, RateLimit};
use crate::fleet::topology::Topology;
use crate::selection::{self, Leader, Observer, Options, Reason, Reduce, Selection};

const RATE: RateLimit = RateLimit::new(Duration::from_millis(200), 7);

/// A leader set that is at least `must_save` smaller than the present one.
#[derive(Debug)]
pub(crate) struct Proposal {
    topology: Arc<Topology>,
    leaders: Vec<Leader>,
    must_save: usize,
    since: Moment,
    /// It completes a search for the minimum, and so need not wait for `demote_after`.
    is_urgent: bool,
}

/// The result of a propose job.
pub(crate) struct Proposed {
    proposal: Option<Proposal>,
    /// The solution that the job tried to beat.
    pub solution: Arc<Solution>,
    /// No smaller set meets the guarantee on the topology of `solution`.
    pub lower_bound: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Proposer {
    proposal: Option<Proposal>,
    /// The serial number of the last solution that a job tried to beat.
    seen: u64,
    /// A link was flapping at the last job, which made its proposal larger. So there is another
    /// job when the flapping stops.
    was_flapping: bool,
    is_outdated: bool,
    /// The assign job cut its search for the minimum short, and the next job completes it.
    completes_minimum: bool,
    ready_at: Duration,
}

impl Proposer {
    /// Drops the proposal. Asks for another only if the search for a minimum was cut short.
    pub fn reset(&mut self, history: &History) {
        (self.proposal, self.seen) = (None, history.newest());
        self.completes_minimum = history.present().is_some_and(|last| last.was_cut_short);
    }

    /// Asks for a new proposal although the solution is the same, as after a new setting.
    pub fn propose_again(&mut self) {
        self.is_outdated = true;
    }

    /// The number of leaders in the proposal that is waiting to be adopted.
    pub fn proposed_size(&self) -> Option<usize> {
        Some(self.proposal.as_ref()?.leaders.len())
    }

    pub fn next_task(
        &mut self,
        history: &History,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<Task> {
        let solution = history.present()?;
        let is_flapping = history.likely_to_return().next().is_some();
        let is_current = self.seen == solution.serial && self.was_flapping == is_flapping;
        let is_due = settings.keep_leaders && (!is_current || self.is_outdated);
        let is_urgent = self.completes_minimum;
        if !(is_urgent || is_due && clock.steady() >= self.ready_at) {
            return None;
        }
        (self.was_flapping, self.is_outdated) = (is_flapping, false);
        let guarantee = solution.selection.guarantee;
        let task = ProposeTask {
            solution: Arc::clone(solution),
            likely_to_return: history.likely_to_return().cloned().collect(),
            options: settings.options.with_guarantee(guarantee),
            must_save: if is_urgent { 1 } else { settings.switch_margin },
            is_urgent,
        };
        Some(Box::new(|cancel| JobResult::Proposed(task.run(cancel))))
    }

    /// A new proposal takes over the timer of the one that it replaces.
    pub fn finish(&mut self, mut proposed: Proposed, took: Duration, clock: &Clock) {
        if let (Some(old), Some(new)) = (&self.proposal, &mut proposed.proposal) {
            new.since = old.since;
        }
        (self.proposal, self.seen) = (proposed.proposal, proposed.solution.serial);
        self.completes_minimum = false;
        self.ready_at = RATE.next_start(took, clock);
    }

    /// Removes and returns the proposal if a selection from scratch has saved enough for `wait`.
    pub fn take_due(
        &mut self,
        history: &History,
        wait: Duration,
        clock: &Clock,
    ) -> Option<Proposal> {
        let until = history.valid_until(self.seen, clock);
        self.proposal
            .take_if(|proposal| proposal.is_urgent || proposal.since.until(until) >= wait)
    }
}

impl Proposal {
    pub fn leaders_on(&self, topology: &Topology) -> Vec<Leader> {
        renumber(&self.leaders, &self.topology, topology)
    }

    /// Whether `adopted`, which is this proposal on the newest topology, still beats `kept`.
    pub fn still_saves(&self, adopted: &Selection, kept: &Selection) -> bool {
        saves(adopted, kept, self.must_save)
    }
}

struct ProposeTask {
    solution: Arc<Solution>,
    /// Earlier solutions whose topologies may come back, because a link is flapping. A proposal
    /// must hold on them too, or the next flap would undo the switch.
    likely_to_return: Vec<Arc<Solution>>,
    options: Options,
    must_save: usize,
    is_urgent: bool,
}

impl ProposeTask {
    fn run(self, cancel: &dyn Observer) -> Proposed {
        let fresh = selection::select_observed(self.solution.network(), &self.options, cancel).ok();
        Proposed {
            lower_bound: fresh.as_ref().map_or(0, |fresh| fresh.lower_bound),
            proposal: fresh.and_then(|fresh| self.proposal_from(fresh, cancel)),
            solution: self.solution,
        }
    }

    fn proposal_from(&self, mut fresh: Selection, cancel: &dyn Observer) -> Option<Proposal> {
        let (kept, present) = (&self.solution, &self.solution.topology);
        if !saves(&fresh, &kept.selection, self.must_save) {
            return None;
        }
        if self.options.reduce != Reduce::None {
            let (network, guarantee) = (kept.network(), fresh.guarantee);
            let closest =
                selection::closest_to(network, guarantee, &fresh.leaders, &kept.leaders, cancel);
            fresh.leaders = closest.ok()?;
        }
        for earlier in self.likely_to_return.iter().map(|old| &old.topology) {
            let robots = earlier.find_all(&fresh.robots(), present);
            let extended = selection::extend(&earlier.network, &self.options, &robots, cancel);
            let mut added = extended.ok()?.leaders;
            added.retain(|leader| !robots.contains(&leader.robot));
            for leader in &mut added {
                leader.reason = Reason::Repair;
            }
            fresh.leaders.extend(renumber(&added, earlier, present));
            if !saves(&fresh, &kept.selection, self.must_save) {
                return None;
            }
        }
        let is_same = fresh.leaders.len() == kept.leaders.len()
            && fresh.leaders.iter().all(|leader| kept.leads(leader.robot));
        (!is_same).then(|| Proposal {
            topology: Arc::clone(present),
            leaders: fresh.leaders,
            must_save: self.must_save,
            since: kept.taken_at,
            is_urgent: self.is_urgent,
        })
    }
}

/// Gives leaders of one topology their indices in another. Those that have left are dropped.
fn renumber(leaders: &[Leader], from: &Topology, to: &Topology) -> Vec<Leader> {
    let found = leaders.iter().filter_map(|leader| {
        let robot = to.find(leader.robot, from)?;
        Some(Leader { robot, ..*leader })
    });
    found.collect()
}

/// Whether `proposed` does at least as well as `kept`, with `count` fewer leaders.
fn saves(proposed: &Selection, kept: &Selection, count: usize) -> bool {
    proposed.satisfied >= kept.satisfied
        && proposed.out_of_reach.len() <= kept.out_of_reach.len()
        && proposed.leaders.len().saturating_add(count) <= kept.leaders.len()
}
