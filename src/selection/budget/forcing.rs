//! Zero forcing on any subset of the links.
//!
//! The search makes a run for every ignored link. The forcing in `analysis` would need a new
//! network each time, which is many times slower.

use super::{NOBODY, Order, Problem, Robot};
use crate::network::RobotIndex;

/// The most robots that are tried as one more leader.
const MAX_TRIALS: usize = 64;

#[derive(Clone)]
pub(super) struct Marking<'a> {
    problem: &'a Problem<'a>,
    used: &'a [bool],
    robots: Vec<Speaker>,
    order: Order,
    /// Marked robots that may have exactly one unmarked listener.
    ready: Vec<Robot>,
}

#[derive(Clone, Copy, Default)]
struct Speaker {
    is_marked: bool,
    unmarked_listeners: u32,
    /// The XOR of the edges to those listeners, which names the edge once only one is left.
    edges: u32,
}

impl<'a> Marking<'a> {
    pub fn new(problem: &'a Problem, leaders: &[RobotIndex], used: &'a [bool]) -> Self {
        let mut robots = vec![Speaker::default(); problem.robot_count()];
        for ((edge, &is_used), number) in problem.edges.iter().zip(used).zip(0..) {
            let speaker = &mut robots[edge.speaker as usize];
            speaker.unmarked_listeners += u32::from(is_used);
            speaker.edges ^= number * u32::from(is_used);
        }
        let marking = Self {
            problem,
            used,
            order: Vec::with_capacity(robots.len()),
            ready: Vec::with_capacity(robots.len()),
            robots,
        };
        marking.led_by(leaders)
    }

    pub fn is_complete(&self) -> bool {
        self.order.len() == self.robots.len()
    }

    /// Adds leaders until every robot is marked, each time the one that gets furthest.
    pub fn complete(mut self) -> Order {
        let may_lead = |robot| self.problem.network.may_lead(robot);
        while let Some((_, best)) = (self.candidates().into_iter().rev())
            .map(|robot| (may_lead(robot), self.clone().led_by(&[robot])))
            .max_by_key(|(may_lead, trial)| (*may_lead, trial.order.len()))
        {
            self = best;
        }
        self.order
    }

    /// Unmarked robots. Those that hear a marked one come first.
    fn candidates(&self) -> Vec<RobotIndex> {
        let is_marked = |robot: usize| self.robots[robot].is_marked;
        let from_marked = |edge: usize| is_marked(self.problem.edges[edge].speaker as usize);
        let hears_marked = |&robot: &usize| {
            let mut edges = self.problem.incoming.of(robot).iter();
            edges.any(|&edge| self.used[edge] && from_marked(edge))
        };
        let unmarked = (0..self.robots.len()).filter(|&robot| !is_marked(robot));
        let near = unmarked.clone().filter(hears_marked);
        let all = near.chain(unmarked.filter(|robot| !hears_marked(robot)));
        all.take(MAX_TRIALS).map(RobotIndex::new).collect()
    }

    fn led_by(mut self, leaders: &[RobotIndex]) -> Self {
        for leader in leaders {
            self.mark(leader.get() as Robot, NOBODY);
        }
        while let Some(robot) = self.ready.pop() {
            let speaker = self.robots[robot as usize];
            if speaker.unmarked_listeners == 1
                && let edge = self.problem.edges[speaker.edges as usize]
                && edge.can_force
            {
                self.mark(edge.listener, robot);
            }
        }
        self
    }

    fn mark(&mut self, robot: Robot, forced_by: Robot) {
        if std::mem::replace(&mut self.robots[robot as usize].is_marked, true) {
            return;
        }
        self.order.push((robot, forced_by));
        self.ready.push(robot);
        let incoming = self.problem.incoming.of(robot as usize).iter();
        for &edge in incoming.filter(|&&edge| self.used[edge]) {
            let from = self.problem.edges[edge].speaker;
            let speaker = &mut self.robots[from as usize];
            speaker.unmarked_listeners -= 1;
            speaker.edges ^= edge as u32;
            if speaker.is_marked && speaker.unmarked_listeners == 1 {
                self.ready.push(from);
            }
        }
    }
}
