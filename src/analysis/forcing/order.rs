//! A proof of `strong` that is kept while the links change.

use std::borrow::Borrow;
use std::sync::Arc;

use super::block_pattern::BlockPattern;
use super::terms::{Promises, Source, StateSet, for_each_source};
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
/// The order is a proof if each state has a step that marks it, and no step comes before the
/// marking of another state that it has terms into. Both conditions concern the terms into one
/// robot at a time, so a change to what a robot hears is checked at that robot alone.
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
        let patterns = BlockPattern::all_of(network);
        let mut changed = changed_listeners.into_iter();
        let still_holds =
            |steps: &Steps| changed.all(|robot| steps.hold_at(network, &patterns, *robot.borrow()));
        if !self.steps.as_ref().is_some_and(still_holds) {
            self.steps = Steps::find(network, &self.leaders);
        }
        self.steps.is_some()
    }

    /// The leaders, as they were given.
    pub fn leaders(&self) -> &[RobotIndex] {
        &self.leaders
    }
}

#[derive(Debug, Clone)]
struct Steps {
    /// The model's d, or one if every link forces whole robots.
    states_per_robot: usize,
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
            states_per_robot: forcing.terms.state_dimension as usize,
            marked_at: vec![START; forcing.trail.len()],
            state_rule_at: vec![NEVER; forcing.trail.len()],
            robot_rule_at: vec![NEVER; network.robot_count()],
        };
        for (&(state, cause), step) in forcing.trail.iter().zip(1..) {
            let rule_at = match cause {
                Cause::Leads => continue,
                Cause::StateRule { from } => &mut steps.state_rule_at[from as usize],
                Cause::RobotRule { block } => {
                    let from = forcing.terms.blocks.all()[block as usize].from;
                    &mut steps.robot_rule_at[from.get()]
                }
            };
            // The robot rule marks several states, which all get the step of the first.
            *rule_at = step.min(*rule_at);
            steps.marked_at[state as usize] = *rule_at;
        }
        Some(steps)
    }

    /// Whether each state of `robot` is marked by a valid step, and is in the way of no other.
    fn hold_at(&self, network: &Network, patterns: &[BlockPattern], robot: RobotIndex) -> bool {
        let first = robot.get() * self.states_per_robot;
        let marked_at = &self.marked_at[first..first + self.states_per_robot];
        let states_where = |test: &dyn Fn(Step) -> bool| -> StateSet {
            let steps = marked_at.iter().enumerate();
            steps
                .map(|(state, &step)| StateSet::from(test(step)) << state)
                .sum()
        };
        let mut unexplained = states_where(&|step| step != START);
        let mut is_in_the_way = false;

        let mut check_state_rule = |source: Source| {
            let state = source.target.state() as usize - first;
            let step = self.state_rule_at[source.state as usize];
            is_in_the_way |= marked_at[state] > step;
            if marked_at[state] == step && source.target.has_one_term() {
                unexplained &= !(1 << state);
            }
        };
        if self.states_per_robot == 1 {
            for link in network.links_into(robot) {
                if !patterns[link.pattern.get()].forces_whole_robot(link) {
                    return false;
                }
                check_state_rule(Source::of_whole_robots(link));
            }
        } else {
            for_each_source(network, patterns, robot, check_state_rule);
            for link in network.links_into(robot) {
                let pattern = &patterns[link.pattern.get()];
                let step = self.robot_rule_at[link.from.get()];
                is_in_the_way |= pattern.reached_rows & states_where(&|at| at > step) != 0;
                if pattern.invertibility(link, Promises::Trusted).is_some() {
                    unexplained &= !states_where(&|at| at == step);
                }
            }
        }
        unexplained == 0 && !is_in_the_way
    }
}
