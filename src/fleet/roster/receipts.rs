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
    /// The ids of the records that are unconfirmed, and of those whose links are unknown. Only
    /// [`Self::index`] changes these two.
    unconfirmed: FxHashSet<String>,
    unknown: FxHashSet<String>,
    /// The steady time since which `unconfirmed` has not been empty.
    unconfirmed_since: Option<Duration>,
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
        let (robot_id, run_id, revision) = (receipt.robot_id, receipt.run_id, receipt.revision);
        if !is_member && self.records.len() >= MAX_ROBOTS && !self.records.contains_key(&robot_id) {
            return Err(ReportError::TooManyRobots);
        }
        let follow = (!receipt.follows_all).then(|| sorted(receipt.follow));
        let entry = self.records.entry(robot_id.clone());
        let record = entry.or_insert_with(Record::unheard);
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

    /// Takes note of a plan that goes out. Each robot whose list it changes must confirm that.
    /// Returns those that cannot, because their receipts have stopped: their links are now unknown.
    pub(super) fn expect(
        &mut self,
        plan: &FollowPlan,
        is_member: impl Fn(&str) -> bool,
        clock: &Clock,
    ) -> Vec<String> {
        self.planner = Some(plan.run_id.clone());
        let lists: FxHashMap<_, _> = plan.robots.iter().map(|(id, list)| (id, list)).collect();
        self.edit_all(clock.steady(), |id, record| {
            let list = lists.get(id).map(|&list| sorted(list.clone()));
            record.is_member = is_member(id);
            record.ask(list, plan.revision, clock);
            record.may_switch()
        })
    }

    /// Makes the links unknown of each robot whose receipts have stopped, because an earlier
    /// selector may have given it a list since. Returns those robots.
    pub(super) fn distrust_stopped(&mut self, clock: &Clock) -> Vec<String> {
        self.edit_all(clock.steady(), |_, record| {
            if record.has_stopped {
                record.await_receipt(clock);
            }
            record.has_stopped
        })
    }

    /// Forgets what was asked, because another selector makes the plans from now on. Returns the
    /// robots whose links are no longer unknown.
    pub(super) fn stop_expecting(&mut self) -> Vec<String> {
        self.planner = None;
        self.edit_all(Duration::ZERO, |_, record| {
            (record.asked, record.asked_in, record.obedience) = (None, 0, Obedience::Obeys);
            true
        })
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
        let mut gone = Vec::new();
        let mut has_news = false;
        let stopped = self.edit_all(clock.steady(), |id, record| {
            let stops = !record.has_stopped && clock.has_expired(record.heard_at, timeout);
            if stops {
                (record.has_stopped, has_news) = (true, true);
            } else if clock.since(record.heard_at) >= REMEMBER_FOR && !is_member(id) {
                gone.push(id.clone());
            }
            stops
        });
        self.has_news |= has_news;
        gone.iter().for_each(|id| self.forget(id, clock));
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

    /// The sorted list in force on a robot, unless it uses all its links.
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
    pub fn unconfirmed_since(&self) -> Option<Duration> {
        self.unconfirmed_since
    }

    pub fn unconfirmed(&self) -> Vec<&str> {
        self.ids_where(Record::is_unconfirmed)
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

    /// Applies `edit` to every record, and indexes those for which it returns true. Returns the
    /// robots whose links have become known or unknown.
    fn edit_all(
        &mut self,
        steady: Duration,
        mut edit: impl FnMut(&String, &mut Record) -> bool,
    ) -> Vec<String> {
        let records = self.records.iter_mut();
        let edited = records.filter_map(|(id, record)| edit(id, record).then(|| id.clone()));
        let mut edited: Vec<String> = edited.collect();
        edited.retain(|id| self.index(id, steady));
        edited
    }

    /// Brings the two sets in line with a robot's record. Returns whether its links have become
    /// known or unknown.
    fn index(&mut self, id: &str, steady: Duration) -> bool {
        let record = self.records.get(id);
        let update = |set: &mut FxHashSet<String>, belongs: bool| match belongs {
            true => set.insert(id.to_owned()),
            false => set.remove(id),
        };
        let is_unconfirmed = record.is_some_and(Record::is_unconfirmed);
        update(&mut self.unconfirmed, is_unconfirmed);
        let since = self.unconfirmed_since.unwrap_or(steady);
        self.unconfirmed_since = (!self.unconfirmed.is_empty()).then_some(since);
        update(&mut self.unknown, record.is_some_and(Record::is_unknown))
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
