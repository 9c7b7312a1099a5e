//! The `nominal` guarantee for a search, on one decomposition.

use fixedbitset::FixedBitSet;

use super::NotComputed;
use super::field::Field;
use super::meter::{Meter, Stopped};
use super::modes::Modes;
use super::rank::ControllableSubspace;
use super::system::System;
use crate::analysis::Criterion;
use crate::network::{Network, RobotIndex};

/// Up to this many states the rank is cheap, so it is kept up to date and guides the search. Above,
/// the margin guides it, the rank is computed only for sets that have a margin, and a test can be
/// stopped half way.
const SMALL_STATES: usize = 100;

/// A robot scores a point for each of these that its share of a mode exceeds. The last is ample to
/// lift the mode over the threshold. Steps this coarse leave a tie a tie, despite rounding.
const SHARE_STEPS: [f64; 4] = [1e-17, 1e-14, 1e-11, 1e-8];

/// A robot with a smaller share of the weak modes is not named as out of reach.
const NOTABLE_SHARE: f64 = 5e-7;

/// What has been computed for the present leaders.
#[derive(Default)]
struct Known {
    holds: Option<bool>,
    /// By robot.
    appeals: Option<Vec<usize>>,
    /// All weak modes, and by robot its summed share of them.
    weakness: Option<(Vec<usize>, Vec<f64>)>,
}

pub(in crate::analysis) struct Nominal<'a> {
    system: System<'a>,
    meter: Meter<'a>,
    subspace: ControllableSubspace<'a>,
    /// `None` if the decomposition was stopped.
    modes: Option<Modes<'a>>,
    goal_rank: usize,
    leaders: Vec<RobotIndex>,
    known: Known,
    /// The sets that passed both tests, in a large system. They still hold after a stop.
    proven: Vec<FixedBitSet>,
}

impl<'a> Nominal<'a> {
    pub fn new(
        network: &'a Network,
        should_stop: impl Fn() -> bool + 'a,
    ) -> Result<Self, NotComputed> {
        let system = System::new(network)?;
        let mut meter = match system.size() {
            ..=SMALL_STATES => Meter::default(),
            _ => Meter::until(should_stop),
        };
        let modes = match Modes::new(system, &mut meter) {
            Err(_) if meter.was_stopped() => None,
            modes => Some(modes?),
        };
        Ok(Self {
            system,
            meter,
            subspace: ControllableSubspace::new(system, Field::FIRST),
            modes,
            goal_rank: system.size(),
            leaders: Vec::new(),
            known: Known::default(),
            proven: Vec::new(),
        })
    }

    fn is_small(&self) -> bool {
        self.system.size() <= SMALL_STATES
    }

    fn is_guided_by_rank(&self) -> bool {
        self.is_small() && self.subspace.dimension() < self.goal_rank
    }

    fn leader_set(&self) -> FixedBitSet {
        self.system.leader_set(&self.leaders)
    }

    fn test(&mut self) -> Result<bool, Stopped> {
        let leaders = self.leader_set();
        if self.proven.iter().any(|set| set.is_subset(&leaders)) {
            return Ok(true);
        }
        let holds = self.weak_modes(1)?.is_empty()
            && (self.subspace).reaches(self.goal_rank, &self.leaders, &mut self.meter)?;
        if holds && !self.is_small() {
            self.proven.push(leaders);
        }
        Ok(holds)
    }

    /// At most `limit` of them.
    fn weak_modes(&mut self, limit: usize) -> Result<Vec<usize>, Stopped> {
        let (leaders, mut weak) = (self.leader_set(), Vec::new());
        let modes = self.modes.as_mut().ok_or(Stopped)?;
        for suspect in modes.suspects(&leaders, modes.threshold(), &mut self.meter)? {
            if weak.len() < limit && modes.is_weak(&suspect, &leaders, &mut self.meter)? {
                weak.push(suspect.mode);
            }
        }
        Ok(weak)
    }

