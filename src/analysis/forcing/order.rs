//! A proof of `strong` that is kept while the links change.

use std::borrow::Borrow;
use std::sync::Arc;

use super::sparsity::Sparsity;
use super::{Cause, Forcing};
use crate::analysis::Criterion;
use crate::network::{Network, Robot, RobotIndex};

/// The number of a forcing step. Steps count from one.
type Step = u32;
/// The step at which a leader's states are marked.
const START: Step = 0;
const NEVER: Step = Step::MAX;

/// An order of forcing steps that proves `strong` for one leader set.
///
/// The order is a proof if each state has a step that marks it, and every other step that starts
/// from something that drives the state comes later. Both conditions concern one row of the system
/// matrix at a time, so a change to what a robot hears is checked at that robot alone.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct ForcingOrder {
    leaders: Vec<RobotIndex>,
    robots: Arc<[Robot]>,
    /// Absent after an update that failed.
    steps: Option<Steps>,
}

impl ForcingOrder {
    /// Returns `None` unless `leaders` are `strong` on `network`. Roles play no part.
    pub fn prove(network: &Network, leaders: &[RobotIndex]) -> Option<Self> {
        Some(Self {
            steps: Some(Steps::find(network, leaders)?),
            leaders: leaders.to_vec(),
            robots: network.shared_robots(),
        })
    }

    /// Returns whether the same leaders are `strong` on `network`, exactly as [`Self::prove`] would.
    ///
    /// `network` must be the network of the previous call, but for the links into
    /// `changed_listeners`. If the order still holds, the cost is that of reading those links.
    /// Otherwise forcing runs again, in time linear in the network. Updates may go on after a
    /// `false`. A network of other robots always gives `false`.
    #[must_use]
    pub fn update(
        &mut self,
        network: &Network,
        changed_listeners: impl IntoIterator<Item = impl Borrow<RobotIndex>>,
    ) -> bool {
        if !std::ptr::eq(network.robots(), &*self.robots) && *network.robots() != *self.robots {
            self.steps = None;
            return false;
        }
        let (sparsity, mut changed) = (Sparsity::new(network), changed_listeners.into_iter());
        let still_holds = |steps: &Steps| changed.all(|it| steps.hold_at(&sparsity, *it.borrow()));
        if !self.steps.as_ref().is_some_and(still_holds) {
            self.steps = Steps::find(network, &self.leaders);
        }
        self.steps.is_some()
    }
}

#[derive(Debug, Clone)]
struct Steps {
    /// The model's d, or one if every link forces whole robots.
    d: usize,
    /// By state.
    marked_at: Vec<Step>,
    /// By state: the step at which it marks another by the state rule.
    state_rule_at: Vec<Step>,
    /// By robot: the step at which it marks another by the robot rule.
    robot_rule_at: Vec<Step>,
}

impl Steps {
    fn find(network: &Network, leaders: &[RobotIndex]) -> Option<Self> {
        let mut forcing = Forcing::new(network);
        forcing.lead_and_force(leaders);
        if !forcing.holds() {
            return None;
        }
        let mut steps = Self {
            d: forcing.d as usize,
            marked_at: vec![START; forcing.trail.len()],
            state_rule_at: vec![NEVER; forcing.trail.len()],
            robot_rule_at: vec![NEVER; network.robot_count()],
        };
        for (&(state, cause), step) in forcing.trail.iter().zip(1..) {
            let rule_at = match cause {
                Cause::Leads => continue,
                Cause::StateRule { from } => &mut steps.state_rule_at[from as usize],
                Cause::RobotRule { from } => &mut steps.robot_rule_at[from.get()],
            };
            // The robot rule marks several states, which all get the step of the first.
            *rule_at = step.min(*rule_at);
            steps.marked_at[state as usize] = *rule_at;
        }
        Some(steps)
    }

    /// Whether each state of `robot` is marked by a valid step, before any other step needs it.
    fn hold_at(&self, sparsity: &Sparsity, robot: RobotIndex) -> bool {
        let links = sparsity.network.links_into(robot);
        if self.d == 1 && !links.clone().all(|link| sparsity.forces_whole_robot(link)) {
            return false;
        }
        (0..self.d).all(|row| {
            let marked_at = self.marked_at[robot.get() * self.d + row];
            let (mut has_valid_step, mut is_late) = (marked_at == START, false);
            let mut test_driver = |step: Step, can_mark: bool| {
                has_valid_step |= step == marked_at && can_mark;
                is_late |= step < marked_at;
            };
            sparsity.visit_row(self.d, robot, row, |entry| {
                let step = self.state_rule_at[entry.column as usize];
                test_driver(step, entry.is_never_zero);
            });
            for link in links.clone() {
                if sparsity.weight(link).driven >> row & 1 == 1 {
                    let step = self.robot_rule_at[link.from.get()];
                    test_driver(step, sparsity.is_invertible(link, true));
                }
            }
            has_valid_step && !is_late
        })
    }
}
