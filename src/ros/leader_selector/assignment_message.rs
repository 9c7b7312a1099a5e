//! Builds `LeaderAssignment` messages, and reuses the long lists of the last one.
//!
//! Copying a thousand ids into ROS strings takes longer than renewing the proof for them.

use std::mem::swap;
use std::sync::Arc;

use r2r::NativeMsg;
use r2r::leader_selection::msg::LeaderAssignment;
use r2r::std_msgs::msg::Header;

use crate::fleet::{Assignment, Roles};
use crate::selection::Reason;

#[derive(Default)]
pub(super) struct AssignmentMessage {
    message: NativeMsg<LeaderAssignment>,
    /// What the lists of `message` hold.
    roles: Arc<Roles>,
    reasons: Vec<Reason>,
}

impl AssignmentMessage {
    pub fn update(
        &mut self,
        header: Header,
        run_id: &str,
        assignment: &Assignment,
    ) -> &NativeMsg<LeaderAssignment> {
        let mut message = NativeMsg::from(&without_roles(header, run_id, assignment));
        if Arc::ptr_eq(&self.roles, &assignment.roles) {
            swap(&mut message.leaders, &mut self.message.leaders);
            swap(&mut message.followers, &mut self.message.followers);
        } else {
            message.leaders.update(&assignment.leaders);
            message.followers.update(&assignment.followers);
            self.roles = Arc::clone(&assignment.roles);
        }
        if self.reasons == assignment.reasons {
            swap(&mut message.reasons, &mut self.message.reasons);
        } else {
            let names = assignment
                .reasons
                .iter()
                .map(|reason| reason.name().to_owned());
            message.reasons.update(&Vec::from_iter(names));
            self.reasons.clone_from(&assignment.reasons);
        }
        self.message = message;
        &self.message
    }
}

fn without_roles(header: Header, run_id: &str, assignment: &Assignment) -> LeaderAssignment {
    LeaderAssignment {
        header,
        run_id: run_id.to_owned(),
        revision: assignment.revision,
        topology_revision: assignment.topology_revision,
        stale: assignment.stale,
        satisfied: assignment.satisfied,
        promoted: assignment.promoted.clone(),
        demoted: assignment.demoted.clone(),
        algorithm: assignment.algorithm.name().to_owned(),
        guarantee: assignment.guarantee.name().to_owned(),
        minimal: assignment.minimal,
        proven_minimum: assignment.proven_minimum,
        lower_bound: assignment.lower_bound as u32,
        rests_on_promises: assignment.rests_on_promises,
        out_of_reach: assignment.out_of_reach.clone(),
        unheard: assignment.unheard.clone(),
        ..LeaderAssignment::default()
    }
}
