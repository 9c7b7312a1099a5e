//! Which modes a leader set leaves weak, by the cheapest means that settles each: an earlier
//! witness, the bounds from the eigenvectors, or a measurement.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use nalgebra::Complex;

use super::NotComputed;
use super::band::{Band, Excitation};
use super::meter::{Meter, Stopped};
use super::modal::{Bounds, cluster, measure_symmetric};
use super::spectrum::Spectrum;
use super::system::System;
use crate::analysis::margin_threshold;

/// Eigenvalues this close give the same margin, to well within its threshold.
const SAME_POINT: f64 = 1e-13;

/// The most multiplications for the modes that have no lower bound. It comes to half a minute.
const MAX_BAND_COST: u64 = 16_000_000_000;

/// A point at which the margin is measured.
struct Mode {
    point: Complex<f64>,
    /// The eigenvalue at that point. The centre of a cluster has none.
    eigenvalue: Option<usize>,
    /// The mode is known to have this many independent directions, and needs as many inputs.
    directions: usize,
    /// Leaders that are known to give it a margin. So does every set that contains them.
    witness: Option<FixedBitSet>,
}

/// A mode that the bounds alone do not clear.
pub(super) struct Suspect {
    pub mode: usize,
    pub lower: f64,
    upper: f64,
}

/// The modes of a system, and what has been learnt about them.
pub(super) struct Modes<'a> {
    system: System<'a>,
    /// A mode is weak if its margin is not above this.
    threshold: f64,
    spectrum: Spectrum,
    bounds: Bounds,
    band: Band,
    modes: Vec<Mode>,
    /// A search tries many similar sets in a row, and they tend to fail at the same mode.
    latest_weak: Option<usize>,
}

impl<'a> Modes<'a> {
    pub fn new(system: System<'a>, meter: &mut Meter) -> Result<Self, NotComputed> {
        let matrix = Arc::new(system.scaled_transpose());
        let shared = Arc::clone(&matrix);
        let spectrum = meter.wait_for(move || Spectrum::new(shared.as_ref().clone()))?;
        let spectrum = spectrum.ok_or(NotComputed::NoConvergence)?;
        let modes = Self {
            system,
            threshold: margin_threshold(system.network),
            latest_weak: None,
            bounds: Bounds::new(&spectrum),
            band: Band::new(system, &matrix, spectrum.norm),
            modes: distinct_modes(&spectrum),
            spectrum,
        };
        let unbounded = (0..modes.modes.len()).filter(|&mode| modes.vector(mode).is_none());
        let cost = unbounded.count() as u64 * modes.band.cost();
        if cost > MAX_BAND_COST && !modes.spectrum.is_symmetric {
            return Err(NotComputed::IllConditioned);
        }
        Ok(modes)
    }

    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    pub fn is_weak(
        &mut self,
        suspect: &Suspect,
        leaders: &FixedBitSet,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        if suspect.upper <= self.threshold {
            return Ok(true);
        }
        let (margin, used) = self.bound(suspect.mode, leaders, self.threshold, meter)?;
        if margin > self.threshold {
            self.modes[suspect.mode].witness = Some(used);
        } else {
            self.latest_weak = Some(suspect.mode);
        }
        Ok(margin <= self.threshold)
    }

    /// From now on the mode never counts as weak.
    pub fn give_up(&mut self, mode: usize) {
        self.modes[mode].witness = Some(FixedBitSet::new());
    }

    /// By robot: its share of the mode's eigenvector, if there is only one.
    pub fn vector_shares(&self, mode: usize) -> Option<impl Iterator<Item = f64>> {
        let (eigenvalue, robots) = (self.vector(mode)?, 0..self.system.network.robot_count());
        Some(robots.map(move |robot| {
            self.spectrum
                .share(eigenvalue, self.system.states_of(robot))
        }))
    }

