//! How far the system is from losing a mode: the Popov-Belevitch-Hautus test, with numbers.

use std::rc::Rc;

use super::counter::StepCounter;
use super::modes::Modes;
use super::system::System;
use super::{MARGIN_THRESHOLD, NotComputed};
use crate::network::{Network, RobotIndex};

/// With every robot leading the margin is one, and `nominal` holds whatever was dropped.
const MAX_THRESHOLD: f64 = 0.999;

/// A margin this small is rounding noise, so there is no point in looking for a smaller one.
const NOISE: f64 = 1e-13;

/// To bound the time, a lower bound is accepted for any mode whose margin is above a cut-off. The
/// cut-off starts at one, and falls tenfold after each run of this many steps.
const STEPS_PER_DECADE: u64 = 50_000_000;

/// The least, over the eigenvalues s of the system matrix M, of the smallest singular value of
/// `[(M - s I) / |M|, B]`. It lies between zero and one, and does not depend on the unit of time.
///
/// Where the exact figure would take more than a second or two, a lower bound stands in for it. It
/// is always on the same side of the threshold.
pub(in crate::analysis) fn margin(
    network: &Network,
    leaders: &[RobotIndex],
) -> Result<f64, NotComputed> {
    let system = System::new(network)?;
    let leaders = system.leader_set(leaders);
    if leaders.is_full() {
        return Ok(1.0);
    }
    let steps = Rc::new(StepCounter::default());
    let modes = Modes::new(system, Rc::clone(&steps))?;
    let mut least: f64 = 1.0;
    for mode in modes.not_cleared(&leaders, least)? {
        let cut_off = 0.1f64.powi((steps.total() / STEPS_PER_DECADE) as i32);
        if least <= NOISE || least.max(cut_off) <= modes.threshold {
            break;
        }
        let enough = least.min(cut_off.max(modes.threshold));
        least = least.min(match mode.lower > enough {
            true => mode.lower,
            false => modes.margin(mode.index, &leaders, enough)?.0,
        });
    }
    Ok(least)
}

/// A margin up to this could come from rounding, or from what was dropped from the weights.
///
/// What was dropped moves both the system matrix and the eigenvalues at which the margin is
/// measured, so it counts twice.
pub(in crate::analysis) fn margin_threshold(network: &Network) -> f64 {
    let dropped = dropped_norm(network);
    if dropped == 0.0 {
        return MARGIN_THRESHOLD;
    }
    (MARGIN_THRESHOLD + 2.0 * dropped / largest_entry(network)).min(MAX_THRESHOLD)
}

/// An upper bound on the spectral norm of all that was dropped from the system matrix. This is
/// Schur's bound: the geometric mean of the largest row sum and the largest column sum.
fn dropped_norm(network: &Network) -> f64 {
    let mut columns = vec![0.0; network.robot_count()];
    let mut largest_row: f64 = 0.0;
    for listener in network.indices() {
        // A weight appears in its listener's rows twice: in the speaker's columns, and in its own.
        let mut own = 0.0;
        for (speaker, gain) in network.reported_by(listener) {
            columns[speaker.get()] += gain.dropped_norm();
            own += gain.dropped_norm();
        }
        columns[listener.get()] += own;
        largest_row = largest_row.max(2.0 * own);
    }
    largest_row.sqrt() * columns.into_iter().fold(0.0, f64::max).sqrt()
}

/// The largest entry of any weight or of the dynamics: a lower bound on the system matrix's norm.
fn largest_entry(network: &Network) -> f64 {
    let model = network.model();
    let weights = network.links().flat_map(|link| link.gain.matrix(model));
    let entries = weights.chain(model.dynamics().iter().copied());
    entries.map(f64::abs).fold(0.0, f64::max)
}
