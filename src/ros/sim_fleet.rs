//! `sim_fleet`: a kinematic simulator with the topics of the Gazebo bridge.

use std::process::ExitCode;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use nalgebra::{Vector2, Vector3};
use r2r::QosProfile;
use r2r::builtin_interfaces::msg::Time;
use r2r::geometry_msgs::msg::{Twist as TwistMessage, TwistStamped};
use r2r::nav_msgs::msg::Odometry;
use r2r::rosgraph_msgs::msg::Clock as ClockMessage;

use super::robots::{Pattern, listing, members, read_drive, read_period, read_places};
use super::runtime::{self, Diagnostics, Level, Node, Parameters, Publisher, Status, Worker};
use crate::formation::{Body, Drive, Simulator, Twist};

/// The state is repeated this often in a pause, for nodes that start during it.
const LONGEST_SILENCE: Duration = Duration::from_millis(100);

/// Runs the node.
pub fn main() -> ExitCode {
    runtime::run("sim_fleet", SimFleet::new)
}

struct Settings {
    robots: Vec<String>,
    places: Vec<Vector2<f64>>,
    failed: Vec<bool>,
    odometry: Pattern,
    commands: Pattern,
    takes_stamped: bool,
    drive: Drive,
    step: Duration,
    real_time_factor: f64,
}

impl Settings {
    fn read(parameters: &mut Parameters) -> Result<Self> {
        let places = parameters.read_only(|it| read_places(it, "positions"))?;
        let (robots, places): (Vec<_>, _) = places.into_iter().unzip();
        let about = "A failed robot stands still and publishes nothing";
        let failed = (members(parameters, "failed", &robots)?.iter())
            .map(|robot| parameters.flag(&format!("failed.{robot}"), false, about))
            .collect::<Result<_>>()?;
        let about = "The robots subscribe to TwistStamped instead of Twist";
        let takes_stamped = parameters.read_only(|it| it.flag("stamped_commands", false, about))?;
        let about = "Simulated seconds in a real one, as far as commands keep up. 0 pauses";
        Ok(Self {
            robots,
            places,
            failed,
            takes_stamped,
            step: read_period(parameters, 25.0, 5.0..=200.0, "Steps in a simulated second")?,
            real_time_factor: parameters.number("real_time_factor", 1.0, 0.0..=5.0, about)?,
            drive: read_drive(parameters)?,
            odometry: Pattern::odometry_topic(parameters)?,
            commands: Pattern::command_topic(parameters)?,
        })
    }
}

struct Robot {
    id: String,
    odometry: Publisher<Odometry>,
    /// Why its last command was refused.
    refusal: Option<&'static str>,
}

struct SimFleet {
    simulator: Simulator,
    robots: Vec<Robot>,
    real_time_factor: f64,
    stepped_at: Instant,
    /// Sleeps between steps, in real time, for a span that changes with the pace.
    sleeper: Worker<Duration>,
    clock: Publisher<ClockMessage>,
    diagnostics: Diagnostics,
}

impl SimFleet {
    fn new(node: &mut Node<Self>) -> Result<Self> {
        let settings = node.parameters(Settings::read, |state, new| state.apply(&new))?;
        let mut robots = Vec::new();
        for (index, id) in settings.robots.iter().enumerate() {
            let newest = QosProfile::default().keep_last(1).best_effort();
            let topic = settings.commands.fill(id);
            if settings.takes_stamped {
                node.subscribe(&topic, newest, move |state, it: TwistStamped| {
                    state.obey(index, &it.twist)
                })?;
            } else {
                node.subscribe(&topic, newest, move |state, it| state.obey(index, &it))?;
            }
            robots.push(Robot {
                id: id.clone(),
                odometry: node.publisher(&settings.odometry.fill(id), QosProfile::default())?,
                refusal: None,
            });
        }
        node.every(Duration::from_secs(1), |state| {
            state.diagnostics.publish([state.status()])
        });
        let mut fleet = Self {
            simulator: Simulator::new(&settings.places, settings.drive, settings.step),
            robots,
            real_time_factor: 0.0,
            stepped_at: Instant::now(),
            sleeper: node.worker(thread::sleep, |state, ()| state.wake())?,
            clock: node.publisher("/clock", QosProfile::default())?,
            diagnostics: node.diagnostics()?,
        };
        fleet.apply(&settings);
        fleet.sleeper.submit(Duration::ZERO);
        Ok(fleet)
    }

