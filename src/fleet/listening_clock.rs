//! The time that counts towards a timeout.

use std::time::Duration;

/// A longer gap between two readings is a stall: this process was not running.
pub(super) const MAX_GAP: Duration = Duration::from_millis(250);
/// A longer step of the robots' clock is a jump.
const MAX_STEP: Duration = Duration::from_secs(1);
/// For this long after a jump, a step back or a stall, the robots' clock may count no faster than
/// real time. Otherwise its catching up would time out robots that are alive.
const DISTRUST: Duration = Duration::from_secs(1);

/// A reading of both clocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Now {
    /// Real time, which never goes back. Jobs are scheduled by it.
    pub steady: Duration,
    /// The time that the robots live in, which a simulator may pause or reset. Timeouts are
    /// measured by it. `None` under `use_sim_time` until `/clock` is heard.
    pub robots: Option<Duration>,
}

impl Now {
    /// Both clocks at the same reading, as with real robots.
    pub fn at(time: Duration) -> Self {
        Self {
            steady: time,
            robots: Some(time),
        }
    }
}

/// Adds up the robots' time during which this process was able to hear them.
///
/// It keeps step with the robots' clock while that runs smoothly, at any speed, and stops when it pauses.
/// While that clock jumps or steps back, real time counts in its place. A stall of this process
/// counts as a quarter of a second at most, so call [`advance`](Self::advance) more often than that.
#[derive(Debug, Clone, Copy, Default)]
pub struct ListeningClock {
    last: Option<Now>,
    elapsed: Duration,
    /// Real time since the robots' clock last changed, without stalls.
    unchanged_for: Duration,
    distrusted_until: Duration,
}

impl ListeningClock {
    /// Takes a reading, and returns the time that has counted so far. That never goes back.
    pub fn advance(&mut self, now: Now) -> Duration {
        let last = self.last.replace(now).unwrap_or(now);
        let gap = now.steady.saturating_sub(last.steady);
        self.unchanged_for += gap.min(MAX_GAP);
        if gap > MAX_GAP {
            self.distrusted_until = now.steady + DISTRUST;
        }
        if now.robots == last.robots {
            return self.elapsed;
        }
        let real_step = std::mem::take(&mut self.unchanged_for).min(MAX_STEP);
        if let (Some(before), Some(after)) = (last.robots, now.robots) {
            self.elapsed += match after.checked_sub(before).filter(|&step| step <= MAX_STEP) {
                Some(step) if now.steady >= self.distrusted_until => step,
                Some(step) => step.min(real_step),
                None => {
                    self.distrusted_until = now.steady + DISTRUST;
                    real_step
                }
            };
        }
        self.elapsed
    }
}
