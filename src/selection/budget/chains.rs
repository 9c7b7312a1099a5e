//! Chains that cover the fleet, the time at which each robot is marked, and what that costs.
//!
//! A robot forces its successor at the time when that one is marked. Any listener that is marked
//! later still must ignore the robot. So the cost of an edge depends on two times alone, and an
//! edit is priced from the edges of the few robots that it touches.

use itertools::Itertools;

use super::{Costs, NOBODY, Problem, Random, Robot};
use crate::network::RobotIndex;

/// Only the order of times matters. The gaps between them leave room for edits. The low half of a
/// time is the number of the robot that is marked then, so that no two are equal.
type Time = u64;

/// When leaders are marked. For any other robot it means that a time is yet to be drawn.
const START: Time = 0;
/// When the last robot of a chain forces.
const NEVER: Time = Time::MAX;

fn time(tick: u32, robot: Robot) -> Time {
    Time::from(tick) << 32 | Time::from(robot)
}

fn tick(time: Time) -> u32 {
    (time >> 32) as u32
}

/// Each robot in the order of marking, with the robot that forces it or [`NOBODY`].
pub(super) type Order = Vec<(Robot, Robot)>;

/// The totals that the search compares.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Totals {
    /// Chains whose first robot may not lead.
    pub leaderless: usize,
    pub leaders: usize,
    pub cost: i64,
}

#[derive(Debug, Clone, Copy)]
struct Place {
    previous: Robot,
    next: Robot,
    marked_at: Time,
    forces_at: Time,
}

/// An edit is any number of calls to [`Self::join`], [`Self::reverse`] and [`Self::forget_time`],
/// and then one to [`Self::finish_edit`].
#[derive(Clone)]
pub(super) struct Chains {
    places: Vec<Place>,
    totals: Totals,
    /// The robots that the edit has touched, as they were before it.
    undo: Vec<(Robot, Place)>,
    is_touched: Vec<bool>,
    /// The number of robots that edits have touched so far.
    touches: u64,
}

impl Chains {
    pub fn new(order: &[(Robot, Robot)], costs: &Costs) -> Self {
        let alone = Place {
            previous: NOBODY,
            next: NOBODY,
            marked_at: START,
            forces_at: NEVER,
        };
        let mut chains = Self {
            places: vec![alone; order.len()],
            totals: Totals::default(),
            undo: Vec::new(),
            is_touched: vec![false; order.len()],
            touches: 0,
        };
        let gap = u32::MAX / (order.len() as u32 + 1);
        for (&(robot, previous), turn) in order.iter().zip(1..) {
            if previous == NOBODY {
                chains.totals.count_first(costs.leading[robot as usize], 1);
            } else {
                chains.places[robot as usize].previous = previous;
                chains.places[robot as usize].marked_at = time(turn * gap, robot);
                chains.places[previous as usize].next = robot;
                chains.places[previous as usize].forces_at = time(turn * gap, robot);
            }
        }
        for (robot, place) in chains.places.iter().enumerate() {
            let listeners = costs.listeners.of(robot).iter();
            let late = listeners.filter(|late| chains.marked_at(late.robot) > place.forces_at);
            chains.totals.cost += late.map(|late| i64::from(late.price)).sum::<i64>();
        }
        chains
    }

