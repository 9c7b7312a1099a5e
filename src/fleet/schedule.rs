//! Which job the fleet hands out when, and what it does with the outcome.

use std::sync::Arc;
use std::time::Duration;

use super::assign::{AssignTask, Assigned, Due};
use super::job::{Job, Lane, Outcome, Product, Task};
use super::rival::{Proposed, Rival};
use super::state::Fleet;
use super::time::Moment;
use super::topology::{Answer, Topology};
use crate::network::RobotIndex;

/// The urgent job that is out.
#[derive(Debug)]
pub(super) struct Solve {
    /// When the oldest change that it answers arrived. `None` if it only carries out handovers.
    pub changed_at: Option<Duration>,
    started: Duration,
    since: Moment,
}

impl Fleet {
    /// The steady time at which the waiting changes are to be solved.
    ///
    /// Only this deadline needs precision. For the others, ask for jobs many times a second.
    pub fn solve_at(&self) -> Option<Duration> {
        if self.is_busy(Lane::Assign) || self.gathering_since.is_some() {
            return None;
        }
        Some(self.changed_at? + self.settings.settle_time)
    }

    /// The job that this lane should run now, if it has none out.
    pub fn next_job(&mut self, lane: Lane) -> Option<Job> {
        if self.is_busy(lane) {
            return None;
        }
        let task = match lane {
            Lane::Assign => self.next_assign_task().map(Task::Assign),
            _ => self.next_background_task(lane),
        }?;
        self.busy[lane as usize] = true;
        Some(Job {
            lane,
            task,
            cancellation: self.cancellation.clone(),
        })
    }

    /// Takes back a job. Tell the time first: it measures the solve and paces the lane.
    pub fn finish(&mut self, outcome: Outcome) {
        self.busy[outcome.lane as usize] = false;
        if outcome.cancellation.is_cancelled() {
            if outcome.lane == Lane::Assign {
                let unanswered = self.solve.take().and_then(|solve| solve.changed_at);
                self.changed_at = unanswered.or(self.changed_at);
            }
            return;
        }
        match outcome.product {
            Product::Assigned(assigned) => self.publish(assigned),
            Product::Reviewed(reviewed) => {
                let is_minimal = self.reviewer.finish(reviewed, &self.history, &self.clock);
                self.assignment_is_news |= is_minimal && !self.standing.minimal;
                self.standing.minimal |= is_minimal;
            }
            Product::Proposed(proposed) => {
                self.raise_lower_bound(&proposed);
                self.proposer.finish(proposed, &self.clock);
            }
            Product::Inspected(inspection) => {
                self.inspector.finish(inspection, &self.clock);
                self.controllability_is_news = true;
            }
        }
    }

    /// Runs every job that is due here and now, as if solves took no time.
    pub fn run_jobs(&mut self) {
        while let Some(job) = Lane::ALL.into_iter().find_map(|lane| self.next_job(lane)) {
            self.finish(job.run());
        }
    }

    /// How long the job that answers a change has been out.
    pub(super) fn solving_for(&self) -> Option<Duration> {
        let solve = self
            .solve
            .as_ref()
            .filter(|solve| solve.changed_at.is_some())?;
        Some(self.clock.steady() - solve.started)
    }

    fn is_busy(&self, lane: Lane) -> bool {
        self.busy[lane as usize]
    }

    fn next_background_task(&mut self, lane: Lane) -> Option<Task> {
        let (settings, clock) = (&self.settings, &self.clock);
        let history = &mut self.history;
        let seen = if settings.demotes() {
            self.reviewer.seen()
        } else {
            history.newest()
        };
        history.trim(clock, settings.demote_after, seen);
        match lane {
            _ if self.must_select_afresh => None,
            Lane::Review if settings.demotes() => {
                self.reviewer.next_task(history, clock).map(Task::Review)
            }
            Lane::Propose if settings.keep_leaders => self
                .proposer
                .next_task(history, settings, clock)
                .map(Task::Propose),
            Lane::Inspect => {
                let task = self.inspector.next_task(history, &mut self.roster, clock);
                task.map(Task::Inspect)
            }
            _ => None,
        }
    }

