//! One robot's latest receipt, beside what the plan asks of it.

use std::time::Duration;

use crate::fleet::time::{Clock, Moment};

/// Used when `robot_timeout` is zero, which means never. Without it, one robot that ignores a plan
/// would keep the assignment stale for ever.
const TIME_TO_OBEY: Duration = Duration::from_secs(3);

/// The neighbours that a robot's controller uses, sorted. `None` is all that it reports.
pub(super) type List = Option<Vec<String>>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Obedience {
    #[default]
    Obeys,
    /// It was given a new list and has not confirmed it, so it may be using either.
    Unconfirmed { since: Moment },
    /// It did not take its new list in time, so plans leave its present list as it is. It gets
    /// another chance when its list changes, or when a receipt first names the plan.
    Disobeys {
        saw_plan: bool,
        /// While this is set it still counts as unconfirmed: a plan that was sent earlier may yet
        /// reach it, and change its list.
        grace_since: Option<Moment>,
    },
}

#[derive(Debug, Default)]
pub(super) struct Record {
    pub follow: List,
    /// The plan that its latest receipt names.
    pub run_id: String,
    pub revision: u64,
    pub heard_at: Moment,
    /// Its receipts have timed out, or the last one was refused.
    pub has_stopped: bool,
    /// Whether it was in the fleet at its last receipt or the last plan. Only a member's missing
    /// receipt makes the assignment stale.
    pub is_member: bool,
    /// What the plan asks of it, and since which revision.
    pub asked: List,
    pub asked_in: u64,
    pub obedience: Obedience,
}

impl Record {
    /// A robot before its first receipt: it uses all its links, and cannot be asked to drop one.
    pub fn unheard() -> Self {
        Self {
            has_stopped: true,
            ..Self::default()
        }
    }

    pub fn can_be_asked(&self) -> bool {
        !self.has_stopped && !matches!(self.obedience, Obedience::Disobeys { .. })
    }

    pub fn is_unconfirmed(&self) -> bool {
        self.is_member && !self.has_stopped && self.may_switch()
    }

    pub fn is_unknown(&self) -> bool {
        self.has_stopped && (self.follow.is_some() || self.may_switch())
    }

    /// Takes note of what the plan of this `revision` asks.
    pub fn ask(&mut self, list: List, revision: u64, clock: &Clock) {
        let is_new = list != self.asked;
        if is_new {
            (self.asked, self.asked_in) = (list, revision);
        }
        let differs = self.asked != self.follow;
        match &mut self.obedience {
            Obedience::Obeys if is_new || differs => self.await_receipt(clock),
            Obedience::Disobeys { grace_since, .. } if is_new && differs => {
                *grace_since = Some(clock.now())
            }
            _ => {}
        }
    }

    pub fn await_receipt(&mut self, clock: &Clock) {
        self.obedience = Obedience::Unconfirmed { since: clock.now() };
    }

    /// Compares a receipt that has just been stored with the plan of the run `planner`. A robot
    /// `has_progressed` if its list has changed or its receipts have resumed.
    ///
    /// Without progress it counts as disobedient after three quarters of `timeout`, and the next
    /// plan repeats its present list. The last quarter is for that plan to reach it.
    ///
    /// The right list alone confirms nothing. After lists A, B and A again, a late receipt for the
    /// first A would hide that the robot is now on B. So the revision must be recent enough too.
    pub fn judge(
        &mut self,
        planner: Option<&str>,
        has_progressed: bool,
        clock: &Clock,
        timeout: Duration,
    ) {
        let Some(planner) = planner else {
            self.obedience = Obedience::Obeys;
            return;
        };
        let timeout = match timeout {
            Duration::ZERO => TIME_TO_OBEY,
            timeout => timeout,
        };
        let sees_plan =
            self.asked_in == 0 || (self.run_id == planner && self.revision >= self.asked_in);
        let is_confirmed = self.follow == self.asked && sees_plan;
        match &mut self.obedience {
            Obedience::Disobeys {
                saw_plan,
                grace_since,
            } if !has_progressed && (*saw_plan || !sees_plan) => {
                grace_since.take_if(|since| is_confirmed || clock.has_expired(*since, timeout / 4));
            }
            _ if is_confirmed => self.obedience = Obedience::Obeys,
            Obedience::Unconfirmed { since } if !has_progressed => {
                if clock.has_expired(*since, timeout - timeout / 4) {
                    self.obedience = Obedience::Disobeys {
                        saw_plan: sees_plan,
                        grace_since: Some(clock.now()),
                    };
                }
            }
            _ => self.await_receipt(clock),
        }
    }

    /// Whether a plan that was already sent may still change its list.
    pub fn may_switch(&self) -> bool {
        match self.obedience {
            Obedience::Obeys => false,
            Obedience::Unconfirmed { .. } => true,
            Obedience::Disobeys { grace_since, .. } => grace_since.is_some(),
        }
    }
}
