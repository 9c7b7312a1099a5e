//! Selects from scratch in the background, and times how long the result has been smaller than
//! the present leader set.

use std::sync::Arc;
use std::time::Duration;

use crate::analysis::NotComputed;
use crate::fleet::Settings;
use crate::fleet::answer::Answer;
use crate::fleet::published::{History, Serial};
use crate::fleet::time::{Clock, Moment, Pace};
use crate::fleet::topology::Topology;
use crate::selection::{self, Leader, Observer, Options, Reason, Reduce, Selection};

/// A leader set that is at least `margin` smaller than the present one.
#[derive(Debug)]
pub(crate) struct Proposal {
    topology: Arc<Topology>,
    leaders: Vec<Leader>,
    margin: usize,
    /// It completes a search for the minimum, and so need not wait for `demote_after`.
    is_urgent: bool,
    since: Moment,
}

#[derive(Debug)]
pub(crate) struct Proposer {
    proposal: Option<Proposal>,
    seen: Serial,
    /// The last proposal had extra leaders for a flapping link, so a smaller one may be found when
    /// the flapping stops.
    was_cautious: bool,
    is_outdated: bool,
    /// The assign job cut its search for the minimum short, and the next proposal completes it.
    owes_minimum: bool,
    pace: Pace,
}

#[derive(Debug)]
pub(crate) struct ProposeTask {
    answer: Arc<Answer>,
    /// Earlier answers whose topologies may come back. A proposal must hold on them too, or the
    /// next flap would undo the switch.
    returning: Vec<Arc<Answer>>,
    options: Options,
    switch_margin: usize,
    is_urgent: bool,
    through: Serial,
}

#[derive(Debug)]
pub(crate) struct Proposed {
    proposal: Option<Proposal>,
    through: Serial,
    /// No smaller set meets the guarantee on the topology of `answer`.
    pub lower_bound: usize,
    pub answer: Arc<Answer>,
}

impl Default for Proposer {
    fn default() -> Self {
        Self {
            proposal: None,
            seen: Serial::default(),
            was_cautious: false,
            is_outdated: false,
            owes_minimum: false,
            pace: Pace::new(Duration::from_millis(200), 7),
        }
    }
}

impl Proposer {
    /// Drops the proposal. Asks for another only if the search for a minimum was cut short.
    pub fn start_over(&mut self, history: &History) {
        self.proposal = None;
        self.seen = history.newest();
        self.owes_minimum = history
            .present()
            .is_some_and(|answer| answer.is_provisional);
    }

    /// Asks for a new proposal although the answer is the same.
    pub fn reconsider(&mut self) {
        self.is_outdated = true;
    }

    pub fn proposed_size(&self) -> Option<usize> {
        self.proposal
            .as_ref()
            .map(|proposal| proposal.leaders.len())
    }

    pub fn next_task(
        &mut self,
        history: &History,
        settings: &Settings,
        clock: &Clock,
    ) -> Option<ProposeTask> {
        let answer = history.present()?;
        let is_cautious = history.likely_to_return().next().is_some();
        let is_current = self.seen == history.newest() && self.was_cautious == is_cautious;
        let is_due = settings.keep_leaders && (!is_current || self.is_outdated);
        if !(self.owes_minimum || is_due && self.pace.is_ready(clock)) {
            return None;
        }
        self.pace.start(clock);
        self.was_cautious = is_cautious;
        self.is_outdated = false;
        Some(ProposeTask {
            answer: Arc::clone(answer),
            returning: history.likely_to_return().cloned().collect(),
            options: settings.options.with_guarantee(answer.selection.guarantee),
            switch_margin: if self.owes_minimum {
                1
            } else {
                settings.switch_margin
            },
            is_urgent: self.owes_minimum,
            through: history.newest(),
        })
    }

    pub fn finish(&mut self, proposed: Proposed, clock: &Clock) {
        self.pace.finish(clock);
        self.seen = proposed.through;
        self.owes_minimum = false;
        let running = self.proposal.as_ref().map(|proposal| proposal.since);
        self.proposal = proposed.proposal.map(|proposal| Proposal {
            since: running.unwrap_or(proposal.since),
            ..proposal
        });
    }

