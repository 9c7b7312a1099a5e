//! Selects afresh in the background, and times how long that has been worth a switch.

use std::sync::Arc;
use std::time::Duration;

use super::assign::saves;
use super::history::{History, Serial};
use super::settings::Settings;
use super::time::{Clock, Moment, Pace};
use super::topology::{Answer, Topology};
use crate::analysis::NotComputed;
use crate::selection::{self, Leader, Observer, Options, Reason, Reduce, Selection};

/// A set that saves `switch_margin` leaders.
#[derive(Debug)]
pub(super) struct Rival {
    topology: Arc<Topology>,
    leaders: Vec<Leader>,
    since: Moment,
}

#[derive(Debug)]
pub(super) struct Proposer {
    rival: Option<Rival>,
    seen: Serial,
    /// The last proposal allowed for a flapping link, so another is owed when that stops.
    was_cautious: bool,
    is_outdated: bool,
    pace: Pace,
}

#[derive(Debug)]
pub(super) struct ProposeTask {
    answer: Arc<Answer>,
    /// A rival must also hold on these, or the next flap would undo the switch.
    returning: Vec<Arc<Answer>>,
    options: Options,
    switch_margin: usize,
    through: Serial,
}

#[derive(Debug)]
pub(super) struct Proposed {
    rival: Option<Rival>,
    through: Serial,
    /// Proven for the topology of this revision, under the answer's guarantee.
    pub lower_bound: usize,
    pub answer: Arc<Answer>,
}

impl Default for Proposer {
    fn default() -> Self {
        Self {
            rival: None,
            seen: Serial::default(),
            was_cautious: false,
            is_outdated: false,
            pace: Pace::new(Duration::from_millis(200), 7),
        }
    }
}

impl Proposer {
    /// Drops the rival, and proposes nothing for the answers up to `seen`.
    pub fn start_over(&mut self, seen: Serial) {
        self.rival = None;
        self.seen = seen;
    }

    /// Asks for a new proposal although the answer is the same.
    pub fn reconsider(&mut self) {
        self.is_outdated = true;
    }

    pub fn rival_size(&self) -> Option<usize> {
        self.rival.as_ref().map(|rival| rival.leaders.len())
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
        if (is_current && !self.is_outdated) || !self.pace.is_ready(clock) {
            return None;
        }
        self.pace.start(clock);
        self.was_cautious = is_cautious;
        self.is_outdated = false;
        Some(ProposeTask {
            answer: Arc::clone(answer),
            returning: history.likely_to_return().cloned().collect(),
            options: settings.options.with_guarantee(answer.selection.guarantee),
            switch_margin: settings.switch_margin,
            through: history.newest(),
        })
    }

    pub fn finish(&mut self, proposed: Proposed, clock: &Clock) {
        self.pace.finish(clock);
        self.seen = proposed.through;
        let running = self.rival.as_ref().map(|rival| rival.since);
        self.rival = proposed.rival.map(|rival| Rival {
            since: running.unwrap_or(rival.since),
            ..rival
        });
    }

    /// Removes and returns the rival if a fresh selection has saved enough for `wait`.
    pub fn take_due(&mut self, history: &History, clock: &Clock, wait: Duration) -> Option<Rival> {
        let until = history.covered_until(self.seen, clock);
        self.rival
            .take_if(|rival| clock.between(rival.since, until) >= wait)
    }
}

impl Rival {
    pub fn leaders_on(&self, topology: &Topology) -> Vec<Leader> {
        translate(&self.leaders, &self.topology, topology)
    }
}

impl ProposeTask {
    pub fn run(self, observer: &dyn Observer) -> Proposed {
        let fresh = selection::select_observed(self.answer.network(), &self.options, observer);
        let lower_bound = fresh.as_ref().map_or(0, |fresh| fresh.lower_bound);
        let leaders = fresh.and_then(|fresh| self.rival_from(fresh, observer));
        let rival = leaders.ok().flatten().map(|leaders| Rival {
            topology: Arc::clone(&self.answer.topology),
            leaders,
            since: self.answer.since,
        });
        Proposed {
            rival,
            through: self.through,
            lower_bound,
            answer: self.answer,
        }
    }

    fn rival_from(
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