    /// By robot: its share of the direction of a weak mode that `leaders` steer least.
    pub fn weak_shares(
        &self,
        mode: usize,
        leaders: &FixedBitSet,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, Stopped> {
        if let Some(shares) = self.vector_shares(mode) {
            return Ok(shares.collect());
        }
        let shares = self.measure(mode, leaders, self.threshold, meter)?.shares;
        let robots = shares.chunks(self.system.dimension);
        Ok(robots.map(|states| states.iter().sum()).collect())
    }

    /// With fewer inputs than a mode has directions, some mix of them escapes every leader.
    pub fn fewest_leaders(&self, meter: &mut Meter) -> usize {
        let directions = self.modes.iter().enumerate().map_while(|(at, mode)| {
            match self.spectrum.is_symmetric || self.vector(at).is_some() {
                true => Some(mode.directions),
                false => self.band.directions(mode.point, meter).ok(),
            }
        });
        directions
            .max()
            .unwrap_or(0)
            .div_ceil(self.system.dimension)
    }

    fn vector(&self, mode: usize) -> Option<usize> {
        let eigenvalue = self.modes[mode].eigenvalue;
        eigenvalue.filter(|&at| self.bounds.is_isolated(at))
    }

    fn inputs(&self, leaders: &FixedBitSet) -> Vec<usize> {
        let states = leaders
            .ones()
            .flat_map(|robot| self.system.states_of(robot));
        states.collect()
    }

    /// The modes that are not known to have a margin above `enough`, the likeliest to be weak first.
    pub fn suspects(
        &self,
        leaders: &FixedBitSet,
        enough: f64,
        meter: &mut Meter,
    ) -> Result<Vec<Suspect>, Stopped> {
        let (inputs, size) = (self.inputs(leaders), self.system.size());
        meter.charge(200 + size * (10 + inputs.len() + size / 8))?;
        let bounds = self.bounds.evaluate(&self.spectrum, &inputs);
        let mut suspects = Vec::new();
        for (mode, known) in self.modes.iter().enumerate() {
            let (lower, upper) = match known.eigenvalue {
                _ if inputs.len() < known.directions => (0.0, 0.0),
                eigenvalue => eigenvalue.map_or((0.0, 1.0), |at| bounds[at]),
            };
            let is_cleared = known
                .witness
                .as_ref()
                .is_some_and(|it| it.is_subset(leaders));
            if lower <= enough && !is_cleared {
                suspects.push(Suspect { mode, lower, upper });
            }
        }
        suspects.sort_by(|a, b| a.upper.total_cmp(&b.upper));
        suspects.sort_by_key(|it| it.upper > self.threshold && Some(it.mode) != self.latest_weak);
        Ok(suspects)
    }

    /// The margin of a mode, or a lower bound above `enough`, with the leaders that give it. A few
    /// leaders usually suffice. They are quicker to test, and make a witness that lasts longer.
    pub fn bound(
        &self,
        mode: usize,
        leaders: &FixedBitSet,
        enough: f64,
        meter: &mut Meter,
    ) -> Result<(f64, FixedBitSet), Stopped> {
        if let Some(few) = self.most_involved(mode, leaders) {
            let margin = self.measure(mode, &few, enough, meter)?.margin;
            if margin > enough {
                return Ok((margin, few));
            }
        }
        Ok((
            self.measure(mode, leaders, enough, meter)?.margin,
            leaders.clone(),
        ))
    }

    /// The leaders with the largest shares of a mode, unless they are most of the leaders.
    fn most_involved(&self, mode: usize, leaders: &FixedBitSet) -> Option<FixedBitSet> {
        const SPARE_LEADERS: usize = 4;
        let near = cluster(&self.spectrum, self.modes[mode].point);
        let count = 2 * near.len() + SPARE_LEADERS;
        if near.is_empty() || 2 * count > leaders.count_ones(..) {
            return None;
        }
        let share = |robot| {
            let on_robot = |&at| self.spectrum.share(at, self.system.states_of(robot));
            (near.iter().map(on_robot).sum::<f64>(), robot)
        };
        let mut ranked: Vec<_> = leaders.ones().map(share).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        Some(ranked[..count].iter().map(|&(_, robot)| robot).collect())
    }

    fn measure(
        &self,
        mode: usize,
        leaders: &FixedBitSet,
        enough: f64,
        meter: &mut Meter,
    ) -> Result<Excitation, Stopped> {
        let (point, inputs) = (self.modes[mode].point, self.inputs(leaders));
        if self.spectrum.is_symmetric
            && let Some(found) =
                measure_symmetric(&self.spectrum, point.re, &inputs, enough, meter)?
        {
            return Ok(found);
        }
        self.band.measure(point, &inputs, meter)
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
            // Only in a symmetric matrix does each repetition have an eigenvector of its own.
            Some(mode) => mode.directions += usize::from(spectrum.is_symmetric),
            None => modes.push(Mode {
                point,
                eigenvalue,
                directions: 1,
                witness: None,
            }),
        }
    }
    modes
}
