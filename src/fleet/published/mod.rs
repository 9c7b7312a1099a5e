//! What the robots have been told, and what has been established about it since.

mod assignment;
mod controllability;
mod history;

use std::sync::Arc;
use std::time::Duration;

pub use assignment::{Assignment, Roles};
pub use controllability::Controllability;
pub(super) use history::{History, Serial};

use super::Settings;
use super::answer::Answer;
use super::time::Clock;
use super::topology::Topology;
use crate::network::RobotIndex;

/// A solve that is quicker than this ends before a `stale` message would be of use.
const ANNOUNCE_STALE_AFTER: Duration = Duration::from_millis(100);

#[derive(Debug, Default)]
pub(super) struct Published {
    history: History,
    /// Counts the leader sets.
    revision: u64,
    roles: Arc<Roles>,
    /// How the present leader set differs from the one before.
    promoted: Vec<String>,
    demoted: Vec<String>,
    /// These two start from the answer's own, and background jobs improve on them.
    minimal: bool,
    lower_bound: usize,
    /// The leaders of the selector that spoke before this one, until the first answer.
    inherited: Vec<String>,
    has_news: bool,
    announced_stale: bool,
}

impl Published {
    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn present(&self) -> Option<&Answer> {
        self.history.present().map(Arc::as_ref)
    }

    /// Makes `answer` the present one, and gives it its revision.
    pub fn publish(&mut self, mut answer: Answer) {
        let previous = self.history.present();
        let has_same_roles = previous.is_some_and(|previous| {
            previous.topology.shares_numbering_with(&answer.topology)
                && previous.leaders == answer.leaders
        });
        if !has_same_roles {
            self.note_roles(&answer);
        }
        let previous = self.history.present();
        if !previous.is_some_and(|previous| previous.shares_bounds_with(&answer)) {
            (self.minimal, self.lower_bound) = (false, 0);
        }
        self.minimal |= answer.selection.minimal;
        self.lower_bound = self.lower_bound.max(answer.selection.lower_bound);
        answer.revision = self.revision;
        self.inherited.clear();
        if answer.is_from_scratch {
            self.history.clear();
        }
        self.history.push(Arc::new(answer));
        self.has_news = true;
    }

    pub fn inherit(&mut self, leaders: &[String]) {
        self.inherited = leaders.to_vec();
    }

    /// Forgets the answers, because another selector speaks from now on. Returns the last leaders.
    pub fn withdraw(&mut self) -> Vec<String> {
        let leaders = self.leaders();
        self.history.clear();
        leaders
    }

    /// Has the present assignment sent again, because it has just become stale for certain.
    pub fn repeat(&mut self) {
        self.has_news = true;
    }

    pub fn leaders(&self) -> Vec<String> {
        let answer = self.present();
        answer.map_or_else(
            || self.inherited.clone(),
            |answer| answer.topology.ids(&answer.leaders),
        )
    }

    /// Takes note of the answer that a review found minimal, if that is still the present one.
    pub fn note_minimal(&mut self, answer: Option<Serial>) {
        if answer == Some(self.history.newest()) && !self.minimal {
            (self.minimal, self.has_news) = (true, true);
        }
    }

    /// Takes note of a bound that was proven for `answer`, if it holds for the present one too.
    pub fn raise_lower_bound(&mut self, answer: &Answer, lower_bound: usize) {
        let applies = self
            .present()
            .is_some_and(|present| present.shares_bounds_with(answer));
        if applies && lower_bound > self.lower_bound {
            (self.lower_bound, self.has_news) = (lower_bound, true);
        }
    }

    /// Forgets the answers up to `reviewed` that were replaced more than `window` ago. With
    /// `None` there are no reviews to wait for.
    pub fn trim(&mut self, reviewed: Option<Serial>, window: Duration, clock: &Clock) {
        let reviewed = reviewed.unwrap_or(self.history.newest());
        self.history.trim(reviewed, window, clock);
    }

    /// The present leaders on `topology`, with those of its newcomers that are `leading` already.
    /// `None` if a fleet is only starting and nobody leads.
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
            kept.extend(
                leading
                    .filter(is_new)
                    .filter_map(|id| topology.network.index_of(id)),
            );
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
        let answer = self.present()?;
        let (topology, selection) = (&answer.topology, &answer.selection);
        let mut leaders: Vec<_> = selection.leaders.iter().collect();
        leaders.sort_unstable_by_key(|leader| leader.robot);
        let satisfied = answer.is_satisfied();
        let proven_minimum = satisfied && leaders.len() == self.lower_bound;
        Some(Assignment {
            revision: answer.revision,
            topology_revision: topology.revision,
            stale,
            roles: Arc::clone(&self.roles),
            satisfied,
            promoted: self.promoted.clone(),
            demoted: self.demoted.clone(),
            reasons: leaders.iter().map(|leader| leader.reason).collect(),
            algorithm: selection.algorithm,
            guarantee: answer.asked,
            minimal: proven_minimum || (satisfied && self.minimal),
            proven_minimum,
            lower_bound: if satisfied { self.lower_bound } else { 0 },
            rests_on_promises: satisfied && selection.rests_on_promises,
            out_of_reach: topology.ids(answer.out_of_reach()),
            unheard: topology.unheard_ids(),
        })
    }

    /// Names the robots of `next`, and starts a new revision if its leaders are new.
    fn note_roles(&mut self, next: &Answer) {
        self.roles = Arc::new(Roles {
            leaders: next.topology.ids(&next.leaders),
            followers: next.topology.ids(&next.followers()),
        });
        let previous = self.history.present();
        let (promoted, demoted) = match previous {
            Some(previous) => (next.leaders_not_in(previous), previous.leaders_not_in(next)),
            None => (self.roles.leaders.clone(), Vec::new()),
        };
        if previous.is_none() || !promoted.is_empty() || !demoted.is_empty() {
            (self.promoted, self.demoted) = (promoted, demoted);
            self.revision += 1;
            self.minimal = false;
        }
    }
}
