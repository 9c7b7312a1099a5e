//! Finds the weak modes of a leader set: those whose margin is not above the threshold.
//!
//! Each mode is decided by the cheapest test that can: a subset of the leaders that passed before,
//! the bounds from the eigenvectors, or a factorization.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use nalgebra::Complex;

use super::band::{Band, Excitation};
use super::bounds::{Bounds, cluster, measure_symmetric};
use super::counter::{StepCounter, Stopped};
use super::spectrum::Spectrum;
use super::system::System;
use super::{NotComputed, margin_threshold};

/// Eigenvalues this close give the same margin, to well within its threshold.
const SAME_POINT: f64 = 1e-13;

/// The most multiplications for the modes that have no lower bound. It comes to half a minute.
const MAX_BAND_COST: u64 = 16_000_000_000;

/// Some robots, by index.
pub(super) type Robots = FixedBitSet;

/// A point of the complex plane at which the margin is measured.
struct Mode {
    point: Complex<f64>,
    /// The eigenvalue at that point. The centre of a cluster has none.
    eigenvalue: Option<usize>,
    /// The mode is known to have this many independent eigenvectors, and needs as many inputs.
    multiplicity: usize,
    /// Leaders that are known to give it a margin. So does every set that contains them.
    passed_with: Option<Robots>,
}

/// A mode, with bounds on its margin.
pub(super) struct Bounded {
    pub index: usize,
    pub lower: f64,
    upper: f64,
}

/// The modes of a system, and what has been learnt about them.
pub(super) struct Modes<'a> {
    pub threshold: f64,
    system: System<'a>,
    steps: Rc<StepCounter<'a>>,
    spectrum: Spectrum,
    bounds: Bounds,
    band: Band,
    modes: Vec<Mode>,
    /// A search tries many similar sets in a row, and they tend to fail at the same mode.
    latest_weak: Option<usize>,
}

impl<'a> Modes<'a> {
    pub fn new(system: System<'a>, steps: Rc<StepCounter<'a>>) -> Result<Self, NotComputed> {
        let matrix = system.scaled_transpose();
        let (spectrum, matrix) = steps.wait_for(|| (Spectrum::new(matrix.clone()), matrix))?;
        let spectrum = spectrum.ok_or(NotComputed::NoConvergence)?;
        let modes = Self {
            threshold: margin_threshold(system.network),
            system,
            steps,
            latest_weak: None,
            bounds: Bounds::new(&spectrum),
            band: Band::new(system, &matrix, spectrum.norm),
            modes: distinct_modes(&spectrum),
            spectrum,
        };
        let unbounded = (0..modes.modes.len()).filter(|&mode| modes.isolated(mode).is_none());
        let cost = unbounded.count() as u64 * modes.band.cost();
        if cost > MAX_BAND_COST && !modes.spectrum.is_symmetric {
            return Err(NotComputed::IllConditioned);
        }
        Ok(modes)
    }

    /// Up to `limit` of the weak modes.
    pub fn weak(&mut self, leaders: &Robots, limit: usize) -> Result<Vec<usize>, Stopped> {
        let mut weak = Vec::new();
        for Bounded { index, upper, .. } in self.not_cleared(leaders, self.threshold)? {
            if weak.len() == limit {
                break;
            }
            if upper > self.threshold {
                let (margin, used) = self.margin(index, leaders, self.threshold)?;
                if margin > self.threshold {
                    self.modes[index].passed_with = Some(used);
                    continue;
                }
                self.latest_weak = Some(index);
            }
            weak.push(index);
        }
        Ok(weak)
    }

    /// The modes that are not known to have a margin above `enough`, the likeliest to be weak first.
    pub fn not_cleared(&self, leaders: &Robots, enough: f64) -> Result<Vec<Bounded>, Stopped> {
        let (inputs, size) = (self.inputs(leaders), self.system.size());
        let steps = 200 + size * (10 + inputs.len() + size / 8);
        self.steps.add(steps)?;
        let bounds = self.bounds.evaluate(&self.spectrum, &inputs);
        let mut rest = Vec::new();
        for (index, mode) in self.modes.iter().enumerate() {
            let (lower, upper) = match mode.eigenvalue {
                _ if inputs.len() < mode.multiplicity => (0.0, 0.0),
                eigenvalue => eigenvalue.map_or((0.0, 1.0), |at| bounds[at]),
            };
            if lower <= enough && !mode.passed_with.iter().any(|it| it.is_subset(leaders)) {
                rest.push(Bounded {
                    index,
                    lower,
                    upper,
                });
            }
        }
        rest.sort_by(|a, b| a.upper.total_cmp(&b.upper));
        rest.sort_by_key(|it| it.upper > self.threshold && Some(it.index) != self.latest_weak);
        Ok(rest)
    }

