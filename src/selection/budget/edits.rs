//! Random edits of the chains. Most of them make one more link part of a chain, and rejoin what
//! that leaves loose.

use super::{Chains, Costs, NOBODY, Random, Robot};
use Direction::{Backwards, Forwards};

/// Of the edits that lack a link and would leave a chain cut, one in this many is tried.
const CUT_ODDS: u32 = 8;

pub(super) struct Editor<'a> {
    pub chains: &'a mut Chains,
    pub costs: &'a Costs,
    pub random: &'a mut Random,
    /// The longest stretch of a chain to turn around.
    pub reach: u32,
}

impl Editor<'_> {
    /// Starts a random edit at `robot`. Returns `None`, with nothing changed, if it is impossible.
    pub fn edit(&mut self, robot: Robot) -> Option<()> {
        // The width of each range is that edit's share of all tries.
        let kind = self.random.below(90);
        match kind {
            0 => return self.reverse_chain(robot),
            1..4 => return self.cut_after(robot),
            _ => {}
        }
        let successors = self.costs.successors.of(robot as usize);
        let other = self.random.pick(successors)?;
        if kind < 12 || other == self.chains.next(robot) {
            self.chains.forget_time(other);
            return Some(());
        }
        match kind {
            12..44 => self.exchange_tails(robot, other),
            44..64 => self.move_after(robot, other),
            64..76 => self.move_before(robot, other),
            76..82 => self.swap_in(robot, other),
            82..86 => self.reverse_up_to(robot, other),
            _ => self.reverse_from(robot, other),
        }
    }

    fn cut_after(&mut self, robot: Robot) -> Option<()> {
        let next = self.chains.next(robot);
        (next != NOBODY).then(|| self.apply(&[(robot, NOBODY), (NOBODY, next)]))
    }

    /// `a` goes on with `b` and the rest of its chain, and `b`'s predecessor with the rest of `a`'s.
    fn exchange_tails(&mut self, a: Robot, b: Robot) -> Option<()> {
        let loose = (self.chains.previous(b), self.chains.next(a));
        self.allows(&[loose])?;
        self.apply(&[(a, b), loose]);
        self.maybe_forget_times([b, loose.1]);
        Some(())
    }

    /// Moves `b`, and sometimes its successor too, to just after `a`.
    fn move_after(&mut self, a: Robot, b: Robot) -> Option<()> {
        let last = match self.chains.next(b) {
            next if next != NOBODY && next != a && self.random.one_in(4) => next,
            _ => b,
        };
        self.insert(a, (b, last), self.chains.next(a))
    }

    /// Moves `a`, and sometimes its predecessor too, to just before `b`.
    fn move_before(&mut self, a: Robot, b: Robot) -> Option<()> {
        let first = match self.chains.previous(a) {
            previous if previous != NOBODY && previous != b && self.random.one_in(4) => previous,
            _ => a,
        };
        self.insert(self.chains.previous(b), (first, a), b)
    }

    fn insert(&mut self, before: Robot, (first, last): (Robot, Robot), after: Robot) -> Option<()> {
        let gap = (self.chains.previous(first), self.chains.next(last));
        let joins = [gap, (before, first), (last, after)];
        self.allows(&joins)?;
        self.apply(&joins);
        self.chains.forget_time(first);
        self.chains.forget_time(last);
        self.maybe_forget_times([gap.1, after]);
        Some(())
    }

    /// `b` and the successor of `a` trade places.
    fn swap_in(&mut self, a: Robot, b: Robot) -> Option<()> {
        let other = self.chains.next(a);
        let (before, after) = (self.chains.previous(b), self.chains.next(b));
        if other == NOBODY || other == before || after == a {
            return None;
        }
        let rest = self.chains.next(other);
        let joins = [(b, rest), (before, other), (other, after), (a, b)];
        self.allows(&joins[..3])?;
        self.apply(&joins);
        self.chains.forget_time(b);
        self.chains.forget_time(other);
        Some(())
    }

    /// `a` goes on with `b`, and then backwards along `b`'s chain.
    fn reverse_up_to(&mut self, a: Robot, b: Robot) -> Option<()> {
        let loose = (self.chains.next(a), self.chains.next(b));
        (loose.1 != a).then_some(())?;
        self.allows(&[loose])?;
        let end = self.stretch(b, a, Backwards)?;
        self.chains.reverse(end, b);
        match end == loose.0 {
            true => self.apply(&[(a, b), loose]),
            false => self.apply(&[(a, b), (end, NOBODY), (NOBODY, loose.0), (NOBODY, loose.1)]),
        }
        Some(())
    }

    /// `b` comes after `a`, which is reached backwards along `a`'s chain.
    fn reverse_from(&mut self, a: Robot, b: Robot) -> Option<()> {
        let loose = (self.chains.previous(a), self.chains.previous(b));
        (loose.0 != b).then_some(())?;
        self.allows(&[loose])?;
        let end = self.stretch(a, b, Forwards)?;
        self.chains.reverse(a, end);
        match end == loose.1 {
            true => self.apply(&[(a, b), loose]),
            false => self.apply(&[(a, b), (NOBODY, end), (loose.0, NOBODY), (loose.1, NOBODY)]),
        }
        Some(())
    }

    fn reverse_chain(&mut self, robot: Robot) -> Option<()> {
        let first = self.stretch(robot, NOBODY, Backwards)?;
        let last = self.stretch(robot, NOBODY, Forwards)?;
        self.chains.reverse(first, last);
        Some(())
    }

    /// The far end of the stretch from `start` to just short of `stop`, or to the end of the chain.
    /// `None` if that stretch is too long, or lacks a link that turning it around would need.
    fn stretch(&self, start: Robot, stop: Robot, direction: Direction) -> Option<Robot> {
        let mut robot = start;
        for _ in 0..self.reach {
            let (previous, next) = (self.chains.previous(robot), self.chains.next(robot));
            let (further, turned) = match direction {
                Forwards => (next, (next, robot)),
                Backwards => (previous, (robot, previous)),
            };
            if further == stop || further == NOBODY {
                return Some(robot);
            }
            robot = self.is_possible(turned).then_some(further)?;
        }
        None
    }

    fn maybe_forget_times(&mut self, robots: [Robot; 2]) {
        for robot in robots.into_iter().filter(|_| self.random.one_in(2)) {
            self.chains.forget_time(robot);
        }
    }

    fn is_possible(&self, (robot, next): (Robot, Robot)) -> bool {
        robot == NOBODY || next == NOBODY || self.costs.is_successor(robot, next)
    }

    /// Passes if a link exists for each of `joins`, and now and then if one is missing.
    fn allows(&mut self, joins: &[(Robot, Robot)]) -> Option<()> {
        let mut missing = joins.iter().filter(|&&join| !self.is_possible(join));
        match (missing.next(), missing.next()) {
            (None, _) => Some(()),
            (_, None) => self.random.one_in(CUT_ODDS).then_some(()),
            _ => None,
        }
    }

    /// Makes each join, or cuts the chain there if no link allows it.
    fn apply(&mut self, joins: &[(Robot, Robot)]) {
        for &(robot, next) in joins {
            if self.is_possible((robot, next)) {
                self.chains.join(robot, next);
            } else {
                self.chains.join(robot, NOBODY);
                self.chains.join(NOBODY, next);
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Forwards,
    Backwards,
}
