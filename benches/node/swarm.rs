//! Robots of radio range 1 and mean degree about 7, which bounce around in a square.
//!
//! Random waypoints would crowd them into the middle, and the load would grow during a run.

use std::f64::consts::PI;

use nalgebra::{Rotation2, Vector2};
use r2r::leader_selection::msg::{Coupling, RobotReport};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

const MEAN_DEGREE: f64 = 7.0;
/// Radio ranges a second.
const SPEED: f64 = 0.1;

type Point = nalgebra::Point2<f64>;

pub struct Swarm {
    positions: Vec<Point>,
    headings: Vec<Vector2<f64>>,
    side: f64,
    pub random: Pcg64,
}

impl Swarm {
    pub fn new(robots: usize) -> Self {
        // A disc at a random place has a share of about 8 / (3 pi side) outside the square.
        let mut side = (robots as f64 * PI / MEAN_DEGREE).sqrt();
        side *= (1.0 - 8.0 / (3.0 * PI * side)).sqrt();
        let mut random = Pcg64::seed_from_u64(1);
        let positions = (0..robots).map(|_| anywhere(&mut random, side)).collect();
        let heading = |_| Rotation2::new(random.random_range(-PI..PI)) * Vector2::x();
        Self {
            positions,
            headings: (0..robots).map(heading).collect(),
            side,
            random,
        }
    }

    pub fn advance(&mut self, seconds: f64) {
        for (position, heading) in self.positions.iter_mut().zip(&mut self.headings) {
            *position += *heading * SPEED * seconds;
            for axis in 0..2 {
                if !(0.0..=self.side).contains(&position[axis]) {
                    heading[axis] = -heading[axis];
                    position[axis] = position[axis].clamp(0.0, self.side);
                }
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
