//! Robots that move exactly as commanded, with no mass and no collisions.

use std::time::Duration;

use nalgebra::{Isometry2, Vector2};

use super::{Drive, Received, Twist};

/// A robot stops after this long without a command, as a real base would.
const COMMAND_TIMEOUT: Duration = Duration::from_millis(500);

/// A controller that has been silent for more steps than this is not keeping up.
const TOLERATED_LAG: u32 = 3;

/// One simulated robot.
#[derive(Clone, Debug)]
pub struct Body {
    /// In the world.
    pub pose: Isometry2<f64>,
    /// What it did in the last step, in its body frame.
    pub twist: Twist,
    /// A failed robot stands still, and should publish nothing.
    pub failed: bool,
    command: Option<Received<Twist>>,
}

/// A fleet in the plane, and its clock.
#[derive(Clone, Debug)]
pub struct Simulator {
    /// In the order of the places given to [`Simulator::new`].
    pub bodies: Vec<Body>,
    drive: Drive,
    step: Duration,
    time: Duration,
}

impl Simulator {
    /// One robot at each place, facing along x.
    pub fn new(places: &[Vector2<f64>], drive: Drive, step: Duration) -> Self {
        let bodies = places.iter().map(|&place| Body {
            pose: Isometry2::new(place, 0.0),
            twist: Twist::default(),
            failed: false,
            command: None,
        });
        Self {
            bodies: bodies.collect(),
            drive,
            step,
            time: Duration::ZERO,
        }
    }

    /// Simulated time since the start.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// Commands a body. A twist that is not finite is refused, and stops it.
    pub fn command(&mut self, body: usize, value: Twist) -> Result<(), &'static str> {
        let finite = (value.linear.norm_squared() + value.angular).is_finite();
        let at = self.time;
        self.bodies[body].command = finite.then_some(Received { value, at });
        finite.then_some(()).ok_or("its command is not finite")
    }

    /// Moves time on by one step.
    pub fn advance(&mut self) {
        let seconds = self.step.as_secs_f64();
        for body in &mut self.bodies {
            let command = body.command.as_ref().filter(|_| !body.failed);
            let fresh = command.and_then(|command| command.fresh(self.time, COMMAND_TIMEOUT));
            let Twist { linear, angular } = fresh.copied().unwrap_or_default();
            let linear = match self.drive {
                Drive::Body => linear.xy(),
                Drive::World => body.pose.inverse_transform_vector(&linear.xy()),
                Drive::Differential => Vector2::x() * linear.x,
            };
            body.pose *= Isometry2::new(linear * seconds, angular * seconds);
            let linear = linear.push(0.0);
            body.twist = Twist { linear, angular };
        }
        self.time += self.step;
    }

    /// The real time to leave between steps, or `None` in a pause.
    ///
    /// Running ahead of a controller would be a delay in its loop, so the simulation falls back
    /// to real time for as long as the commands lag.
    pub fn pace(&self, real_time_factor: f64) -> Option<Duration> {
        let commands = self.bodies.iter().filter_map(|body| body.command.as_ref());
        let newest = commands.map(|command| command.at).max();
        let lagging = newest.is_some_and(|at| self.time - at > self.step * TOLERATED_LAG);
        let limit = if lagging { 1.0 } else { f64::INFINITY };
        Duration::try_from_secs_f64(self.step.as_secs_f64() / real_time_factor.min(limit)).ok()
    }
}