    /// Removes and returns the proposal if a selection from scratch has saved enough for
    /// `demote_after`.
    pub fn take_due(
        &mut self,
        history: &History,
        clock: &Clock,
        settings: &Settings,
    ) -> Option<Proposal> {
        let until = history.covered_until(self.seen, clock);
        self.proposal.take_if(|proposal| {
            proposal.is_urgent || proposal.since.until(until) >= settings.demote_after
        })
    }
}

impl Proposal {
    pub fn leaders_on(&self, topology: &Topology) -> Vec<Leader> {
        translate(&self.leaders, &self.topology, topology)
    }

    /// Whether `adopted`, which is this proposal on the newest topology, still beats `kept`.
    pub fn still_saves(&self, adopted: &Selection, kept: &Selection) -> bool {
        saves(adopted, kept, self.margin)
    }
}

impl ProposeTask {
    pub fn run(self, observer: &dyn Observer) -> Proposed {
        let fresh = selection::select_observed(self.answer.network(), &self.options, observer);
        let lower_bound = fresh.as_ref().map_or(0, |fresh| fresh.lower_bound);
        let leaders = fresh.and_then(|fresh| self.proposal_from(fresh, observer));
        let proposal = leaders.ok().flatten().map(|leaders| Proposal {
            topology: Arc::clone(&self.answer.topology),
            leaders,
            margin: self.switch_margin,
            is_urgent: self.is_urgent,
            since: self.answer.since,
        });
        Proposed {
            proposal,
            through: self.through,
            lower_bound,
            answer: self.answer,
        }
    }

    fn proposal_from(
        &self,
        mut fresh: Selection,
        observer: &dyn Observer,
    ) -> Result<Option<Vec<Leader>>, NotComputed> {
        let kept = &self.answer;
        if !saves(&fresh, &kept.selection, self.switch_margin) {
            return Ok(None);
        }
        if self.options.reduce != Reduce::None {
            let (network, guarantee) = (kept.network(), fresh.guarantee);
            fresh.leaders =
                selection::closest_to(network, guarantee, &fresh.leaders, &kept.leaders, observer)?;
        }
        for earlier in &self.returning {
            let added = self.needed_on(&earlier.topology, &fresh.leaders, observer)?;
            fresh.leaders.extend(added);
            if !saves(&fresh, &kept.selection, self.switch_margin) {
                return Ok(None);
            }
        }
        let is_same = fresh.leaders.len() == kept.leaders.len()
            && fresh.leaders.iter().all(|leader| kept.leads(leader.robot));
        Ok((!is_same).then_some(fresh.leaders))
    }

    /// The robots that `leaders` would have to take in if `earlier` came back.
    fn needed_on(
        &self,
        earlier: &Topology,
        leaders: &[Leader],
        observer: &dyn Observer,
    ) -> Result<Vec<Leader>, NotComputed> {
        let present = &self.answer.topology;
        let robots: Vec<_> = leaders.iter().map(|leader| leader.robot).collect();
        let robots = earlier.find_all(&robots, present);
        let mut added =
            selection::extend(&earlier.network, &self.options, &robots, observer)?.leaders;
        added.retain(|leader| !robots.contains(&leader.robot));
        for leader in &mut added {
            leader.reason = Reason::Repair;
        }
        Ok(translate(&added, earlier, present))
    }
}

fn translate(leaders: &[Leader], from: &Topology, to: &Topology) -> Vec<Leader> {
    let found = leaders.iter().filter_map(|leader| {
        let robot = to.find(leader.robot, from)?;
        Some(Leader { robot, ..*leader })
    });
    found.collect()
}

/// Whether `proposed` does at least as well as `kept`, with `margin` fewer leaders.
fn saves(proposed: &Selection, kept: &Selection, margin: usize) -> bool {
    proposed.satisfied >= kept.satisfied
        && proposed.out_of_reach.len() <= kept.out_of_reach.len()
        && proposed.leaders.len().saturating_add(margin) <= kept.leaders.len()
}
