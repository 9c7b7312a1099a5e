//! How far the system is from losing a mode: the Popov-Belevitch-Hautus test, with numbers.

use super::NotComputed;
use super::meter::Meter;
use super::modes::Modes;
use super::system::System;
use crate::network::{Network, RobotIndex};

/// A margin this small is rounding noise, so there is no point in looking for a smaller one.
const NOISE: f64 = 1e-13;

/// After each such amount of work, the margin is resolved only below a ten times smaller value.
const WORK_PER_DECADE: u64 = 50_000_000;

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
    let meter = &mut Meter::default();
    let modes = Modes::new(system, meter)?;
    let mut least: f64 = 1.0;
    for suspect in modes.suspects(&leaders, least, meter)? {
        let resolved = 0.1f64.powi((meter.work() / WORK_PER_DECADE) as i32);
        if least <= NOISE || least.max(resolved) <= modes.threshold() {
            break;
        }
        let enough = least.min(resolved.max(modes.threshold()));
        least = least.min(match suspect.lower {
            lower if lower > enough => lower,
            _ => modes.bound(suspect.mode, &leaders, enough, meter)?.0,
        });
    }
    Ok(least)
}
