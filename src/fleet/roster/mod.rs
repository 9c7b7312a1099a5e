//! Who is in the fleet, and whom each robot hears.

mod churn;
mod live_network;
mod members;
mod obedience;
mod receipts;
mod refusals;
mod report;

use std::sync::Arc;
use std::time::Duration;

pub(super) use churn::ChangeCount;
pub use receipts::Receipt;
pub(super) use receipts::Receipts;
pub use report::{
    MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportError, ReportedCoupling, ValidReport,
};

use super::budget::AvailableLinks;
use super::time::{Clock, Moment};
use super::topology::{Topology, Version};
use super::{FollowPlan, Settings};
use crate::network::Model;
use crate::text::list;
use live_network::LiveNetwork;
use members::Members;
use refusals::Refusals;

const NAMED_IN_WARNING: usize = 10;
/// After a stall of this process that is longer than this, the stored reports are too old to
/// back a claim.
const LONG_STALL: Duration = Duration::from_secs(1);

/// Something for the log. Its text is safe to show, and repeats are already throttled.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "each variant's message documents it")]
pub enum Warning {
    #[error("refused the report of {0}")]
    Refused(String),
    #[error("refused the receipt of {0}")]
    RefusedReceipt(String),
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
    settings: Settings,
    members: Members,
    receipts: Receipts,
    network: LiveNetwork,
    traffic: Traffic,
    /// When a long stall of this process began, in steady time, and when it ended, on the listening
    /// clock. Cleared once every member has been heard since the end.
    stall: Option<(Duration, Moment)>,
    /// When the first report reached an empty fleet. Cleared once `startup_wait` is over.
    starting_since: Option<Duration>,
    /// Rises each time that the topology changes.
    revision: u64,
    committed: Version,
    has_unknown_links: bool,
    latest: Option<Arc<Topology>>,
}

impl Roster {
    pub fn new(model: Model, settings: Settings) -> Self {
        Self {
            settings,
            members: Members::new(model),
            ..Self::default()
        }
    }

