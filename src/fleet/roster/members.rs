//! The latest good report of each robot, and the network that they add up to.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::churn::Churn;
use super::receipts::Receipts;
use super::report::{MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportError, ValidReport};
use crate::fleet::time::{Clock, Moment};
use crate::fleet::topology::{Doubt, Topology, UnheardLink, Version};
use crate::network::{Model, Network, Robot, RobotIndex, natural_order, validate_id};

#[derive(Debug)]
struct Member {
    /// Kept as it came, so that a repeat costs one comparison.
    report: Report,
    valid: ValidReport,
    heard_at: Moment,
    /// Its place in [`Members::numbered`], while there is one.
    index: RobotIndex,
}

#[derive(Debug, Default)]
pub(crate) struct Members {
    model: Model,
    members: FxHashMap<String, Member>,
    /// The robots in natural order, until one joins, leaves or changes its role or preference.
    numbered: Option<Arc<[Robot]>>,
    /// The members whose latest report was refused, so that what they do now is unknown.
    outdated: FxHashSet<String>,
    bytes: usize,
    /// Every member has been heard since this moment, so nobody can time out before it does.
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
        self.members
            .values()
            .all(|member| member.heard_at >= moment)
    }

    /// Counts a change to the links in use of each of these robots that is a member.
    pub fn note_new_lists(&mut self, ids: impl IntoIterator<Item = impl AsRef<str>>) {
        for id in ids {
            self.version.structure += u64::from(self.contains(id.as_ref()));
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
        let admitted = self.bytes_with(&report).and_then(|bytes| {
            let valid = report.validate(&self.model)?;
            Ok((bytes, valid))
        });
        match admitted {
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
    pub fn doubts<'a>(&'a self, receipts: &'a Receipts) -> impl Iterator<Item = (&'a str, Doubt)> {
        let refused = self
            .outdated
            .iter()
            .map(|id| (id.as_str(), Doubt::ReportRefused));
        let stopped = receipts
            .unknown()
            .filter(|id| self.contains(id) && !self.outdated.contains(*id));
        refused.chain(stopped.map(|id| (id, Doubt::ReceiptsStopped)))
    }

    /// Counts the reported links between members, in use or not.
    pub fn link_count(&self) -> usize {
        let heard = self.members.values().flat_map(|member| &member.valid.heard);
        heard.filter(|(id, _)| self.contains(id)).count()
    }

    /// The links in use, and what is unknown about them.
    pub fn topology(&mut self, revision: u64, receipts: &Receipts) -> Topology {
        let (network, unheard) = self.network(|id| receipts.list_of(id));
        let doubts = self.doubts(receipts);
        let mut doubts: Vec<_> = doubts
            .map(|(id, doubt)| (self.members[id].index, doubt))
            .collect();
        doubts.sort_unstable_by_key(|&(robot, _)| robot);
        Topology {
            revision,
            version: self.version,
            tally: self.churn.tally(),
            network,
            unheard,
            doubts,
        }
    }

    /// The reported links that are on their listener's sorted list, if it has one. Links from
    /// robots that are not reporting come separately.
    pub fn network<'a>(
        &mut self,
        list_of: impl Fn(&str) -> Option<&'a [String]>,
    ) -> (Network, Vec<UnheardLink>) {
        let robots = self.numbered.take().unwrap_or_else(|| self.renumber());
        self.numbered = Some(Arc::clone(&robots));

        let counts = self.members.values().map(|member| member.valid.heard.len());
        let mut links = Vec::with_capacity(counts.sum());
        let mut unheard = Vec::new();
        for (listener_id, listener) in &self.members {
            links.extend(listener.valid.faint.iter().filter_map(|(id, gain)| {
                Some((self.members.get(id)?.index, listener.index, gain.clone()))
            }));
            for (id, gain) in listener.valid.heard_among(list_of(listener_id)) {
                match self.members.get(id) {
                    Some(speaker) => links.push((speaker.index, listener.index, gain.clone())),
                    None => unheard.push(UnheardLink {
                        listener: listener.index,
                        speaker: id.clone(),
                    }),
                }
            }
        }
        unheard.sort_unstable_by(|left, right| {
            natural_order(&left.speaker, &right.speaker).then(left.listener.cmp(&right.listener))
        });
        (
            Network::assemble(self.model.clone(), robots, links.into_iter()),
            unheard,
        )
    }

    /// What all reports would hold with this one in place, if the limits allow it.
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
        let index = previous.map_or(RobotIndex::new(0), |member| member.index);
        let was_outdated = self.outdated.remove(&report.robot_id);
        let previous = previous.map(|member| &member.valid);
        let same_robot = previous.is_some_and(|previous| previous.robot == valid.robot);
        let same_links = previous.is_some_and(|previous| previous.same_links(&valid));

        if !same_robot {
            self.numbered = None;
        }
        if was_outdated || !(same_robot && same_links) {
            self.version.structure += 1;
            self.churn.record(&report.robot_id, previous, Some(&valid));
        } else if previous != Some(&valid) {
            self.version.weights += 1;
        }
        let member = Member {
            report,
            valid,
            heard_at: now,
            index,
        };
        self.members.insert(member.report.robot_id.clone(), member);
    }

    fn remove(&mut self, id: &str) {
        if let Some(member) = self.members.remove(id) {
            self.bytes -= member.report.bytes();
            self.outdated.remove(id);
            self.numbered = None;
            self.version.structure += 1;
            self.churn.record(id, Some(&member.valid), None);
        }
    }

    fn renumber(&mut self) -> Arc<[Robot]> {
        let mut members: Vec<&mut Member> = self.members.values_mut().collect();
        members.sort_unstable_by(|left, right| {
            natural_order(&left.report.robot_id, &right.report.robot_id)
        });
        let numbered = members.into_iter().enumerate().map(|(position, member)| {
            member.index = RobotIndex::new(position);
            member.valid.robot.clone()
        });
        numbered.collect()
    }
}
