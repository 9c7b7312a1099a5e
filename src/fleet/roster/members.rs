//! The latest good report of each robot.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::churn::Churn;
use super::receipts::Receipts;
use super::report::{MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportError, ValidReport};
use crate::fleet::time::{Clock, Moment};
use crate::fleet::topology::{Version, WhyUnknown};
use crate::network::{Model, natural_order, validate_id};

#[derive(Debug)]
struct Member {
    /// Kept as it came, so that a repeat costs one comparison.
    report: Report,
    valid: ValidReport,
    heard_at: Moment,
}

#[derive(Debug, Default)]
pub(crate) struct Members {
    model: Model,
    members: FxHashMap<String, Member>,
    /// See [`Self::take_changed_listeners`].
    changed_listeners: Option<FxHashSet<String>>,
    /// The members whose latest report was refused, so that what they do now is unknown.
    outdated: FxHashSet<String>,
    bytes: usize,
    /// Every member has been heard since this moment. Until it is `robot_timeout` old, there is no
    /// need to look for silent members.
    longest_silent: Moment,
    version: Version,
    churn: Churn,
}

impl Members {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn contains(&self, id: &str) -> bool {
        self.members.contains_key(id)
    }

    /// Whether every member has been heard at or after `moment`.
    pub fn all_heard_since(&self, moment: Moment) -> bool {
        self.members.values().all(|it| it.heard_at >= moment)
    }

    /// Takes note that these robots use other links than before, by their receipts.
    pub fn note_new_lists(&mut self, ids: impl IntoIterator<Item = impl AsRef<str>>) {
        for id in ids {
            if self.contains(id.as_ref()) {
                self.version.structure += 1;
                self.note_changed_listener(id.as_ref());
            }
        }
    }

    pub fn version(&self) -> Version {
        self.version
    }

    pub fn churn(&self) -> &Churn {
        &self.churn
    }

    pub fn forget_old_changes(&mut self, steady: Duration) {
        let is_member = |id: &str| self.members.contains_key(id);
        self.churn.advance(steady, is_member);
    }

    /// The robots that say that they act as leaders.
    pub fn leading(&self) -> impl Iterator<Item = &str> {
        let leading = self.members.values().filter(|member| member.report.leading);
        leading.map(|member| member.report.robot_id.as_str())
    }

    pub fn has_every_neighbor(&self) -> bool {
        let mut heard = self.members.values().flat_map(|member| &member.valid.heard);
        heard.all(|(neighbor, _)| self.members.contains_key(neighbor))
    }

    /// Applies a report, or returns its id with the cause. A member whose report is refused is
    /// alive, so it stays, with its last good report marked as outdated.
    pub fn apply(&mut self, report: Report, now: Moment) -> Result<(), (String, ReportError)> {
        if report.leaving {
            self.remove(&report.robot_id);
            let checked = validate_id(&report.robot_id);
            return checked.map_err(|cause| (report.robot_id, ReportError::Id(cause)));
        }
        if let Some(member) = self.members.get_mut(&report.robot_id)
            && member.report == report
            && !self.outdated.contains(&report.robot_id)
        {
            member.heard_at = now;
            return Ok(());
        }
        let bytes = self.bytes_with(&report);
        match bytes.and_then(|bytes| Ok((bytes, report.validate(&self.model)?))) {
            Ok((bytes, valid)) => {
                self.bytes = bytes;
                self.replace(report, valid, now);
                Ok(())
            }
            Err(cause) => {
                if let Some(member) = self.members.get_mut(&report.robot_id) {
                    member.heard_at = now;
                    self.version.structure +=
                        u64::from(self.outdated.insert(report.robot_id.clone()));
                }
                Err((report.robot_id, cause))
            }
        }
    }

