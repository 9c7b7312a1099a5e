//! Cuts off the tree-like branches of a network, where zero forcing needs no search.
//!
//! A fork is a robot with two tails, which are paths that end in a leaf. One of the tails needs a
//! leader. From its tip that leader forces the fork, and in the end the fork forces the other tail.
//! If the fork is to force anyone else instead, the second tail needs a leader too, and that one
//! does as much good on the robot that would be forced. So the fork and both tails can go, for
//! exactly one leader. That makes new leaves, and takes a tree apart until only paths are left.
//! Each of those needs one leader, at its tip.

use super::Marking;
use crate::network::{Network, RobotIndex, Role};
use crate::selection::Search;

/// The forks and tails of a network. What is left without them is its trunk.
pub struct Branches {
    /// By robot.
    pub is_cut: Vec<bool>,
    /// A smallest set of leaders for the branches.
    pub tips: Vec<RobotIndex>,
    /// Leaders for the trunk. With the tips they are no more than the set that they were made from.
    pub trunk_leaders: Vec<RobotIndex>,
}

impl Branches {
    /// None if the problem is not zero forcing, has no solution, or has no branch. `leaders` must
    /// solve it.
    pub fn cut(search: &mut Search, leaders: &[RobotIndex]) -> Option<Self> {
        let Cutting { is_cut, tips, .. } = Cutting::run(search.network);
        if tips.is_empty() || search.out_of_reach.is_some() {
            return None;
        }
        let mut marking = Marking::new(search)?;
        marking.lead(leaders);
        // A robot of the trunk leads if it did before, or if a fork forced it.
        let is_branch = |robot: RobotIndex| is_cut[robot.get()];
        let trunk_leaders = (marking.trail().iter())
            .filter(|(robot, forcer)| !is_branch(*robot) && forcer.is_none_or(is_branch))
            .map(|&(robot, _)| robot)
            .collect();
        Some(Self {
            is_cut,
            tips,
            trunk_leaders,
        })
    }

    /// The network without its branches. The robots that were cut off are listed, with no links.
    pub fn trunk(&self, network: &Network) -> Network {
        network
            .with_links_where(|link| !self.is_cut[link.from.get()] && !self.is_cut[link.to.get()])
    }
}

/// Walks inwards from the leaves. Every list is by robot, except `leaves` and `tips`.
struct Cutting<'a> {
    network: &'a Network,
    /// Whether the robot can be a fork or lie on a tail.
    can_be_cut: Vec<bool>,
    is_cut: Vec<bool>,
    /// The next robot outwards, once a tail is known to hang here.
    tail: Vec<Option<RobotIndex>>,
    /// The listeners that are neither cut off nor on that tail.
    degree: Vec<usize>,
    leaves: Vec<RobotIndex>,
    tips: Vec<RobotIndex>,
}

impl<'a> Cutting<'a> {
    fn run(network: &'a Network) -> Self {
        let (robots, count) = (|| network.indices(), network.robot_count());
        let degree = |robot| network.links_from(robot).len();
        let mut cutting = Self {
            network,
            can_be_cut: robots().map(|robot| can_be_cut(network, robot)).collect(),
            is_cut: vec![false; count],
            tail: vec![None; count],
            degree: robots().map(degree).collect(),
            leaves: robots().filter(|&robot| degree(robot) == 1).collect(),
            tips: Vec::new(),
        };
        while let Some(leaf) = cutting.leaves.pop() {
            cutting.step_inwards(leaf);
        }
        for end in network.indices() {
            if cutting.is_open(end) && cutting.degree[end.get()] == 0 {
                let tip = cutting.cut_outwards(end);
                cutting.tips.push(tip);
            }
        }
        cutting
    }

    fn is_open(&self, robot: RobotIndex) -> bool {
        self.can_be_cut[robot.get()] && !self.is_cut[robot.get()]
    }

    fn step_inwards(&mut self, leaf: RobotIndex) {
        if !self.is_open(leaf) || self.degree[leaf.get()] != 1 {
            return;
        }
        let mut listeners = self.network.listeners(leaf);
        let is_inwards = |&robot: &_| self.is_open(robot) && self.tail[leaf.get()] != Some(robot);
        let Some(next) = listeners.find(is_inwards) else {
            return;
        };
        if self.tail[next.get()].is_none() {
            self.tail[next.get()] = Some(leaf);
            self.lose_listener(next);
        } else {
            let tip = self.cut_outwards(leaf);
            self.tips.push(tip);
            self.cut_outwards(next);
            for link in self.network.links_from(next) {
                self.lose_listener(link.to);
            }
        }
    }

    /// Cuts off `robot` and its tail, and returns the tip.
    fn cut_outwards(&mut self, mut robot: RobotIndex) -> RobotIndex {
        while let Some(next) = self.tail[robot.get()] {
            self.is_cut[robot.get()] = true;
            robot = next;
        }
        self.is_cut[robot.get()] = true;
        robot
    }

    fn lose_listener(&mut self, robot: RobotIndex) {
        self.degree[robot.get()] -= 1;
        if self.degree[robot.get()] == 1 {
            self.leaves.push(robot);
        }
    }
}

/// Its links go both ways, and no role forbids putting a leader at a tip, or on a fork's listener.
fn can_be_cut(network: &Network, robot: RobotIndex) -> bool {
    let mut listeners = network.listeners(robot);
    let speakers = network.links_into(robot).map(|link| link.from);
    network.robot(robot).role == Role::Any
        && listeners.clone().eq(speakers)
        && listeners.all(|listener| network.may_lead(listener))
}
