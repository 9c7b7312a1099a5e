//! Which robots keep changing their links or roles.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::report::{MAX_ROBOTS, ValidReport};
use crate::network::natural_order;

/// Changes are counted over the present period and the one before.
const PERIOD: Duration = Duration::from_secs(5);
/// How many of a robot's earlier reports a new one is compared with.
const REMEMBERED_REPORTS: usize = 4;

/// Counts changes. Those that bring back an earlier report are `returns`, the sign of flapping.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ChangeCount {
    pub changes: u64,
    pub returns: u64,
}

impl ChangeCount {
    fn count(&mut self, is_return: bool) {
        self.changes += 1;
        self.returns += u64::from(is_return);
    }

    /// Whether at least a quarter of the changes after `earlier` brought back an earlier report.
    pub fn flapped_since(self, earlier: Self) -> bool {
        let returns = self.returns - earlier.returns;
        returns > 0 && 4 * returns >= self.changes - earlier.changes
    }
}

#[derive(Debug, Default)]
struct Record {
    /// Hashes of its reports, newest first. A collision would only miscount a change as a return.
    earlier: [Option<u64>; REMEMBERED_REPORTS],
    this_period: ChangeCount,
    last_period: ChangeCount,
}

#[derive(Debug, Default)]
pub(crate) struct Churn {
    records: FxHashMap<String, Record>,
    period_start: Duration,
    total: ChangeCount,
}

impl Churn {
    /// Counts a change. `None` stands for a robot that is not in the fleet.
    pub fn record(&mut self, id: &str, before: Option<&ValidReport>, after: Option<&ValidReport>) {
        let is_known = self.records.contains_key(id);
        let is_first_report = before.is_none() && !is_known;
        if is_first_report || (!is_known && self.records.len() >= MAX_ROBOTS) {
            self.total.count(false);
            return;
        }
        let (before, after) = (Some(fingerprint(before)), Some(fingerprint(after)));
        if before == after {
            return;
        }
        let record = self.records.entry(id.to_owned()).or_default();
        let is_return = record.earlier.contains(&after);
        record.earlier.rotate_right(1);
        record.earlier[0] = before;
        record.this_period.count(is_return);
        self.total.count(is_return);
    }

    /// Forgets old changes. A robot that is in the fleet keeps the hashes of its earlier reports,
    /// so that even slow flapping is noticed.
    pub fn advance(&mut self, steady: Duration, is_member: impl Fn(&str) -> bool) {
        if steady - self.period_start < PERIOD {
            return;
        }
        self.period_start = steady;
        self.records.retain(|id, record| {
            record.last_period = std::mem::take(&mut record.this_period);
            record.last_period.changes > 0 || is_member(id)
        });
        self.records.shrink_to_fit();
    }

    /// Every change so far.
    pub fn total(&self) -> ChangeCount {
        self.total
    }

    /// The robots that changed lately, those that changed most first.
    pub fn ranking(&self) -> Vec<(&str, ChangeCount)> {
        let recent = self.records.iter().map(|(id, record)| {
            let count = ChangeCount {
                changes: record.this_period.changes + record.last_period.changes,
                returns: record.this_period.returns + record.last_period.returns,
            };
            (id.as_str(), count)
        });
        let mut ranking: Vec<_> = recent.filter(|(_, count)| count.changes > 0).collect();
        ranking.sort_unstable_by(|left, right| {
            let by_changes = right.1.changes.cmp(&left.1.changes);
            by_changes.then_with(|| natural_order(left.0, right.0))
        });
        ranking
    }
}

/// A hash of the role and the links. Gains and preferences are left out: they drift on a healthy
/// robot.
fn fingerprint(report: Option<&ValidReport>) -> u64 {
    let mut hasher = DefaultHasher::new();
    if let Some(report) = report {
        report.robot.role.hash(&mut hasher);
        for (neighbor, gain) in &report.heard {
            let flags = (gain.is_promised_invertible(), gain.is_nearly_singular());
            (neighbor, flags).hash(&mut hasher);
            gain.layers().for_each(|layer| layer.hash(&mut hasher));
        }
    }
    hasher.finish()
}
