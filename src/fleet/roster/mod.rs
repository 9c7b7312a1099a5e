//! Who is in the fleet, and whom each robot hears.

mod churn;
mod members;
mod refusals;
mod report;

use std::sync::Arc;
use std::time::Duration;

pub(super) use churn::Tally;
pub use report::{
    MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportError, ReportedCoupling, ValidReport,
};

use super::Settings;
use super::time::Clock;
use super::topology::{Topology, Version};
use crate::analysis::Guarantee;
use crate::network::Model;
use crate::text::list;
use members::Members;
use refusals::Refusals;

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

/// Counts for the diagnostics.
#[derive(Debug, Default)]
pub(super) struct Traffic {
    /// Reports, good or bad. Compared with what the robots sent, it shows the network's losses.
    pub received: u64,
    pub refusals: Refusals,
    pub timed_out: usize,
    pub last_timed_out: Vec<String>,
}

#[derive(Debug, Default)]
pub(super) struct Roster {
    members: Members,
    traffic: Traffic,
    /// When the first report reached an empty fleet, until the wait for the others is over.
    gathering_since: Option<Duration>,
    /// Counts the messages and the timeouts that changed the topology.
    revision: u64,
    committed: Version,
    latest: Option<Arc<Topology>>,
}

impl Roster {
    pub fn new(model: Model) -> Self {
        Self {
            members: Members::new(model),
            ..Self::default()
        }
    }

    pub fn receive(
        &mut self,
        reports: impl IntoIterator<Item = Report>,
        clock: &Clock,
    ) -> Vec<Warning> {
        let was_empty = self.is_empty();
        let mut warnings = Vec::new();
        for report in reports {
            self.traffic.received += 1;
            if let Err((id, cause)) = self.members.apply(report, clock.now()) {
                let line = self.traffic.refusals.record(&id, &cause, clock.steady());
                warnings.extend(line.map(Warning::Refused));
            }
        }
        if was_empty && !self.is_empty() {
            self.gathering_since = Some(clock.steady());
        }
        warnings
    }

    /// Drops the robots that have been silent for `robot_timeout`.
    pub fn advance(&mut self, clock: &Clock, settings: &Settings) -> Option<Warning> {
        self.members.forget_old_changes(clock.steady());
        let silent = self.members.drop_silent(clock, settings.robot_timeout);
        if silent.is_empty() {
            return None;
        }
        let warning = Warning::TimedOut(list(&silent, NAMED_IN_WARNING));
        self.traffic.timed_out += silent.len();
        self.traffic.last_timed_out = silent;
        Some(warning)
    }

    /// Starts a new revision if anything that matters under `guarantee` has changed since the
    /// last call, and returns whether it did.
    pub fn commit(&mut self, guarantee: Guarantee) -> bool {
        let before = std::mem::replace(&mut self.committed, self.members.version());
        let has_changed = self.committed.differs_from(before, guarantee);
        self.revision += u64::from(has_changed);
        has_changed
    }

    /// Whether to keep waiting for the rest of a fleet that has just begun to report. The wait
    /// is doubled while a robot names a neighbour that has not reported.
    pub fn still_gathers(&mut self, clock: &Clock, settings: &Settings) -> bool {
        self.gathering_since = self.gathering_since.filter(|&since| {
            let (waited, wait) = (clock.steady() - since, settings.startup_wait);
            waited < wait || (waited < 2 * wait && !self.members.has_every_neighbor())
        });
        self.is_gathering()
    }

    /// The present topology. It is the same `Arc` until something changes that matters under
    /// `guarantee`.
    pub fn topology(&mut self, guarantee: Guarantee) -> Arc<Topology> {
        if let Some(latest) = &self.latest {
            if !self.version().differs_from(latest.version, guarantee) {
                return Arc::clone(latest);
            }
            // Gains that drifted before the guarantee became `nominal` were not counted then.
            self.revision = self.revision.max(latest.revision + 1);
        }
        let topology = Arc::new(self.build(self.revision));
        Arc::clone(self.latest.insert(topology))
    }

    /// The present topology with the very latest gains, under the given revision.
    pub fn build(&mut self, revision: u64) -> Topology {
        self.members.topology(revision)
    }

    pub fn is_gathering(&self) -> bool {
        self.gathering_since.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn has_had_robots(&self) -> bool {
        self.revision > 0
    }

    pub fn version(&self) -> Version {
        self.members.version()
    }

    /// The robots that say that they act as leaders.
    pub fn leading(&self) -> impl Iterator<Item = &str> {
        self.members.leading()
    }

    pub fn members(&self) -> &Members {
        &self.members
    }

    pub fn traffic(&self) -> &Traffic {
        &self.traffic
    }
}