    /// The margin of a mode, or a lower bound above `enough`, with the leaders that give it. A few
    /// leaders usually suffice. They are quicker to test, and more later sets contain them.
    pub fn margin(&self, mode: usize, all: &Robots, enough: f64) -> Result<(f64, Robots), Stopped> {
        if let Some(few) = self.most_involved(mode, all) {
            let margin = self.measure(mode, &few, enough)?.margin;
            if margin > enough {
                return Ok((margin, few));
            }
        }
        Ok((self.measure(mode, all, enough)?.margin, all.clone()))
    }

    /// From now on the mode never counts as weak.
    pub fn give_up(&mut self, mode: usize) {
        self.modes[mode].passed_with = Some(Robots::new());
    }

    /// By robot: its share of the mode's eigenvector, if there is only one.
    pub fn vector_shares(&self, mode: usize) -> Option<impl Iterator<Item = f64>> {
        let (eigenvalue, robots) = (self.isolated(mode)?, 0..self.system.network.robot_count());
        Some(robots.map(move |robot| self.share(eigenvalue, robot)))
    }

    /// By robot: its share of the direction of a weak mode that `leaders` steer least.
    pub fn weak_shares(&self, mode: usize, leaders: &Robots) -> Result<Vec<f64>, Stopped> {
        if let Some(shares) = self.vector_shares(mode) {
            return Ok(shares.collect());
        }
        let shares = self.measure(mode, leaders, self.threshold)?.shares;
        let robots = shares.chunks(self.system.dimension);
        Ok(robots.map(|states| states.iter().sum()).collect())
    }

    /// A lower bound on the leaders. With fewer inputs than a mode has independent eigenvectors,
    /// some combination of those is zero on every input, and so cannot be steered.
    pub fn fewest_leaders(&self, steps: &StepCounter) -> usize {
        let multiplicities = self.modes.iter().enumerate().map_while(|(at, mode)| {
            match self.spectrum.is_symmetric || self.isolated(at).is_some() {
                true => Some(mode.multiplicity),
                false => self.band.multiplicity(mode.point, steps).ok(),
            }
        });
        let inputs = multiplicities.max().unwrap_or(0);
        inputs.div_ceil(self.system.dimension)
    }

    /// The mode's eigenvalue, if it is simple and far from the others.
    fn isolated(&self, mode: usize) -> Option<usize> {
        let eigenvalue = self.modes[mode].eigenvalue;
        eigenvalue.filter(|&at| self.bounds.is_isolated(at))
    }

    fn share(&self, eigenvalue: usize, robot: usize) -> f64 {
        let states = self.system.states_of(robot);
        self.spectrum.share(eigenvalue, states)
    }

    fn inputs(&self, leaders: &Robots) -> Vec<usize> {
        Vec::from_iter(leaders.ones().flat_map(|it| self.system.states_of(it)))
    }

    /// The leaders with the largest shares of a mode, unless they are most of the leaders.
    fn most_involved(&self, mode: usize, leaders: &Robots) -> Option<Robots> {
        const SPARE_LEADERS: usize = 4;
        let near = cluster(&self.spectrum, self.modes[mode].point);
        let count = 2 * near.len() + SPARE_LEADERS;
        if near.is_empty() || 2 * count > leaders.count_ones(..) {
            return None;
        }
        let share = |robot| near.iter().map(|&at| self.share(at, robot)).sum::<f64>();
        let mut ranked = Vec::from_iter(leaders.ones().map(|robot| (share(robot), robot)));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        Some(ranked[..count].iter().map(|&(_, robot)| robot).collect())
    }

    fn measure(&self, mode: usize, leaders: &Robots, enough: f64) -> Result<Excitation, Stopped> {
        let (point, inputs, steps) = (self.modes[mode].point, self.inputs(leaders), &self.steps);
        if self.spectrum.is_symmetric
            && let Some(it) = measure_symmetric(&self.spectrum, point.re, &inputs, enough, steps)?
        {
            Ok(it)
        } else if point.im == 0.0 {
            self.band.measure(point.re, &inputs, steps)
        } else {
            self.band.measure(point, &inputs, steps)
        }
    }
}

/// One mode for each distinct eigenvalue and centre of a cluster, and for each conjugate pair.
fn distinct_modes(spectrum: &Spectrum) -> Vec<Mode> {
    let values = spectrum.values.iter().enumerate();
    let values = values.map(|(at, value)| (Some(at), value));
    let mut modes: Vec<Mode> = Vec::new();
    for (eigenvalue, value) in values.chain(spectrum.centres.iter().map(|centre| (None, centre))) {
        let is_real = value.im.abs() < SAME_POINT;
        let point = Complex::new(value.re, if is_real { 0.0 } else { value.im.abs() });
        let is_same = |mode: &&mut Mode| (mode.point - point).norm_sqr() <= SAME_POINT.powi(2);
        match modes.iter_mut().find(is_same) {
            // Only in a symmetric matrix is each repetition sure to have its own eigenvector.
            Some(mode) => mode.multiplicity += usize::from(spectrum.is_symmetric),
            None => modes.push(Mode {
                point,
                eigenvalue,
                multiplicity: 1,
                passed_with: None,
            }),
        }
    }
    modes
}
