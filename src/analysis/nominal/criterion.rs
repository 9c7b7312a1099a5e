//! The `nominal` guarantee for a search: many leader sets, tested with one eigendecomposition.

use std::iter::zip;
use std::rc::Rc;

use super::NotComputed;
use super::counter::{StepCounter, Stopped};
use super::field::Field;
use super::modes::{Modes, Robots};
use super::rank::ControllableSubspace;
use super::system::System;
use crate::analysis::Criterion;
use crate::network::{Network, RobotIndex};

/// Up to this many states the rank is cheap, so it is kept up to date and guides the search. Above,
/// the margin guides it, the rank is computed only for sets that have a margin, and a test can be
/// stopped half way.
const SMALL_STATES: usize = 100;

/// A robot scores a point for each of these that its share of a mode exceeds. The last is ample to
/// lift the mode over the threshold. They are far apart, so that rounding does not break a tie.
const SHARE_STEPS: [f64; 4] = [1e-17, 1e-14, 1e-11, 1e-8];

/// A robot with a smaller share of the weak modes is not named as out of reach.
const NOTABLE_SHARE: f64 = 5e-7;

/// What has been computed for the present leaders.
#[derive(Default)]
struct Cache {
    holds: Option<bool>,
    /// By robot.
    appeals: Option<Vec<usize>>,
    /// All weak modes, and by robot its summed share of them.
    weakness: Option<(Vec<usize>, Vec<f64>)>,
}

pub(in crate::analysis) struct Nominal<'a> {
    system: System<'a>,
    steps: Rc<StepCounter<'a>>,
    subspace: ControllableSubspace<'a>,
    /// `None` if the decomposition was stopped.
    modes: Option<Modes<'a>>,
    goal_rank: usize,
    leaders: Vec<RobotIndex>,
    cache: Cache,
    /// The sets that passed both tests, in a large system. They still hold after a stop.
    proven: Vec<Robots>,
}

impl<'a> Nominal<'a> {
    pub fn new(network: &'a Network, stops: impl Fn() -> bool + 'a) -> Result<Self, NotComputed> {
        let system = System::new(network)?;
        let steps = Rc::new(match system.size() {
            ..=SMALL_STATES => StepCounter::default(),
            _ => StepCounter::until(stops),
        });
        Ok(Self {
            system,
            modes: match Modes::new(system, Rc::clone(&steps)) {
                Err(_) if steps.was_stopped() => None,
                modes => Some(modes?),
            },
            subspace: ControllableSubspace::new(system, Field::FIRST, Rc::clone(&steps)),
            steps,
            goal_rank: system.size(),
            leaders: Vec::new(),
            cache: Cache::default(),
            proven: Vec::new(),
        })
    }

    fn is_small(&self) -> bool {
        self.system.size() <= SMALL_STATES
    }

    fn is_guided_by_rank(&self) -> bool {
        self.is_small() && self.subspace.dimension() < self.goal_rank
    }

    fn test(&mut self) -> Result<bool, Stopped> {
        let leaders = self.system.leader_set(&self.leaders);
        if self.proven.iter().any(|set| set.is_subset(&leaders)) {
            return Ok(true);
        }
        let modes = self.modes.as_mut().ok_or(Stopped)?;
        let holds = modes.weak(&leaders, 1)?.is_empty()
            && self.subspace.reaches(self.goal_rank, &self.leaders)?;
        if holds && !self.is_small() {
            self.proven.push(leaders);
        }
        Ok(holds)
    }

    /// A greedy cover. The best robots fix one weak mode, and then as many as they can of the modes
    /// that the bounds do not clear.
    fn appeals(&mut self) -> Result<Vec<usize>, Stopped> {
        let leaders = self.system.leader_set(&self.leaders);
        let modes = self.modes.as_mut().ok_or(Stopped)?;
        let Some(&weak) = modes.weak(&leaders, 1)?.first() else {
            let robots = self.system.network.indices();
            return robots.map(|it| Ok(self.raises_rank(it)?.into())).collect();
        };
        let points = |share: f64| SHARE_STEPS.iter().filter(|&&step| share > step).count();
        let others = modes.not_cleared(&leaders, modes.threshold)?;
        let outweighs_others = 1 + SHARE_STEPS.len() * others.len();
        let shares = modes.weak_shares(weak, &leaders)?.into_iter();
        let mut appeals = Vec::from_iter(shares.map(|share| outweighs_others * points(share)));
        for shares in others.iter().filter_map(|it| modes.vector_shares(it.index)) {
            self.steps.add(self.system.size())?;
            zip(&mut appeals, shares).for_each(|(appeal, share)| *appeal += points(share));
        }
        Ok(appeals)
    }