    fn apply(&mut self, settings: &Settings) {
        self.real_time_factor = settings.real_time_factor;
        for (index, body) in self.simulator.bodies.iter_mut().enumerate() {
            if body.failed != settings.failed[index] {
                body.failed = !body.failed;
                let news = if body.failed { "fails" } else { "is revived" };
                tracing::info!("{} {news}", self.robots[index].id);
            }
        }
    }

    fn obey(&mut self, robot: usize, message: &TwistMessage) {
        let twist = Twist {
            linear: Vector3::new(message.linear.x, message.linear.y, 0.0),
            angular: message.angular.z,
        };
        self.robots[robot].refusal = self.simulator.command(robot, twist).err();
    }

    /// Takes at most one step: lost time is not made up, since a burst would outrun the controller.
    fn wake(&mut self) {
        let pace = self.simulator.pace(self.real_time_factor);
        let (pace, waited) = (pace.unwrap_or(Duration::MAX), self.stepped_at.elapsed());
        if let Some(late) = waited.checked_sub(pace) {
            self.stepped_at += if late < pace / 2 { pace } else { waited };
            self.simulator.advance();
        }
        self.publish();
        let left = pace.saturating_sub(self.stepped_at.elapsed());
        self.sleeper.submit(left.min(LONGEST_SILENCE));
    }

    /// `/clock` is published last, so that the other nodes' timers find the new positions.
    fn publish(&self) {
        let stamp = r2r::Clock::to_builtin_time(&self.simulator.time());
        for (robot, body) in self.robots.iter().zip(&self.simulator.bodies) {
            if !body.failed {
                robot.odometry.publish(&odometry(&stamp, &robot.id, body));
            }
        }
        self.clock.publish(&ClockMessage { clock: stamp });
    }

    fn status(&self) -> Status {
        let robots = self.robots.iter().zip(&self.simulator.bodies);
        let failed = robots.filter_map(|(it, body)| body.failed.then_some(&it.id));
        let (failed, count) = (Vec::from_iter(failed), self.robots.len());
        let refusal = (self.robots.iter()).find_map(|it| Some((&it.id, it.refusal?)));
        let (level, message) = if let Some((robot, cause)) = refusal {
            (Level::Warn, format!("Stopped {robot}: {cause}"))
        } else if !failed.is_empty() {
            (Level::Warn, format!("Failed: {}", listing(failed)))
        } else if self.real_time_factor == 0.0 {
            (Level::Ok, "Paused".into())
        } else {
            (Level::Ok, format!("Simulating {count} robots"))
        };
        let seconds = self.simulator.time().as_secs_f64();
        Status::new("simulation", level, message)
            .with("Simulated time (s)", format!("{seconds:.1}"))
            .with("Real-time factor asked for", self.real_time_factor)
    }
}

fn odometry(stamp: &Time, robot: &str, body: &Body) -> Odometry {
    let mut odometry = Odometry::default();
    (odometry.header.stamp, odometry.header.frame_id) = (stamp.clone(), "world".into());
    odometry.child_frame_id = robot.into();
    let (pose, twist) = (&mut odometry.pose.pose, &mut odometry.twist.twist);
    [pose.position.x, pose.position.y] = body.pose.translation.into();
    (pose.orientation.z, pose.orientation.w) = (body.pose.rotation.angle() / 2.0).sin_cos();
    [twist.linear.x, twist.linear.y] = body.twist.linear.xy().into();
    twist.angular.z = body.twist.angular;
    // r2r leaves a fixed array empty by default, and panics on publishing it so.
    odometry.pose.covariance = vec![0.0; 36];
    odometry.twist.covariance = vec![0.0; 36];
    odometry
}
