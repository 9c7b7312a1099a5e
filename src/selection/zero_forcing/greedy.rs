//! A greedy set for large networks, built so that pruning it is fast.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Marking;
use crate::network::{Network, RobotIndex};
use crate::selection::Search;

/// Robots of the lowest price that are tried in each round.
const TRIALS: usize = 16;

/// Leaders that force as much as `sufficient` does. They need not be minimal, nor fewer.
///
/// Each round [enables](Marking::enablers) a robot that needs the fewest leaders for that. A robot's
/// *depth* is the longest sequence of forces that it waits for, and the deepest are tried. That gives
/// the proof one long critical path, which [`super::prune_in_order_of_need`] relies on for its speed.
/// The cost is O(m log m) for m links of bounded degree.
pub fn greedy_deepest_first(
    search: &mut Search,
    marking: Marking,
    sufficient: &[RobotIndex],
) -> Vec<RobotIndex> {
    let network = search.network;
    let mut greedy = Greedy {
        marking,
        depths: vec![0; network.robot_count()],
        queue: BinaryHeap::new(),
    };
    network.indices().for_each(|robot| greedy.enqueue(robot));
    let mut leaders = Vec::new();
    while !search.should_stop()
        && let Some(enablers) = greedy.best_enablers(network)
    {
        greedy.lead(&enablers);
        leaders.extend(enablers);
    }
    // That misses a robot with no links, and the roles can forbid enabling others.
    let is_missed = |robot: &RobotIndex| !greedy.marking.is_marked(*robot);
    leaders.extend(sufficient.iter().copied().filter(is_missed));
    leaders
}

/// A robot to enable. The greatest is the cheapest, and then the deepest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    price: Reverse<u32>,
    depth: u32,
    robot: RobotIndex,
}

struct Greedy {
    marking: Marking,
    /// By robot: the greatest depth among the marks in its neighbourhood. A leader's is zero.
    depths: Vec<u32>,
    /// A choice is added again whenever it changes, and outdated entries are skipped.
    queue: BinaryHeap<Choice>,
}

impl Greedy {
    fn choice(&self, robot: RobotIndex) -> Choice {
        Choice {
            price: Reverse(self.marking.price(robot) as u32),
            depth: self.depths[robot.get()],
            robot,
        }
    }

    fn enqueue(&mut self, robot: RobotIndex) {
        if self.marking.price(robot) > 0 {
            self.queue.push(self.choice(robot));
        }
    }

    /// Of the robots at the head of the queue, takes the one whose new marks have the most links.
    fn best_enablers(&mut self, network: &Network) -> Option<Vec<RobotIndex>> {
        let mut tried: Vec<(u64, Choice)> = Vec::new();
        let marked = self.marking.trail().len();
        while tried.len() < TRIALS
            && let Some(&next) = self.queue.peek()
            && let last = tried.last().map(|&(_, last)| last)
            && last.is_none_or(|last| last.price == next.price)
        {
            self.queue.pop();
            let is_new = next == self.choice(next.robot) && last != Some(next);
            if is_new && self.marking.enablers(network, next.robot).is_some() {
                self.marking.take_ops();
                self.marking.enable(next.robot);
                tried.push((self.marking.take_ops(), next));
                self.marking.rollback(marked);
            }
        }
        self.queue.extend(tried.iter().map(|&(_, tried)| tried));
        let (_, best) = tried.into_iter().max()?;
        Some(self.marking.enablers(network, best.robot)?.collect())
    }

    fn lead(&mut self, leaders: &[RobotIndex]) {
        let marked = self.marking.trail().len();
        self.marking.lead(leaders);
        let mut changed = Vec::new();
        for &(robot, forcer) in &self.marking.trail()[marked..] {
            let depth = forcer.map_or(0, |forcer| self.depths[forcer.get()] + 1);
            for other in self.marking.around(robot) {
                self.depths[other.get()] = self.depths[other.get()].max(depth);
                changed.push(other);
            }
        }
        changed.into_iter().for_each(|robot| self.enqueue(robot));
    }
}