    pub fn configure(&mut self, settings: Settings) {
        self.settings = settings;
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
            if report.leaving {
                self.receipts.forget(&report.robot_id, clock);
            }
            if let Err((id, cause)) = self.members.apply(report, clock.now()) {
                let line = self.traffic.refusals.record(&id, &cause, clock.steady());
                warnings.extend(line.map(Warning::Refused));
            }
        }
        if was_empty && !self.is_empty() {
            self.starting_since = Some(clock.steady());
        }
        warnings
    }

    pub fn receive_receipt(&mut self, receipt: Receipt, clock: &Clock) -> Option<Warning> {
        let (id, timeout) = (receipt.robot_id.clone(), self.settings.robot_timeout);
        let (was_known, is_member) = (!self.receipts.is_unknown(&id), self.members.contains(&id));
        let applied = self.receipts.apply(receipt, is_member, clock, timeout);
        // A refused receipt makes the robot's links unknown, which is a change if they were known.
        if *applied.as_ref().unwrap_or(&was_known) {
            self.members.note_new_lists([&id]);
        }
        let refusals = &mut self.traffic.refusals;
        let line = refusals.record(&id, &applied.err()?, clock.steady());
        line.map(Warning::RefusedReceipt)
    }

    pub fn expect_receipts(&mut self, plan: &FollowPlan, clock: &Clock) {
        let is_member = |id: &str| self.members.contains(id);
        let unknown = self.receipts.expect(plan, is_member, clock);
        self.members.note_new_lists(unknown);
    }

    /// Under a budget, treats a robot's links as unknown if its receipts have stopped: the selector
    /// that was active before this one may have given it a new list since.
    pub fn inherit_plan(&mut self, clock: &Clock) {
        if self.settings.budget().is_some() {
            let unknown = self.receipts.distrust_stopped(clock);
            self.members.note_new_lists(unknown);
        }
    }

    pub fn stop_expecting_receipts(&mut self) {
        self.members.note_new_lists(self.receipts.stop_expecting());
    }

    /// Drops the robots that have been silent for `robot_timeout`.
    pub fn advance(&mut self, clock: &Clock) -> Option<Warning> {
        let timeout = self.settings.robot_timeout;
        // A stall stays on record until every robot reports again. With no timeout they need not
        // repeat their reports, so no stall is recorded.
        if clock.gap() > LONG_STALL && !timeout.is_zero() {
            self.stall = Some((clock.steady() - clock.gap(), clock.now()));
        }
        self.members.forget_old_changes(clock.steady());
        let is_member = |id: &str| self.members.contains(id);
        let stopped = self.receipts.expire(clock, timeout, is_member);
        self.members.note_new_lists(stopped);
        let silent = self.members.drop_silent(clock, timeout);
        if silent.is_empty() {
            return None;
        }
        let warning = Warning::TimedOut(list(&silent, NAMED_IN_WARNING));
        self.traffic.timed_out += silent.len();
        self.traffic.last_timed_out = silent;
        Some(warning)
    }

    /// Ends a batch of changes, and returns whether they call for a new solve.
    pub fn commit(&mut self, clock: &Clock) -> bool {
        // The wait for the rest of a new fleet is doubled while a named neighbour is missing.
        self.starting_since.take_if(|since| {
            let (waited, wait) = (clock.steady() - *since, self.settings.startup_wait);
            waited >= 2 * wait || (waited >= wait && self.members.has_every_neighbor())
        });
        self.stall
            .take_if(|(_, ended)| self.members.all_heard_since(*ended));

        let before = std::mem::replace(&mut self.committed, self.members.version());
        let has_changed = self.has_changed_since(before);
        self.revision += u64::from(has_changed);
        if has_changed {
            self.has_unknown_links = self.members.unknown_links(&self.receipts).next().is_some();
        }
        let affects_plan = self.receipts.take_news() && self.settings.budget().is_some();
        has_changed || affects_plan
    }

    /// The steady time at which a long stall began, until every member has been heard again.
    pub fn stalled_since(&self) -> Option<Duration> {
        self.stall.map(|(began, _)| began)
    }

    /// The present topology. It is the same `Arc` until a change that matters to the guarantee.
    pub fn topology(&mut self) -> Arc<Topology> {
        if let Some(latest) = &self.latest {
            if !self.has_changed_since(latest.version) {
                return Arc::clone(latest);
            }
            // A change of gains alone raises the revision only under `nominal`. If that guarantee
            // has just been set, the gains may be new while the revision is not.
            self.revision = self.revision.max(latest.revision + 1);
        }
        let mut topology = self.build(self.revision);
        let before = self.latest.as_ref().map(|latest| latest.version);
        topology.edits = before.zip(self.network.take_edits());
        Arc::clone(self.latest.insert(Arc::new(topology)))
    }

    /// The present topology with the very latest gains, under the given revision.
    pub fn build(&mut self, revision: u64) -> Topology {
        let (network, unheard) = self.network.update(&mut self.members, &self.receipts);
        let unknown = self.members.unknown_links(&self.receipts);
        let unknown = unknown.filter_map(|(id, why)| Some((network.index_of(id)?, why)));
        let mut unknown_links: Vec<_> = unknown.collect();
        unknown_links.sort_unstable_by_key(|&(robot, _)| robot);
        Topology {
            revision,
            version: self.members.version(),
            changes: self.members.churn().total(),
            network: network.clone(),
            unheard: unheard.to_vec(),
            unknown_links,
            edits: None,
        }
    }

    /// The links that a plan may choose among.
    pub fn available_links(&mut self) -> AvailableLinks {
        let receipts = &self.receipts;
        self.network.update(&mut self.members, receipts);
        let pinned = |id: &str| receipts.pinned_list_of(id);
        let (network, _) = self.network.assemble(&self.members, pinned);
        AvailableLinks::new(network, receipts)
    }

    /// Whether some robot has not yet confirmed the list that the plan gave it.
    pub fn has_unconfirmed_lists(&self) -> bool {
        self.receipts.unconfirmed_since().is_some()
    }

    /// Whether some member's links are unknown: its report was refused, or its receipts stopped.
    pub fn has_unknown_links(&self) -> bool {
        self.has_unknown_links
    }

    /// Whether a new fleet is still waiting for more robots, as `startup_wait` asks.
    pub fn is_starting_up(&self) -> bool {
        self.starting_since.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn has_had_robots(&self) -> bool {
        self.revision > 0
    }

    pub fn members(&self) -> &Members {
        &self.members
    }

    pub fn receipts(&self) -> &Receipts {
        &self.receipts
    }

    pub fn traffic(&self) -> &Traffic {
        &self.traffic
    }

    fn has_changed_since(&self, earlier: Version) -> bool {
        let guarantee = self.settings.options.guarantee;
        self.members.version().differs_from(earlier, guarantee)
    }
}
