//! Which links each robot uses, by its own receipts, and whether that is what the plan asks.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::obedience::{List, Obedience, Record};
use super::report::{MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, ReportError};
use crate::fleet::FollowPlan;
use crate::fleet::time::{Clock, Moment};
use crate::network::{natural_order, validate_id};

/// How long the list of a robot that has dropped out is kept. If the robot comes back and its
/// report arrives before its receipt, it must not be taken to use all its links.
const REMEMBER_FOR: Duration = Duration::from_secs(60);
const SCAN_PERIOD: Duration = Duration::from_millis(100);

/// The fields of `PlanReceipt.msg`, which documents them, unchecked.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the message documents each field")]
pub struct Receipt {
    pub robot_id: String,
    pub run_id: String,
    pub revision: u64,
    pub follows_all: bool,
    pub follow: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Receipts {
    records: FxHashMap<String, Record>,
    bytes: usize,
    /// The run id of this selector, once it has published a plan.
    planner: Option<String>,
    /// These two index `records`, and only [`Self::index`] changes them.
    awaited: FxHashSet<String>,
    unknown: FxHashSet<String>,
    /// The steady time since which `awaited` has not been empty.
    awaiting_since: Option<Duration>,
    /// A robot has become able or unable to obey, so the plan should be made again.
    has_news: bool,
    scanned_at: Moment,
}

impl Receipts {
    /// Returns whether the robot's links in use have changed, or become known or unknown. They
    /// are unknown after an error too.
    pub(super) fn apply(
        &mut self,
        receipt: Receipt,
        is_member: bool,
        clock: &Clock,
        timeout: Duration,
    ) -> Result<bool, ReportError> {
        validate_id(&receipt.robot_id).map_err(ReportError::Id)?;
        let Receipt {
            robot_id,
            run_id,
            revision,
            follows_all,
            follow,
        } = receipt;
        if !is_member && self.records.len() >= MAX_ROBOTS && !self.records.contains_key(&robot_id) {
            return Err(ReportError::TooManyRobots);
        }
        let follow = (!follows_all).then(|| sorted(follow));
        let record = self
            .records
            .entry(robot_id.clone())
            .or_insert_with(Record::unheard);
        if record.run_id == run_id && revision < record.revision {
            return Ok(false);
        }
        record.is_member = is_member;
        let could_be_asked = record.can_be_asked();
        let has_new_list = follow != record.follow;
        let bytes = self.bytes - size(&record.follow, &record.run_id) + size(&follow, &run_id);
        let admitted = match follow.as_ref().map_or(0, Vec::len) {
            count if count > MAX_COUPLINGS => Err(ReportError::TooManyCouplings(count)),
            _ if bytes > MAX_REPORT_BYTES => Err(ReportError::TooLarge),
            _ => Ok(()),
        };
        if admitted.is_ok() {
            let has_progressed = has_new_list || record.has_stopped;
            (record.follow, record.run_id, record.revision) = (follow, run_id, revision);
            record.judge(self.planner.as_deref(), has_progressed, clock, timeout);
            self.bytes = bytes;
        } else {
            record.await_receipt(clock);
        }
        (record.heard_at, record.has_stopped) = (clock.now(), admitted.is_err());
        self.has_news |= could_be_asked != record.can_be_asked();
        let has_changed = self.index(&robot_id, clock.steady()) || has_new_list;
        admitted.map(|()| has_changed)
    }

    /// Takes note of a plan that goes out. Each robot whose list it changes is awaited. Returns
    /// those whose links become unknown by that, because their receipts have stopped meanwhile.
    pub(super) fn expect(
        &mut self,
        plan: &FollowPlan,
        is_member: impl Fn(&str) -> bool,
        clock: &Clock,
    ) -> Vec<String> {
        let mut awaited = Vec::new();
        self.planner = Some(plan.run_id.clone());
        let lists: FxHashMap<_, _> = plan.robots.iter().map(|(id, list)| (id, list)).collect();
        for (id, record) in &mut self.records {
            record.is_member = is_member(id);
            record.ask(
                lists.get(id).map(|&list| sorted(list.clone())),
                plan.revision,
                clock,
            );
            if record.may_switch() {
                awaited.push(id.clone());
            }
        }
        awaited.retain(|id| self.index(id, clock.steady()));
        awaited
    }

    /// Makes the links unknown of each robot whose receipts have stopped, because an earlier
    /// selector may have given it a list since. Returns those robots.
    pub(super) fn doubt_stopped(&mut self, clock: &Clock) -> Vec<String> {
        let mut stopped = Vec::new();
        for (id, record) in self
            .records
            .iter_mut()
            .filter(|(_, record)| record.has_stopped)
        {
            record.await_receipt(clock);
            stopped.push(id.clone());
        }
        stopped.retain(|id| self.index(id, clock.steady()));
        stopped
    }