    /// What [`Self::new`] takes. Building from it again spreads the times evenly.
    pub fn order(&self) -> Order {
        let robots = (0..self.places.len() as Robot).sorted_by_key(|&it| self.marked_at(it));
        robots.map(|robot| (robot, self.previous(robot))).collect()
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    pub fn touches(&self) -> u64 {
        self.touches
    }

    pub fn previous(&self, robot: Robot) -> Robot {
        self.places[robot as usize].previous
    }

    pub fn next(&self, robot: Robot) -> Robot {
        self.places[robot as usize].next
    }

    /// The first robot of each chain, in order.
    pub fn firsts(&self) -> impl Iterator<Item = RobotIndex> {
        let robots = (0..self.places.len()).map(RobotIndex::new);
        robots.filter(|robot| self.places[robot.get()].previous == NOBODY)
    }

    /// By edge: whether it stays in use.
    pub fn used_edges(&self, problem: &Problem) -> Vec<bool> {
        let is_late = |number: usize| {
            let edge = &problem.edges[number];
            self.marked_at(edge.listener) > self.places[edge.speaker as usize].forces_at
        };
        (problem.edges.iter().enumerate())
            .map(|(at, edge)| edge.is_fixed || !(is_late(at) || edge.reverse.is_some_and(is_late)))
            .collect()
    }

    /// Puts `next` after `robot` in a chain. Either may be [`NOBODY`]. The caller must also rejoin the
    /// robots that these two were joined to.
    pub fn join(&mut self, robot: Robot, next: Robot) {
        if robot != NOBODY {
            self.touch(robot).next = next;
        }
        if next != NOBODY {
            self.touch(next).previous = robot;
        }
    }

    /// Turns around the stretch from `first` to `last`. The caller must rejoin both its ends.
    pub fn reverse(&mut self, first: Robot, last: Robot) {
        let mut robot = first;
        loop {
            let place = self.touch(robot);
            (place.previous, place.next) = (place.next, place.previous);
            place.marked_at = START;
            if robot == last {
                return;
            }
            robot = place.previous;
        }
    }

    /// Makes [`Self::finish_edit`] draw a new time for `robot`.
    pub fn forget_time(&mut self, robot: Robot) {
        if robot != NOBODY {
            self.touch(robot).marked_at = START;
        }
    }

    /// Keeps the edit if its totals pass `accepts`, and otherwise undoes it. Returns which.
    pub fn finish_edit(
        &mut self,
        costs: &Costs,
        reach: u32,
        random: &mut Random,
        accepts: impl FnOnce(Totals) -> bool,
    ) -> bool {
        let totals = self
            .fix_times(reach, random)
            .map(|()| self.new_totals(costs));
        let accepted = totals.filter(|&totals| accepts(totals));
        self.totals = accepted.unwrap_or(self.totals);
        for (robot, place) in self.undo.drain(..) {
            self.is_touched[robot as usize] = false;
            if accepted.is_none() {
                self.places[robot as usize] = place;
            }
        }
        accepted.is_some()
    }

    /// Makes the times rise along each chain again. `None` if the edit closed a cycle, or more than
    /// `reach` robots in a row would need a new time.
    fn fix_times(&mut self, reach: u32, random: &mut Random) -> Option<()> {
        for &(robot, _) in &self.undo {
            let place = &mut self.places[robot as usize];
            if place.previous == NOBODY {
                place.marked_at = START;
            }
        }
        for entry in 0..self.undo.len() {
            let robot = self.undo[entry].0;
            let previous = self.previous(robot);
            if previous != NOBODY && self.marked_at(previous) >= self.marked_at(robot) {
                self.draw_times(robot, reach, random)?;
            }
        }
        Some(())
    }

    fn marked_at(&self, robot: Robot) -> Time {
        self.places[robot as usize].marked_at
    }

    fn touch(&mut self, robot: Robot) -> &mut Place {
        let place = &mut self.places[robot as usize];
        if !std::mem::replace(&mut self.is_touched[robot as usize], true) {
            self.undo.push((robot, *place));
            self.touches += 1;
        }
        place
    }

    /// Widens a stretch around `robot` until the times on both sides of it are in order, and
    /// spreads the stretch between them.
    fn draw_times(&mut self, robot: Robot, reach: u32, random: &mut Random) -> Option<()> {
        let (mut before, mut after, mut length) = (self.previous(robot), robot, 0);
        let goes_backwards = random.one_in(2);
        let (earliest, latest) = loop {
            let earliest = tick(self.marked_at(before));
            let latest = match after {
                NOBODY => tick(NEVER),
                _ => tick(self.marked_at(after)),
            };
            let is_first = self.previous(before) == NOBODY;
            let lacks_time = !is_first && earliest == 0;
            if !lacks_time && latest > earliest && latest - earliest > length {
                break (earliest, latest);
            }
            if lacks_time || !is_first && (after == NOBODY || goes_backwards && latest != 0) {
                before = self.previous(before);
            } else if after != NOBODY {
                after = self.next(after);
            }
            length += 1;
            if length > reach || before == after {
                return None;
            }
        };
        self.touch(before);
        let slot = (latest - earliest - 1) / length.max(1);
        let mut robot = before;
        for position in 0..length {
            robot = self.next(robot);
            let tick = earliest + 1 + position * slot + random.below(slot);
            self.touch(robot).marked_at = time(tick, robot);
        }
        Some(())
    }

    /// Prices the new times of marking against the old times of forcing, and then updates those.
    fn new_totals(&mut self, costs: &Costs) -> Totals {
        let mut totals = self.totals;
        for &(robot, old) in &self.undo {
            let new = self.places[robot as usize];
            let change = isize::from(new.previous == NOBODY) - isize::from(old.previous == NOBODY);
            totals.count_first(costs.leading[robot as usize], change);
            if new.marked_at != old.marked_at {
                for speaker in costs.speakers.of(robot as usize) {
                    let forces_at = self.places[speaker.robot as usize].forces_at;
                    let change =
                        i64::from(new.marked_at > forces_at) - i64::from(old.marked_at > forces_at);
                    totals.cost += change * i64::from(speaker.price);
                }
            }
        }
        for &(robot, old) in &self.undo {
            let forces_at = match self.next(robot) {
                NOBODY => NEVER,
                next => self.marked_at(next),
            };
            if forces_at != old.forces_at {
                self.places[robot as usize].forces_at = forces_at;
                for listener in costs.listeners.of(robot as usize) {
                    let marked_at = self.marked_at(listener.robot);
                    let change =
                        i64::from(marked_at > forces_at) - i64::from(marked_at > old.forces_at);
                    totals.cost += change * i64::from(listener.price);
                }
            }
        }
        totals
    }
}

impl Totals {
    /// Counts a robot in (1) or out (-1) as the first of a chain.
    fn count_first(&mut self, price_of_leading: Option<i64>, change: isize) {
        match price_of_leading {
            Some(price) => {
                self.leaders = self.leaders.wrapping_add_signed(change);
                self.cost += price * change as i64;
            }
            None => self.leaderless = self.leaderless.wrapping_add_signed(change),
        }
    }
}