    /// A greedy cover. The best robots fix one weak mode, and then as many doubtful ones as can be.
    fn appeals(&mut self) -> Result<Vec<usize>, Stopped> {
        let Some(&weak) = self.weak_modes(1)?.first() else {
            let robots = self.system.network.indices();
            return robots
                .map(|robot| Ok(self.raises_rank(robot)?.into()))
                .collect();
        };
        let (leaders, modes) = (self.leader_set(), self.modes.as_ref().ok_or(Stopped)?);
        let points = |share: f64| SHARE_STEPS.iter().filter(|&&step| share > step).count();
        let doubtful = modes.suspects(&leaders, modes.threshold(), &mut self.meter)?;
        let outweighs_all = 1 + SHARE_STEPS.len() * doubtful.len();
        let shares = modes
            .weak_shares(weak, &leaders, &mut self.meter)?
            .into_iter();
        let mut appeals: Vec<_> = shares.map(|share| outweighs_all * points(share)).collect();
        for shares in doubtful
            .iter()
            .filter_map(|it| modes.vector_shares(it.mode))
        {
            self.meter.charge(self.system.size())?;
            for (appeal, share) in appeals.iter_mut().zip(shares) {
                *appeal += points(share);
            }
        }
        Ok(appeals)
    }

    fn weakness(&mut self) -> Result<&(Vec<usize>, Vec<f64>), Stopped> {
        if self.known.weakness.is_none() {
            let (weak, leaders) = (self.weak_modes(usize::MAX)?, self.leader_set());
            let modes = self.modes.as_ref().ok_or(Stopped)?;
            let mut sums = vec![0.0; leaders.len()];
            for &mode in &weak {
                let shares = modes.weak_shares(mode, &leaders, &mut self.meter)?;
                sums.iter_mut()
                    .zip(shares)
                    .for_each(|(sum, share)| *sum += share);
            }
            self.known.weakness = Some((weak, sums));
        }
        self.known.weakness.as_ref().ok_or(Stopped)
    }

    fn raises_rank(&mut self, robot: RobotIndex) -> Result<bool, Stopped> {
        self.subspace.extend(&self.leaders, &mut self.meter)?;
        Ok(!self.subspace.contains(robot, &mut self.meter)?)
    }
}

impl Criterion for Nominal<'_> {
    fn add(&mut self, robot: RobotIndex) {
        self.leaders.push(robot);
        self.known = Known::default();
        if self.is_small() {
            let extended = self.subspace.extend(&self.leaders, &mut self.meter);
            extended.expect("the meter of a small system never stops");
        }
    }

    fn undo(&mut self) {
        self.leaders.pop();
        self.known = Known::default();
        self.subspace.truncate(self.leaders.len());
    }

    fn depth(&self) -> usize {
        self.leaders.len()
    }

    fn holds(&mut self) -> bool {
        if self.known.holds.is_none() && !self.is_guided_by_rank() {
            self.known.holds = self.test().ok();
        }
        self.known.holds == Some(true)
    }

    fn progress(&self) -> usize {
        if self.is_small() {
            self.subspace.dimension()
        } else {
            0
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
        let hopeless = self.weakness().map(|(weak, _)| weak.clone());
        let extended = self.subspace.extend(&self.leaders, &mut self.meter);
        if let (Ok(hopeless), Ok(()), Some(modes)) = (hopeless, extended, &mut self.modes) {
            hopeless.into_iter().for_each(|mode| modes.give_up(mode));
            self.goal_rank = self.subspace.dimension();
            self.known = Known::default();
        }
    }

    fn work(&self) -> u64 {
        self.meter.work()
    }

    fn was_stopped(&self) -> bool {
        self.meter.was_stopped()
    }

    fn fewest_conceivable(&self, should_stop: &dyn Fn() -> bool) -> usize {
        let (modes, meter) = (self.modes.as_ref(), &mut Meter::until(should_stop));
        modes.map_or(0, |modes| modes.fewest_leaders(meter))
    }

    fn appeal(&mut self, robot: RobotIndex) -> usize {
        if self.is_guided_by_rank() {
            return self.progress_with(robot);
        }
        if self.known.appeals.is_none() {
            self.known.appeals = self.appeals().ok();
        }
        let appeals = self.known.appeals.as_ref();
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