    /// Drops the robots that have been silent for `timeout`, and returns their ids in order.
    pub fn drop_silent(&mut self, clock: &Clock, timeout: Duration) -> Vec<String> {
        let has_expired = |heard_at| clock.has_expired(heard_at, timeout);
        if !has_expired(self.longest_silent) {
            return Vec::new();
        }
        let members = self.members.iter();
        let silent = members.filter(|(_, member)| has_expired(member.heard_at));
        let mut silent: Vec<String> = silent.map(|(id, _)| id.clone()).collect();
        silent.sort_unstable_by(|left, right| natural_order(left, right));
        for id in &silent {
            self.remove(id);
        }
        let heard_at = self.members.values().map(|member| member.heard_at);
        self.longest_silent = heard_at.min().unwrap_or(clock.now());
        silent
    }

    /// The members whose links are unknown.
    pub fn unknown_links<'a>(
        &'a self,
        receipts: &'a Receipts,
    ) -> impl Iterator<Item = (&'a str, WhyUnknown)> {
        let (refused, stopped) = (self.outdated.iter(), receipts.unknown());
        let stopped = stopped.filter(|id| self.contains(id) && !self.outdated.contains(*id));
        let refused = refused.map(|id| (id.as_str(), WhyUnknown::ReportRefused));
        refused.chain(stopped.map(|id| (id, WhyUnknown::ReceiptsStopped)))
    }

    /// Counts the reported links between members, in use or not.
    pub fn link_count(&self) -> usize {
        let heard = self.members.values().flat_map(|member| &member.valid.heard);
        heard.filter(|(id, _)| self.contains(id)).count()
    }

    pub fn reports(&self) -> impl Iterator<Item = &ValidReport> {
        self.members.values().map(|member| &member.valid)
    }

    pub fn report(&self, id: &str) -> Option<&ValidReport> {
        Some(&self.members.get(id)?.valid)
    }

    /// The robots whose links in use have changed since this was last called. `None` if a robot
    /// has joined, left, or changed its role or preference.
    pub fn take_changed_listeners(&mut self) -> Option<FxHashSet<String>> {
        self.changed_listeners.replace(FxHashSet::default())
    }

    /// The size of all reports with this one in place, or the limit that it would break.
    fn bytes_with(&self, report: &Report) -> Result<usize, ReportError> {
        let replaced = match self.members.get(&report.robot_id) {
            Some(member) => member.report.bytes(),
            None if self.len() < MAX_ROBOTS => 0,
            None => return Err(ReportError::TooManyRobots),
        };
        let bytes = self.bytes - replaced + report.bytes();
        (bytes <= MAX_REPORT_BYTES)
            .then_some(bytes)
            .ok_or(ReportError::TooLarge)
    }

    fn replace(&mut self, report: Report, valid: ValidReport, now: Moment) {
        let previous = self.members.get(&report.robot_id);
        let was_outdated = self.outdated.remove(&report.robot_id);
        let previous = previous.map(|member| &member.valid);
        let same_robot = previous.is_some_and(|previous| previous.robot == valid.robot);
        let same_links = previous.is_some_and(|previous| previous.same_links(&valid));

        if !same_robot {
            self.changed_listeners = None;
        }
        if was_outdated || !(same_robot && same_links) {
            self.version.structure += 1;
            self.churn.record(&report.robot_id, previous, Some(&valid));
        } else if previous != Some(&valid) {
            self.version.weights += 1;
        }
        self.note_changed_listener(&report.robot_id);
        let member = Member {
            report,
            valid,
            heard_at: now,
        };
        self.members.insert(member.report.robot_id.clone(), member);
    }

    fn remove(&mut self, id: &str) {
        if let Some(member) = self.members.remove(id) {
            self.bytes -= member.report.bytes();
            self.outdated.remove(id);
            self.changed_listeners = None;
            self.version.structure += 1;
            self.churn.record(id, Some(&member.valid), None);
        }
    }

    fn note_changed_listener(&mut self, id: &str) {
        if let Some(changed) = &mut self.changed_listeners {
            changed.insert(id.to_owned());
        }
    }
}
