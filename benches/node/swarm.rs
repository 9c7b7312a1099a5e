//! Robots of radio range 1 and mean degree about 7, wandering between random waypoints.

use std::f64::consts::PI;

use r2r::leader_selection::msg::{Coupling, RobotReport};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

const MEAN_DEGREE: f64 = 7.0;
/// Radio ranges a second.
const SPEED: f64 = 0.1;

type Point = nalgebra::Point2<f64>;

pub struct Swarm {
    positions: Vec<Point>,
    waypoints: Vec<Point>,
    side: f64,
    pub random: Pcg64,
}

impl Swarm {
    pub fn new(robots: usize) -> Self {
        // A disc at a random place has a share of about 8 / (3 pi side) outside the square.
        let mut side = (robots as f64 * PI / MEAN_DEGREE).sqrt();
        side *= (1.0 - 8.0 / (3.0 * PI * side)).sqrt();
        let mut random = Pcg64::seed_from_u64(1);
        let mut scatter = || (0..robots).map(|_| anywhere(&mut random, side)).collect();
        Self {
            positions: scatter(),
            waypoints: scatter(),
            side,
            random,
        }
    }

    pub fn advance(&mut self, seconds: f64) {
        let step = SPEED * seconds;
        for (position, waypoint) in self.positions.iter_mut().zip(&mut self.waypoints) {
            let ahead = *waypoint - *position;
            if ahead.norm() <= step {
                *waypoint = anywhere(&mut self.random, self.side);
            } else {
                *position += ahead.normalize() * step;
            }
        }
    }

    /// What `robot` says when its radio reaches `range`.
    pub fn report(&self, robot: usize, range: f64) -> RobotReport {
        let here = self.positions[robot];
        let others = self.positions.iter().enumerate();
        let couplings = others
            .filter(|&(other, there)| {
                other != robot && (there - here).norm_squared() < range * range
            })
            .map(|(other, _)| Coupling {
                neighbor: id(other),
                ..Default::default()
            });
        RobotReport {
            robot_id: id(robot),
            couplings: couplings.collect(),
            ..Default::default()
        }
    }

    pub fn reports(&self) -> Vec<RobotReport> {
        let robots = 0..self.positions.len();
        robots.map(|robot| self.report(robot, 1.0)).collect()
    }
}

pub fn id(robot: usize) -> String {
    format!("r{robot}")
}

fn anywhere(random: &mut Pcg64, side: f64) -> Point {
    Point::new(random.random(), random.random()) * side
}
