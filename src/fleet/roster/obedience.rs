//! One robot's latest receipt, beside what the plan asks of it.

use std::time::Duration;

use crate::fleet::time::{Clock, Moment};

/// Takes the place of a `robot_timeout` of zero, under which a claim would wait for ever.
const TIME_TO_OBEY: Duration = Duration::from_secs(3);

/// Whom a robot follows, sorted. `None` is everyone that it hears.
pub(super) type List = Option<Vec<String>>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Obedience {
    #[default]
    Obeys,
    /// It may switch lists at any moment, so its links in use are uncertain.
    Awaited { since: Moment },
    /// Plans treat its present list as fixed, until its list changes or it first sees a plan.
    Disobeys {
        saw_plan: bool,
        /// It is still awaited, in case an earlier plan is on its way to it.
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
    pub has_stopped: bool,
    /// As of its last receipt or the last plan. No claim waits for a robot outside the fleet.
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

    pub fn is_awaited(&self) -> bool {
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
        self.obedience = Obedience::Awaited { since: clock.now() };
    }

    /// Compares a receipt that has just been stored with the plan of the run `planner`. A robot
    /// `has_progressed` if its list has changed or its receipts have resumed.
    ///
    /// Without that, it counts as disobedient after three quarters of `timeout`, so that the next
    /// plan repeats its present list. It stays awaited for the last quarter.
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
        let timeout = if timeout.is_zero() {
            TIME_TO_OBEY
        } else {
            timeout
        };
        let matches = self.follow == self.asked;
        let sees_plan =
            self.asked_in == 0 || (self.run_id == planner && self.revision >= self.asked_in);
        let is_confirmed = matches && sees_plan;
        match &mut self.obedience {
            Obedience::Disobeys {
                saw_plan,
                grace_since,
            } if !has_progressed && (*saw_plan || !sees_plan) => {
                grace_since.take_if(|since| is_confirmed || clock.has_expired(*since, timeout / 4));
            }
            _ if is_confirmed => self.obedience = Obedience::Obeys,
            Obedience::Awaited { since } if !has_progressed => {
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

    pub fn may_switch(&self) -> bool {
        match self.obedience {
            Obedience::Obeys => false,
            Obedience::Awaited { .. } => true,
            Obedience::Disobeys { grace_since, .. } => grace_since.is_some(),
        }
    }
}