    /// Forgets what was asked, because another selector makes the plans from now on. Returns the
    /// robots whose links are no longer unknown.
    pub(super) fn stop_expecting(&mut self) -> Vec<String> {
        for record in self.records.values_mut() {
            (record.asked, record.asked_in, record.obedience) = (None, 0, Obedience::Obeys);
        }
        self.planner = None;
        let mut indexed: Vec<String> = self.awaited.union(&self.unknown).cloned().collect();
        indexed.retain(|id| self.index(id, Duration::ZERO));
        indexed
    }

    /// Finds the robots whose receipts have stopped, and returns those whose links are now unknown.
    pub(super) fn expire(
        &mut self,
        clock: &Clock,
        timeout: Duration,
        is_member: impl Fn(&str) -> bool,
    ) -> Vec<String> {
        if clock.since(self.scanned_at) < SCAN_PERIOD {
            return Vec::new();
        }
        self.scanned_at = clock.now();
        let (mut stopped, mut gone) = (Vec::new(), Vec::new());
        for (id, record) in &mut self.records {
            if !record.has_stopped && clock.has_expired(record.heard_at, timeout) {
                (record.has_stopped, self.has_news) = (true, true);
                stopped.push(id.clone());
            } else if clock.since(record.heard_at) >= REMEMBER_FOR && !is_member(id) {
                gone.push(id.clone());
            }
        }
        gone.iter().for_each(|id| self.forget(id, clock));
        stopped.retain(|id| self.index(id, clock.steady()));
        stopped
    }

    pub(super) fn forget(&mut self, id: &str, clock: &Clock) {
        if let Some(record) = self.records.remove(id) {
            self.bytes -= size(&record.follow, &record.run_id);
            self.index(id, clock.steady());
        }
    }

    /// Whether a robot has become able or unable to obey since this was last called.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// The sorted list in force on a robot, unless it follows everyone.
    pub fn list_of(&self, id: &str) -> Option<&[String]> {
        self.records.get(id)?.follow.as_deref()
    }

    /// The sorted list that a robot is asked to use, or else the one in force.
    pub fn intended_list_of(&self, id: &str) -> Option<&[String]> {
        let record = self.records.get(id)?;
        record.asked.as_deref().or(record.follow.as_deref())
    }

    /// The sorted list in force on a robot that cannot be asked to change it.
    pub fn pinned_list_of(&self, id: &str) -> Option<&[String]> {
        self.list_of(id).filter(|_| !self.can_be_asked(id))
    }

    pub fn can_be_asked(&self, id: &str) -> bool {
        self.records.get(id).is_some_and(Record::can_be_asked)
    }

    /// The robots whose receipts have stopped while they may have a list in force.
    pub fn unknown(&self) -> impl Iterator<Item = &str> {
        self.unknown.iter().map(String::as_str)
    }

    pub fn is_unknown(&self, id: &str) -> bool {
        self.unknown.contains(id)
    }

    /// The steady time since which some robot has owed a receipt for a changed list.
    pub fn awaiting_since(&self) -> Option<Duration> {
        self.awaiting_since
    }

    pub fn awaited(&self) -> Vec<&str> {
        self.ids_where(Record::is_awaited)
    }

    pub fn disobedient(&self) -> Vec<&str> {
        self.ids_where(|record| {
            matches!(record.obedience, Obedience::Disobeys { .. }) && !record.has_stopped
        })
    }

    pub fn with_lists(&self) -> Vec<&str> {
        self.ids_where(|record| record.follow.is_some() && !record.has_stopped)
    }

    fn ids_where(&self, applies: impl Fn(&Record) -> bool) -> Vec<&str> {
        let records = self.records.iter().filter(|(_, record)| applies(record));
        let mut ids: Vec<&str> = records.map(|(id, _)| id.as_str()).collect();
        ids.sort_unstable_by(|left, right| natural_order(left, right));
        ids
    }

    /// Brings the sets in line with a robot's record. Returns whether its links have become known
    /// or unknown.
    fn index(&mut self, id: &str, steady: Duration) -> bool {
        let record = self.records.get(id);
        let update = |set: &mut FxHashSet<String>, belongs: fn(&Record) -> bool| match record
            .is_some_and(belongs)
        {
            true => set.insert(id.to_owned()),
            false => set.remove(id),
        };
        update(&mut self.awaited, Record::is_awaited);
        self.awaiting_since = self
            .awaiting_since
            .or(Some(steady))
            .filter(|_| !self.awaited.is_empty());
        update(&mut self.unknown, Record::is_unknown)
    }
}

fn sorted(mut list: Vec<String>) -> Vec<String> {
    list.sort_unstable();
    list.dedup();
    list
}

/// What a receipt counts towards [`MAX_REPORT_BYTES`].
fn size(follow: &List, run_id: &str) -> usize {
    let ids = follow.iter().flatten();
    run_id.len() + ids.map(|id| size_of::<String>() + id.len()).sum::<usize>()
}
