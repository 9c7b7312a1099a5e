//! Robots that wander between random waypoints in a unit square.

use leader_selection::fleet::{Report, ReportedCoupling};
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, Robot};
use nalgebra::Vector2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub const ROBOTS: usize = 50;
/// Waypoints crowd the middle of the square. With them this range gives a mean degree of 7.
const RANGE: f64 = 0.188;
/// In units a second.
const SPEED: f64 = RANGE / 10.0;
/// Seconds for the evenly scattered start to wear off.
const WARM_UP: usize = 100;

pub struct Swarm {
    positions: Vec<Vector2<f64>>,
    waypoints: Vec<Vector2<f64>>,
    random: Pcg64Mcg,
}

impl Swarm {
    pub fn new(seed: u64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut scatter = || (0..ROBOTS).map(|_| anywhere(&mut random)).collect();
        let mut swarm = Self {
            positions: scatter(),
            waypoints: scatter(),
            random,
        };
        (0..WARM_UP).for_each(|_| swarm.advance(1.0));
        swarm
    }

    pub fn advance(&mut self, seconds: f64) {
        for (position, waypoint) in self.positions.iter_mut().zip(&mut self.waypoints) {
            *position += (*waypoint - *position).cap_magnitude(SPEED * seconds);
            if position.metric_distance(waypoint) < 1e-9 {
                *waypoint = anywhere(&mut self.random);
            }
        }
    }

    pub fn reports(&self) -> Vec<Report> {
        let report = |robot| {
            let couplings = self.neighbors(robot).map(|neighbor| ReportedCoupling {
                neighbor: id(neighbor),
                ..ReportedCoupling::default()
            });
            Report {
                robot_id: id(robot),
                couplings: couplings.collect(),
                ..Report::default()
            }
        };
        (0..ROBOTS).map(report).collect()
    }

    pub fn network(&self) -> Network {
        let mut builder = NetworkBuilder::new(Model::default());
        for robot in 0..ROBOTS {
            builder.robot(Robot::new(id(robot))).unwrap();
            for neighbor in self.neighbors(robot) {
                builder
                    .link(&id(neighbor), &id(robot), &Coupling::default())
                    .unwrap();
            }
        }
        builder.build()
    }

    fn neighbors(&self, robot: usize) -> impl Iterator<Item = usize> {
        let distance =
            move |other: usize| self.positions[robot].metric_distance(&self.positions[other]);
        (0..ROBOTS).filter(move |&other| other != robot && distance(other) <= RANGE)
    }
}

fn anywhere(random: &mut Pcg64Mcg) -> Vector2<f64> {
    Vector2::new(random.random(), random.random())
}

fn id(robot: usize) -> String {
    format!("r{robot}")
}
