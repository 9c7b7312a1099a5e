//! The fleet: what goes in, and what comes out.

use std::time::Duration;

use super::assignment::{Assignment, Standing};
use super::controllability::Controllability;
use super::history::History;
use super::inspect::{Inspection, Inspector};
use super::job::{Cancellation, Lane};
use super::listening_clock::Now;
use super::refusals::Refusals;
use super::report::Report;
use super::review::Reviewer;
use super::rival::Proposer;
use super::roster::Roster;
use super::schedule::Solve;
use super::settings::Settings;
use super::time::Clock;
use crate::network::Model;
use crate::text::list;

/// A solve that is quicker than this ends before a `stale` message would be of use.
const ANNOUNCE_STALE_AFTER: Duration = Duration::from_millis(100);
const NAMED_IN_WARNING: usize = 10;

/// Something for the log. Its text is safe to show, and repeats are already throttled.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "each variant's message documents it")]
pub enum Warning {
    #[error("refused the report of {0}")]
    Refused(String),
    #[error("dropped after robot_timeout of silence: {0}")]
    TimedOut(String),
}

/// The robots that went silent.
#[derive(Debug, Default)]
pub(super) struct TimedOut {
    pub count: usize,
    pub latest: Vec<String>,
}

/// Everything that the selector remembers.
#[derive(Debug, Default)]
pub struct Fleet {
    pub(super) settings: Settings,
    pub(super) clock: Clock,
    pub(super) roster: Roster,
    pub(super) refusals: Refusals,
    /// Reports, good or bad. Against what the robots sent, it shows what the network loses.
    pub(super) received: u64,
    /// Counts the messages and the timeouts that changed the topology.
    pub(super) topology_revision: u64,
    pub(super) timed_out: TimedOut,

    /// When the first report reached an empty fleet, until the wait for the others is over.
    pub(super) gathering_since: Option<Duration>,
    /// When the oldest change arrived that no solve has taken up.
    pub(super) changed_at: Option<Duration>,
    /// The next solve starts from nothing, because the question has changed.
    pub(super) must_select_afresh: bool,
    pub(super) solve: Option<Solve>,
    pub(super) busy: [bool; Lane::ALL.len()],
    pub(super) cancellation: Cancellation,

    pub(super) history: History,
    pub(super) standing: Standing,
    pub(super) reviewer: Reviewer,
    pub(super) proposer: Proposer,
    pub(super) inspector: Inspector,

    pub(super) assignment_is_news: bool,
    pub(super) controllability_is_news: bool,
    announced_stale: bool,
}

impl Fleet {
    /// A fleet that has heard nobody.
    pub fn new(model: Model, settings: Settings) -> Self {
        Self {
            roster: Roster::new(model),
            settings,
            ..Self::default()
        }
    }

    /// Applies new settings. A new algorithm, guarantee or reduction selects afresh.
    pub fn configure(&mut self, settings: Settings) {
        if settings.asks_anew(&self.settings) {
            self.must_select_afresh = true;
            self.cancellation.cancel_and_renew();
            self.inspector.start_over();
            self.reviewer.start_over();
            self.proposer.start_over(self.history.newest());
            if self.history.present().is_some() || !self.roster.is_empty() {
                self.changed_at.get_or_insert(self.clock.steady());
            }
        } else if settings != self.settings {
            self.proposer.reconsider();
        }
        self.settings = settings;
    }

    /// Tells the time, which every other method then goes by, and drops silent robots.
    pub fn advance(&mut self, now: Now) -> Option<Warning> {
        self.clock.advance(now);
        self.roster.forget_old_changes(self.clock.steady());
        let silent = self
            .roster
            .drop_silent(&self.clock, self.settings.robot_timeout);
        if silent.is_empty() {
            return None;
        }
        self.note_change();
        self.timed_out.count += silent.len();
        self.timed_out.latest = silent;
        Some(Warning::TimedOut(list(
            &self.timed_out.latest,
            NAMED_IN_WARNING,
        )))
    }

    /// Applies the reports of one message together. A bad one is refused alone.
    pub fn receive(&mut self, reports: impl IntoIterator<Item = Report>) -> Vec<Warning> {
        let (before, was_empty) = (self.roster.edition(), self.roster.is_empty());
        let steady = self.clock.steady();
        let mut warnings = Vec::new();
        for report in reports {
            self.received += 1;
            if let Err((id, cause)) = self.roster.apply(report, self.clock.now()) {
                let line = self.refusals.record(&id, &cause, steady);
                warnings.extend(line.map(Warning::Refused));
            }
        }
        if was_empty && !self.roster.is_empty() {
            self.gathering_since = Some(steady);
        }
        let guarantee = self.settings.options.guarantee;
        if self.roster.edition().differs_from(before, guarantee) {
            self.note_change();
        }
        warnings
    }

    /// The present assignment, once there is one.
    pub fn assignment(&self) -> Option<Assignment> {
        let stale = self.behind_for().is_some();
        Some(self.standing.assignment(self.history.present()?, stale))
    }

    /// The assignment, if it has changed since this was last called.
    pub fn take_assignment(&mut self) -> Option<Assignment> {
        let behind_for = self.behind_for();
        let patience = self.settings.settle_time + ANNOUNCE_STALE_AFTER;
        let turned_stale = !self.announced_stale && behind_for.is_some_and(|wait| wait >= patience);
        if !std::mem::take(&mut self.assignment_is_news) && !turned_stale {
            return None;
        }
        self.announced_stale = behind_for.is_some();
        self.assignment()
    }

    /// The latest analysis, which may be of an earlier assignment than the present one.
    pub fn controllability(&self) -> Option<Controllability> {
        self.inspector.latest().map(Inspection::controllability)
    }

    /// The analysis, if there is a new one since this was last called.
    pub fn take_controllability(&mut self) -> Option<Controllability> {
        std::mem::take(&mut self.controllability_is_news).then(|| self.controllability())?
    }

    /// How long the oldest unanswered change has waited.
    fn behind_for(&self) -> Option<Duration> {
        let being_solved = self.solve.as_ref().and_then(|solve| solve.changed_at);
        Some(self.clock.steady() - being_solved.or(self.changed_at)?)
    }

    fn note_change(&mut self) {
        self.topology_revision += 1;
        self.changed_at.get_or_insert(self.clock.steady());
    }
}
