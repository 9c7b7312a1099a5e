//! What RViz is sent: the markers, and a frame to show them in.

use std::time::Duration;

use anyhow::Result;
use r2r::QosProfile;
use r2r::geometry_msgs::msg::TransformStamped;
use r2r::leader_selection::msg::{LeaderAssignment, PlanReceipt};
use r2r::std_msgs::msg::Header;
use r2r::tf2_msgs::msg::TFMessage;
use r2r::visualization_msgs::msg::MarkerArray;

use super::markers;
use crate::formation::{Estimate, Plan};
use crate::ros::robots::{MAX_ROBOTS, VIEW_FRAME};
use crate::ros::runtime::{Node, Publisher, latched};

/// Markers show no role once the selector has been silent for as long as robots wait for it.
const ASSIGNMENT_SHOWN_FOR: Duration = Duration::from_secs(3);

pub struct View {
    pub assignment: LeaderAssignment,
    pub assigned_at: Duration,
    /// The links that the robots' receipts say they use, which may differ from the selector's plan.
    in_use: Plan,
    /// The present parent of [`VIEW_FRAME`].
    frame: String,
    markers: Publisher<MarkerArray>,
    tf: Publisher<TFMessage>,
}

impl View {
    pub fn new<S: 'static>(node: &Node<S>) -> Result<Self> {
        Ok(Self {
            assignment: LeaderAssignment::default(),
            assigned_at: Duration::ZERO,
            in_use: Plan::default(),
            frame: String::new(),
            markers: node.publisher("markers", QosProfile::default())?,
            tf: node.publisher("/tf_static", latched())?,
        })
    }

    pub fn hear_receipt(&mut self, receipt: PlanReceipt) {
        self.in_use.lists.remove(&receipt.robot_id);
        if !receipt.follows_all && self.in_use.lists.len() < MAX_ROBOTS {
            self.in_use.lists.insert(receipt.robot_id, receipt.follow);
        }
    }

    pub fn show(&mut self, estimate: &Estimate, header: &Header, now: Duration) {
        for robot in &estimate.leaving {
            self.in_use.lists.remove(robot);
        }
        if self.frame != header.frame_id && !header.frame_id.is_empty() {
            self.frame.clone_from(&header.frame_id);
            let mut identity = TransformStamped {
                header: header.clone(),
                child_frame_id: VIEW_FRAME.into(),
                ..Default::default()
            };
            identity.transform.rotation.w = 1.0;
            let transforms = vec![identity];
            self.tf.publish(&TFMessage { transforms });
        }
        if self.markers.has_subscribers() {
            let is_fresh = now.saturating_sub(self.assigned_at) <= ASSIGNMENT_SHOWN_FOR;
            let assignment = is_fresh.then_some(&self.assignment);
            (self.markers).publish(&markers::draw(estimate, assignment, &self.in_use, header));
        }
    }
}