    fn next_assign_task(&mut self) -> Option<AssignTask> {
        self.gathering_since = self
            .gathering_since
            .filter(|&since| self.still_gathers(since));
        if self.gathering_since.is_some() {
            return None;
        }
        // A handover that is due waits for a change that is settling, and goes out with it.
        let has_settled = self.solve_at().is_some_and(|at| at <= self.clock.steady());
        if self.changed_at.is_some() && !has_settled {
            return None;
        }
        let (demotions, rival) = self.take_due();
        if !has_settled && demotions.is_empty() && rival.is_none() {
            return None;
        }
        self.solve = Some(Solve {
            changed_at: self.changed_at.take(),
            started: self.clock.steady(),
            since: self.clock.now(),
        });
        let topology = self.present_topology();
        let demotions = demotions
            .iter()
            .filter_map(|id| topology.network.index_of(id));
        Some(AssignTask {
            options: self.settings.options,
            present: self.leaders_to_keep(&topology),
            due: Due {
                demotions: demotions.collect(),
                rival: rival.map(|rival| rival.leaders_on(&topology)),
            },
            switch_margin: self.settings.switch_margin,
            topology,
        })
    }

    fn still_gathers(&self, since: Duration) -> bool {
        let (waited, wait) = (self.clock.steady() - since, self.settings.startup_wait);
        waited < wait || (waited < 2 * wait && !self.roster.has_every_neighbor())
    }

    /// A lane with a job out is passed over, since its outcome would bring back what was taken.
    fn take_due(&mut self) -> (Vec<String>, Option<Rival>) {
        let (history, clock, wait) = (&self.history, &self.clock, self.settings.demote_after);
        let (mut demotions, mut rival) = (Vec::new(), None);
        if !self.is_busy(Lane::Review) {
            demotions = self.reviewer.take_due(history, clock, wait);
        }
        if !self.is_busy(Lane::Propose) {
            rival = self.proposer.take_due(history, clock, wait);
        }
        (demotions, rival)
    }

    /// The revision rises only for a change that the guarantee can see.
    fn present_topology(&mut self) -> Arc<Topology> {
        let (edition, guarantee) = (self.roster.edition(), self.settings.options.guarantee);
        if let Some(last) = self.history.present().map(|answer| &answer.topology) {
            if !edition.differs_from(last.edition, guarantee) {
                return Arc::clone(last);
            }
            // Weights that drifted under another guarantee count as one change now.
            self.topology_revision = self.topology_revision.max(last.revision + 1);
        }
        Arc::new(self.roster.topology(self.topology_revision))
    }

    /// The present leaders, with any newcomer that says that it leads. `None` selects afresh.
    fn leaders_to_keep(&self, topology: &Topology) -> Option<Vec<RobotIndex>> {
        let previous = self.history.present();
        if !self.settings.keep_leaders || (self.must_select_afresh && previous.is_some()) {
            return None;
        }
        let mut kept = previous.map_or_else(Vec::new, |previous| {
            topology.find_all(&previous.leaders, &previous.topology)
        });
        if !previous.is_some_and(|previous| previous.topology.has_same_robots(topology)) {
            let is_new =
                |id: &&str| previous.is_none_or(|old| old.network().index_of(id).is_none());
            let claimants = self.roster.leading().filter(is_new);
            kept.extend(claimants.filter_map(|id| topology.network.index_of(id)));
            kept.sort_unstable();
        }
        let has_begun = previous.is_some_and(|previous| previous.network().robot_count() > 0);
        (has_begun || !kept.is_empty()).then_some(kept)
    }

    fn publish(&mut self, assigned: Assigned) {
        let Some(solve) = self.solve.take() else {
            return;
        };
        let previous = self.history.present().map(Arc::as_ref);
        let mut leaders = assigned.selection.robots();
        leaders.sort_unstable();
        let mut answer = Answer {
            topology: assigned.topology,
            selection: assigned.selection,
            leaders,
            asked: self.settings.options.guarantee,
            refused: assigned.refused,
            revision: previous.map_or(0, |previous| previous.revision),
            since: solve.since,
            solve_time: self.clock.steady() - solve.started,
        };
        answer.revision += u64::from(self.standing.succeed(previous, &answer));
        self.history.push(Arc::new(answer));
        self.assignment_is_news = true;
        self.must_select_afresh = false;
        if assigned.is_fresh {
            self.history.restart();
            self.reviewer.start_over();
            self.proposer.start_over(self.history.newest());
        }
    }

    fn raise_lower_bound(&mut self, proposed: &Proposed) {
        let present = self.history.present();
        if present.is_some_and(|answer| answer.shares_bounds_with(&proposed.answer))
            && proposed.lower_bound > self.standing.lower_bound
        {
            self.standing.lower_bound = proposed.lower_bound;
            self.assignment_is_news = true;
        }
    }
}
