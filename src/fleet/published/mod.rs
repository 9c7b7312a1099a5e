//! What the robots have been told, and what has been established about it since.

mod assignment;
mod controllability;
mod history;

use std::sync::Arc;
use std::time::Duration;

pub use assignment::{Assignment, Roles};
pub use controllability::Controllability;
pub(super) use history::History;

use super::Settings;
use super::solution::Solution;
use super::time::Clock;
use super::topology::Topology;
use crate::network::RobotIndex;

/// A `stale` message is sent only once a solve has taken this long. After a quicker solve the new
/// assignment would arrive right behind it.
const ANNOUNCE_STALE_AFTER: Duration = Duration::from_millis(100);

#[derive(Debug, Default)]
pub(super) struct Published {
    history: History,
    /// Rises by one with each new leader set.
    revision: u64,
    roles: Arc<Roles>,
    /// How the present leader set differs from the one before.
    promoted: Vec<String>,
    demoted: Vec<String>,
    /// These two are copied from the solution, and background jobs may then prove more.
    minimal: bool,
    lower_bound: usize,
    /// The leaders of the selector that was active before this one, until the first solution.
    inherited: Vec<String>,
    has_news: bool,
    announced_stale: bool,
}

impl Published {
    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn present(&self) -> Option<&Solution> {
        self.history.present().map(Arc::as_ref)
    }

    /// Makes `solution` the present one, and gives it its revision.
    pub fn publish(&mut self, mut solution: Solution) -> Arc<Solution> {
        let previous = self.history.present();
        let has_same_roles = previous.is_some_and(|previous| {
            previous.topology.shares_numbering_with(&solution.topology)
                && previous.leaders == solution.leaders
        });
        if !has_same_roles {
            self.note_roles(&solution);
        }
        let previous = self.history.present();
        if !previous.is_some_and(|previous| previous.shares_bounds_with(&solution)) {
            (self.minimal, self.lower_bound) = (false, 0);
        }
        self.minimal |= solution.selection.minimal;
        self.lower_bound = self.lower_bound.max(solution.selection.lower_bound);
        solution.revision = self.revision;
        self.inherited.clear();
        if solution.is_from_scratch {
            self.history.clear();
        }
        self.has_news = true;
        self.history.push(solution)
    }

    pub fn inherit(&mut self, leaders: &[String]) {
        self.inherited = leaders.to_vec();
    }

    /// Forgets the solutions, because this selector goes on standby. Returns the last leaders.
    pub fn withdraw(&mut self) -> Vec<String> {
        let leaders = self.leaders();
        self.history.clear();
        leaders
    }

    /// Has the present assignment sent again, marked stale, because a new plan goes out.
    pub fn repeat(&mut self) {
        self.has_news = true;
    }

    pub fn leaders(&self) -> Vec<String> {
        let present = self.present();
        present.map_or_else(|| self.inherited.clone(), Solution::leader_ids)
    }

    /// Takes note that the solution numbered `serial` is minimal, if it is still the present one.
    pub fn note_minimal(&mut self, serial: Option<u64>) {
        if serial == Some(self.history.newest()) && !self.minimal {
            (self.minimal, self.has_news) = (true, true);
        }
    }

    /// Takes note of a bound that was proven for `solution`, if it holds for the present one too.
    pub fn raise_lower_bound(&mut self, solution: &Solution, lower_bound: usize) {
        let applies = self
            .present()
            .is_some_and(|present| present.shares_bounds_with(solution));
        if applies && lower_bound > self.lower_bound {
            (self.lower_bound, self.has_news) = (lower_bound, true);
        }
    }

    /// Forgets the solutions up to `reviewed` that were replaced more than `window` ago. With
    /// `None` there are no reviews to wait for.
    pub fn trim(&mut self, reviewed: Option<u64>, window: Duration, clock: &Clock) {
        let reviewed = reviewed.unwrap_or(self.history.newest());
        self.history.trim(reviewed, window, clock);
    }

    /// The leaders that the next solve starts from: the present ones, and each robot that has just
    /// joined and reports that it is `leading`. `None` for a new fleet in which nobody leads.
    pub fn leaders_to_keep<'a>(
        &self,
        topology: &Topology,
        leading: impl Iterator<Item = &'a str>,
    ) -> Option<Vec<RobotIndex>> {
        if !self.inherited.is_empty() {
            return Some(topology.indices(&self.inherited));
        }
        let previous = self.present();
        let mut kept = previous.map_or_else(Vec::new, |previous| {
            topology.find_all(&previous.leaders, &previous.topology)
        });
        if !previous.is_some_and(|previous| previous.topology.shares_numbering_with(topology)) {
            let is_new =
                |id: &&str| previous.is_none_or(|old| old.network().index_of(id).is_none());
            let newcomers = leading.filter(is_new);
            kept.extend(newcomers.filter_map(|id| topology.network.index_of(id)));
            kept.sort_unstable();
        }
        let has_begun = previous.is_some_and(|previous| previous.network().robot_count() > 0);
        (has_begun || !kept.is_empty()).then_some(kept)
    }

    /// The assignment, if it is new, is no longer stale, or has been stale for long enough to say so.
    pub fn take_assignment(
        &mut self,
        stale_for: Option<Duration>,
        settings: &Settings,
    ) -> Option<Assignment> {
        let patience = settings.settle_time + ANNOUNCE_STALE_AFTER;
        let turned_stale = !self.announced_stale && stale_for.is_some_and(|wait| wait >= patience);
        let turned_current = self.announced_stale && stale_for.is_none();
        if !(std::mem::take(&mut self.has_news) || turned_stale || turned_current) {
            return None;
        }
        self.announced_stale = stale_for.is_some();
        self.assignment(self.announced_stale)
    }

    pub fn assignment(&self, stale: bool) -> Option<Assignment> {
        let solution = self.present()?;
        let (topology, selection) = (&solution.topology, &solution.selection);
        let mut leaders: Vec<_> = selection.leaders.iter().collect();
        leaders.sort_unstable_by_key(|leader| leader.robot);
        let satisfied = solution.is_satisfied();
        let proven_minimum = satisfied && leaders.len() == self.lower_bound;
        Some(Assignment {
            revision: solution.revision,
            topology_revision: topology.revision,
            stale,
            roles: Arc::clone(&self.roles),
            satisfied,
            promoted: self.promoted.clone(),
            demoted: self.demoted.clone(),
            reasons: leaders.iter().map(|leader| leader.reason).collect(),
            algorithm: selection.algorithm,
            guarantee: solution.requested,
            minimal: proven_minimum || (satisfied && self.minimal),
            proven_minimum,
            lower_bound: if satisfied { self.lower_bound } else { 0 },
            rests_on_promises: satisfied && selection.rests_on_promises,
            out_of_reach: solution.out_of_reach(),
            unheard: topology.unheard_ids(),
        })
    }

    /// Lists the leaders and followers of `next`, and starts a new revision if its leaders are new.
    fn note_roles(&mut self, next: &Solution) {
        self.roles = Arc::new(Roles {
            leaders: next.leader_ids(),
            followers: next.follower_ids(),
        });
        let previous = self.history.present();
        let (promoted, demoted) = match previous {
            Some(previous) => (
                next.leaders_missing_from(previous),
                previous.leaders_missing_from(next),
            ),
            None => (self.roles.leaders.clone(), Vec::new()),
        };
        if previous.is_none() || !promoted.is_empty() || !demoted.is_empty() {
            (self.promoted, self.demoted) = (promoted, demoted);
            self.revision += 1;
            self.minimal = false;
        }
    }
}