    fn weakness(&mut self) -> Result<&(Vec<usize>, Vec<f64>), Stopped> {
        if self.cache.weakness.is_none() {
            let leaders = self.system.leader_set(&self.leaders);
            let modes = self.modes.as_mut().ok_or(Stopped)?;
            let (weak, mut sums) = (modes.weak(&leaders, usize::MAX)?, vec![0.0; leaders.len()]);
            for &mode in &weak {
                let shares = modes.weak_shares(mode, &leaders)?;
                zip(&mut sums, shares).for_each(|(sum, share)| *sum += share);
            }
            self.cache.weakness = Some((weak, sums));
        }
        self.cache.weakness.as_ref().ok_or(Stopped)
    }

    fn raises_rank(&mut self, robot: RobotIndex) -> Result<bool, Stopped> {
        self.subspace.extend(&self.leaders)?;
        Ok(!self.subspace.contains(robot)?)
    }
}

impl Criterion for Nominal<'_> {
    fn add(&mut self, robot: RobotIndex) {
        self.leaders.push(robot);
        self.cache = Cache::default();
        if self.is_small() {
            let extended = self.subspace.extend(&self.leaders);
            extended.expect("a small system is never stopped");
        }
    }

    fn undo(&mut self) {
        self.leaders.pop();
        self.cache = Cache::default();
        self.subspace.truncate(self.leaders.len());
    }

    fn depth(&self) -> usize {
        self.leaders.len()
    }

    fn holds(&mut self) -> bool {
        if self.cache.holds.is_none() && !self.is_guided_by_rank() {
            self.cache.holds = self.test().ok();
        }
        self.cache.holds == Some(true)
    }

    fn progress(&self) -> usize {
        match self.is_small() {
            true => self.subspace.dimension(),
            false => 0,
        }
    }

    fn is_wanted(&mut self, robot: RobotIndex) -> bool {
        if self.is_guided_by_rank() {
            self.raises_rank(robot).unwrap_or(true)
        } else {
            // A small share of a weak mode does not prove that a robot is of no use.
            !self.leaders.contains(&robot) && !self.holds()
        }
    }

    fn settle(&mut self) {
        let weak = self.weakness().map(|(weak, _)| weak.clone());
        let extended = self.subspace.extend(&self.leaders);
        if let (Ok(weak), Ok(()), Some(modes)) = (weak, extended, &mut self.modes) {
            weak.into_iter().for_each(|mode| modes.give_up(mode));
            self.goal_rank = self.subspace.dimension();
            self.cache = Cache::default();
        }
    }

    fn work(&self) -> u64 {
        self.steps.total()
    }

    fn was_stopped(&self) -> bool {
        self.steps.was_stopped()
    }

    fn fewest_conceivable(&self, should_stop: &dyn Fn() -> bool) -> usize {
        let (modes, steps) = (self.modes.as_ref(), StepCounter::until(should_stop));
        modes.map_or(0, |modes| modes.fewest_leaders(&steps))
    }

    fn appeal(&mut self, robot: RobotIndex) -> usize {
        if self.is_guided_by_rank() {
            return self.progress_with(robot);
        }
        if self.cache.appeals.is_none() {
            self.cache.appeals = self.appeals().ok();
        }
        let appeals = self.cache.appeals.as_ref();
        appeals.map_or(0, |appeals| appeals[robot.get()])
    }

    fn rates_all_at_once(&self) -> bool {
        !self.is_guided_by_rank()
    }

    fn is_out_of_reach(&mut self, robot: RobotIndex) -> bool {
        let share = self.weakness().map_or(0.0, |(_, sums)| sums[robot.get()]);
        share > NOTABLE_SHARE || self.raises_rank(robot).unwrap_or(false)
    }
}
