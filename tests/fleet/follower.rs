//! The robot's side of a leader budget.

use leader_selection::fleet::{FollowPlan, Receipt, Report};

/// What a robot that sends receipts does with a plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Conduct {
    Obeys,
    /// No plan reaches it.
    Deaf,
    /// It acknowledges each plan, and keeps all its links.
    Defiant,
}

#[derive(Debug, Clone)]
pub struct Follower {
    pub conduct: Conduct,
    /// What it does now.
    pub receipt: Receipt,
    pub is_muted: bool,
}

impl Follower {
    pub fn new(id: &str, conduct: Conduct) -> Self {
        let receipt = Receipt {
            robot_id: id.into(),
            follows_all: true,
            ..Receipt::default()
        };
        Self {
            conduct,
            receipt,
            is_muted: false,
        }
    }

    pub fn apply(&mut self, plan: &FollowPlan) {
        let receipt = &mut self.receipt;
        if self.conduct != Conduct::Deaf {
            (receipt.run_id, receipt.revision) = (plan.run_id.clone(), plan.revision);
        }
        if self.conduct == Conduct::Obeys {
            let list = plan.robots.iter().find(|(id, _)| *id == receipt.robot_id);
            receipt.follows_all = list.is_none();
            receipt.follow = list.map(|(_, list)| list.clone()).unwrap_or_default();
        }
    }

    /// `report` without the links that this robot ignores.
    pub fn links_in_use(&self, report: &Report) -> Report {
        let mut report = report.clone();
        let Receipt {
            follows_all,
            follow,
            ..
        } = &self.receipt;
        report
            .couplings
            .retain(|coupling| *follows_all || follow.contains(&coupling.neighbor));
        report
    }
}
