//! Cuts off the tree-like branches of a network, where zero forcing needs no search.
//!
//! A fork is a robot with two tails, which are paths that end in a leaf. One of the tails needs a
//! leader. From its tip that leader forces the fork, and in the end the fork forces the other tail.
//! If the fork is to force anyone else instead, the second tail needs a leader too, and that one
//! does as much good on the robot that would be forced. So the fork and both tails can go, for
//! exactly one leader. That makes new leaves, and takes a tree apart until only paths are left.

use crate::network::{Network, RobotIndex, Role};

/// A network without its forks and their tails.
pub(super) struct Trunk {
    /// The robots that were cut off are still listed, with no links.
    pub network: Network,
    /// A smallest set of leaders for those.
    pub tips: Vec<RobotIndex>,
    /// Forces the others. With the tips it is no larger than the set that it was made from.
    pub leaders: Vec<RobotIndex>,
}

impl Trunk {
    /// None if there is no fork. The problem must be zero forcing, and `leaders` must solve it
    /// together with the `required` ones.
    pub fn new(network: &Network, required: &[RobotIndex], leaders: &[RobotIndex]) -> Option<Self> {
        let Cutting { is_cut, tips, .. } = Cutting::run(network);
        if tips.is_empty() {
            return None;
        }
        let stays = |robot: RobotIndex| !is_cut[robot.get()];
        let forces = forces(network, [required, leaders].concat()).into_iter();
        let forced_by_forks = forces.filter_map(|(from, to)| (!stays(from)).then_some(to));
        let mut leaders = Vec::from_iter(leaders.iter().copied().chain(forced_by_forks));
        leaders.retain(|&robot| stays(robot));
        leaders.sort_unstable();
        Some(Self {
            network: network.with_links_where(|link| stays(link.from) && stays(link.to)),
            tips,
            leaders,
        })
    }
}

/// Who forces whom, starting from the `forced` robots. Each robot forces one other at most, which
/// need not be so in a proof that goes state by state.
fn forces(network: &Network, mut forced: Vec<RobotIndex>) -> Vec<(RobotIndex, RobotIndex)> {
    let mut is_forced = vec![false; network.robot_count()];
    for robot in &forced {
        is_forced[robot.get()] = true;
    }
    let listeners = |robot| network.links_from(robot).map(|link| link.to);
    // A robot's turn comes once it and all its listeners but one have been counted as forced.
    let mut uncounted = Vec::from_iter(network.indices().map(|robot| listeners(robot).len() + 1));
    let mut forces = Vec::new();
    while let Some(robot) = forced.pop() {
        for speaker in network
            .links_into(robot)
            .map(|link| link.from)
            .chain([robot])
        {
            uncounted[speaker.get()] -= 1;
            if uncounted[speaker.get()] == 1
                && let Some(last) = listeners(speaker).find(|last| !is_forced[last.get()])
            {
                is_forced[last.get()] = true;
                forced.push(last);
                forces.push((speaker, last));
            }
        }
    }
    forces
}

/// Walks inwards from the leaves. The lists are by robot, but for `leaves` and `tips`.
struct Cutting<'a> {
    network: &'a Network,
    /// It may be a fork or lie on a tail.
    is_plain: Vec<bool>,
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
        let robots = network.indices();
        let degree = |robot| network.links_from(robot).len();
        let mut cutting = Self {
            network,
            is_plain: robots
                .clone()
                .map(|robot| is_plain(network, robot))
                .collect(),
            is_cut: vec![false; network.robot_count()],
            tail: vec![None; network.robot_count()],
            degree: robots.clone().map(degree).collect(),
            leaves: robots.filter(|&robot| degree(robot) == 1).collect(),
            tips: Vec::new(),
        };
        while let Some(leaf) = cutting.leaves.pop() {
            cutting.step_inwards(leaf);
        }
        cutting
    }

    fn step_inwards(&mut self, leaf: RobotIndex) {
        let is_open = |robot: RobotIndex| self.is_plain[robot.get()] && !self.is_cut[robot.get()];
        let mut listeners = self.network.links_from(leaf).map(|link| link.to);
        let inwards =
            listeners.find(|&robot| is_open(robot) && self.tail[leaf.get()] != Some(robot));
        let Some(next) = inwards.filter(|_| is_open(leaf) && self.degree[leaf.get()] == 1) else {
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
        loop {
            self.is_cut[robot.get()] = true;
            match self.tail[robot.get()] {
                Some(next) => robot = next,
                None => return robot,
            }
        }
    }

    fn lose_listener(&mut self, robot: RobotIndex) {
        self.degree[robot.get()] -= 1;
        if self.degree[robot.get()] == 1 {
            self.leaves.push(robot);
        }
    }
}

/// Its links go both ways, and no role stands in the way of moving a leader as described above.
fn is_plain(network: &Network, robot: RobotIndex) -> bool {
    let mut listeners = network.links_from(robot).map(|link| link.to);
    let speakers = network.links_into(robot).map(|link| link.from);
    network.robot(robot).role == Role::Any
        && listeners.clone().eq(speakers)
        && listeners.all(|listener| network.may_lead(listener))
}
