//! Zero forcing that can be undone, and that knows how many more leaders each robot needs to force.
//!
//! A robot's *neighbourhood* is here its listeners and itself. It forces once only one listener in
//! its neighbourhood is unmarked. To *enable* it is to make leaders of all the other unmarked ones.

use std::iter::once;

use fixedbitset::FixedBitSet;

use crate::network::{Csr, Network, RobotIndex};
use crate::selection::Search;

/// The unmarked robots of a neighbourhood. When one is left, `xor` is its index.
#[derive(Clone, Copy, Default)]
struct Unmarked {
    count: u32,
    xor: u32,
}

/// Starts with the robots marked that the present leaders of a search force.
pub struct Marking {
    /// By robot: its listeners that were unmarked at the start.
    listeners: Csr<RobotIndex>,
    /// By robot: the robots whose entry in `unmarked` counts it for as long as it is unmarked.
    around: Csr<u32>,
    unmarked: Vec<Unmarked>,
    marked: FixedBitSet,
    trail: Vec<(RobotIndex, Option<RobotIndex>)>,
    ops: u64,
}

impl Marking {
    /// None unless [`Search::is_zero_forcing`].
    pub fn new(search: &mut Search) -> Option<Self> {
        if !search.is_zero_forcing() {
            return None;
        }
        let (network, robots) = (search.network, search.network.robot_count());
        let mut marked = FixedBitSet::with_capacity(robots);
        for robot in network.indices() {
            marked.set(robot.get(), !search.criterion.is_wanted(robot));
        }
        let is_unmarked = |robot: &RobotIndex| !marked.contains(robot.get());
        let listeners = Csr::from_fn(robots, network.link_count(), |robot, row| {
            row.extend(
                network
                    .listeners(RobotIndex::new(robot))
                    .filter(is_unmarked),
            );
        });
        let memberships = network.indices().flat_map(|robot| {
            let row = listeners.of(robot.get());
            let itself = Some(robot).filter(|robot| is_unmarked(robot) && !row.is_empty());
            (row.iter().copied().chain(itself)).map(move |it| (it.get(), robot.get() as u32))
        });
        let mut unmarked = vec![Unmarked::default(); robots];
        for (member, robot) in memberships.clone() {
            unmarked[robot as usize].count += 1;
            unmarked[robot as usize].xor ^= member as u32;
        }
        Some(Self {
            around: Csr::collect(robots, memberships),
            listeners,
            unmarked,
            marked,
            trail: Vec::new(),
            ops: 0,
        })
    }

    /// The listeners of `robot` that were unmarked at the start.
    pub fn listeners(&self, robot: RobotIndex) -> &[RobotIndex] {
        self.listeners.of(robot.get())
    }

    pub fn neighbourhood(&self, robot: RobotIndex) -> impl Iterator<Item = RobotIndex> + Clone {
        self.listeners(robot).iter().copied().chain(once(robot))
    }

    /// The robots whose [`Self::price`] depends on whether `robot` is marked.
    pub fn around(&self, robot: RobotIndex) -> impl Iterator<Item = RobotIndex> {
        let around = self.around.of(robot.get()).iter();
        around.map(|&other| RobotIndex::new(other as usize))
    }

    /// The marks made since the start, in order, each with the robot that forced it if one did.
    pub fn trail(&self) -> &[(RobotIndex, Option<RobotIndex>)] {
        &self.trail
    }

    pub fn is_marked(&self, robot: RobotIndex) -> bool {
        self.marked.contains(robot.get())
    }

    /// The number of leaders that would enable `robot`. Zero if it has nobody left to force.
    pub fn price(&self, robot: RobotIndex) -> usize {
        self.unmarked[robot.get()].count.saturating_sub(1) as usize
    }

    /// The leaders that would enable `robot`. None if the roles allow no such choice.
    pub fn enablers(
        &self,
        network: &Network,
        robot: RobotIndex,
    ) -> Option<impl Iterator<Item = RobotIndex>> {
        let is_unmarked = move |&member: &RobotIndex| !self.is_marked(member);
        let may_lead = |member| network.may_lead(member);
        let listeners = self.listeners(robot).iter().copied().filter(is_unmarked);
        let forced = listeners.min_by_key(|&listener| may_lead(listener));
        let members = self.neighbourhood(robot).filter(is_unmarked);
        let leaders = members.filter(move |&member| Some(member) != forced);
        leaders.clone().all(may_lead).then_some(leaders)
    }

    /// The number of operations done since the last call.
    pub fn take_ops(&mut self) -> u64 {
        std::mem::take(&mut self.ops)
    }

    /// Marks the neighbourhood of `robot`, and all that it forces.
    pub fn enable(&mut self, robot: RobotIndex) {
        let start = self.trail.len();
        let members = self.listeners.of(robot.get()).iter().chain([&robot]);
        let new = members.filter(|member| !self.marked.put(member.get()));
        self.trail.extend(new.map(|&member| (member, None)));
        self.force(start, |_| false);
    }

    /// Marks `leaders`, and all that they force.
    pub fn lead(&mut self, leaders: &[RobotIndex]) {
        self.lead_until(leaders, |_| false);
    }

    /// As [`Self::lead`], but stops once `is_done`. The marks are then incomplete, so the caller
    /// must call [`Self::rollback`] next.
    pub fn lead_until(&mut self, leaders: &[RobotIndex], is_done: impl FnMut(&Self) -> bool) {
        let start = self.trail.len();
        let new = leaders
            .iter()
            .filter(|leader| !self.marked.put(leader.get()));
        self.trail.extend(new.map(|&leader| (leader, None)));
        self.force(start, is_done);
    }

    /// Takes the marks from `trail[next]` on off the counts in `unmarked`, and adds those they force.
    fn force(&mut self, mut next: usize, mut is_done: impl FnMut(&Self) -> bool) {
        while let Some(&(robot, _)) = self.trail.get(next) {
            if is_done(self) {
                // These marks are not off the counts yet, so a rollback must not put them back.
                for (uncounted, _) in self.trail.drain(next..) {
                    self.marked.remove(uncounted.get());
                }
                return;
            }
            next += 1;
            let around = self.around.of(robot.get());
            self.ops += around.len() as u64;
            for &other in around {
                let unmarked = &mut self.unmarked[other as usize];
                unmarked.count -= 1;
                unmarked.xor ^= robot.get() as u32;
                let [last, other] = [unmarked.xor, other].map(|at| RobotIndex::new(at as usize));
                if unmarked.count == 1 && last != other && !self.marked.put(last.get()) {
                    self.trail.push((last, Some(other)));
                }
            }
        }
    }

    /// Keeps only the first `count` marks of the trail.
    pub fn rollback(&mut self, count: usize) {
        for (robot, _) in self.trail.drain(count..) {
            self.marked.remove(robot.get());
            for &other in self.around.of(robot.get()) {
                let unmarked = &mut self.unmarked[other as usize];
                unmarked.count += 1;
                unmarked.xor ^= robot.get() as u32;
            }
        }
    }
}
