//! Formations in rows and columns, with bearing weights: rounded as a robot would report them, and
//! exact for the reference.

use std::ops::RangeInclusive;

use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, Robot, Weight};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::families::pairs;
use crate::support::sketch::id;

/// The reference computes modulo this prime. A full rank there proves a full rank over the reals.
const PRIME: u128 = (1 << 64) - 59;

/// What a link does with the unit vector g along it.
#[derive(Debug, Clone, Copy)]
enum Law {
    /// I - g gᵀ
    Across,
    /// g gᵀ
    Along,
    Identity,
}

#[derive(Debug, Clone)]
pub struct Formation {
    d: usize,
    zero_tolerance: f64,
    has_symmetric_basis: bool,
    /// The dynamics are a chain of integrators, or else zero.
    has_integrators: bool,
    /// Each coordinate is a grid line times ten to this power, plus a small offset.
    spacing: u32,
    coordinates: Vec<Vec<(i64, i64)>>,
    /// Gains are a digit times ten to this power.
    gain_exponent: i32,
    /// By pair of robots: the law, and the digit of each direction. Zero is no link.
    pairs: Vec<(Law, [i64; 2])>,
}

pub fn formations(robots: RangeInclusive<usize>) -> impl Strategy<Value = Formation> {
    (robots, 2..=4usize).prop_flat_map(|(robots, d)| {
        let law =
            prop_oneof![6 => Just(Law::Across), 2 => Just(Law::Along), 1 => Just(Law::Identity)];
        let digits = prop_oneof![
            1 => Just([0, 0]),
            2 => (1..10i64).prop_map(|digit| [digit; 2]),
            1 => [0..10i64, 0..10i64],
        ];
        let tolerance = select(vec![1e-9, 1e-9, 1e-9, 0.0, 1e-6, 1e-2]);
        let model = (tolerance, any::<bool>(), prop::bool::weighted(0.2));
        let geometry = (0..=17u32, vec(vec((0..3i64, -3..=3i64), d), robots));
        let gains = (
            prop_oneof![Just(0), -10..=9],
            vec((law, digits), robots * (robots - 1) / 2),
        );
        (model, geometry, gains).prop_map(move |(model, geometry, gains)| Formation {
            d,
            zero_tolerance: model.0,
            has_symmetric_basis: model.1,
            has_integrators: model.2,
            spacing: geometry.0,
            coordinates: geometry.1,
            gain_exponent: gains.0,
            pairs: gains.1,
        })
    })
}

/// A weight of `digit` times (`identity` I + `outer` v vᵀ / |v|²), times the formation's gain.
struct Bearing {
    from: usize,
    to: usize,
    digit: i64,
    identity: i64,
    outer: i64,
    v: Vec<i64>,
}

impl Formation {
    /// The network as robots that compute in `f64` would report it.
    pub fn network(&self) -> Network {
        let d = self.d;
        let dynamics = Vec::from_iter((0..d * d).map(|at| f64::from(self.drives(at / d, at % d))));
        let symmetric = (0..d).flat_map(|i| (i..d).map(move |j| [i * d + j, j * d + i]));
        let symmetric =
            symmetric.flat_map(|ones| (0..d * d).map(move |at| f64::from(ones.contains(&at))));
        let basis = self.has_symmetric_basis.then(|| Vec::from_iter(symmetric));
        let model = Model::new(d, Some(&dynamics), basis.as_deref()).unwrap();
        let mut builder =
            NetworkBuilder::new(model.with_zero_tolerance(self.zero_tolerance).unwrap());
        for robot in 0..self.coordinates.len() {
            builder.robot(Robot::new(id(robot))).unwrap();
        }
        for link in self.bearings() {
            let length = link.v.iter().fold(0.0, |sum, &x| f64::hypot(sum, x as f64));
            let g = Vec::from_iter(link.v.iter().map(|&x| x as f64 / length));
            let gain = link.digit as f64 * 10f64.powi(self.gain_exponent);
            let entry = |i: usize, j: usize| {
                gain * (link.identity as f64 * f64::from(i == j) + link.outer as f64 * g[i] * g[j])
            };
            let matrix = (0..d * d).map(|at| entry(at / d, at % d)).collect();
            let coupling = Coupling::new(Weight::Matrix(matrix));
            builder
                .link(&id(link.from), &id(link.to), &coupling)
                .unwrap();
        }
        builder.build()
    }

    /// Whether the Kalman rank is full with the exact weights.
    pub fn is_controllable(&self, leaders: &[usize]) -> bool {
        let system = self.exact_system();
        let states = system.len();
        let inputs = (0..states).filter(|state| leaders.contains(&(state / self.d)));
        let unit = |input| Vec::from_iter((0..states).map(|state| u128::from(state == input)));
        let mut pending = Vec::from_iter(inputs.map(unit));
        let mut basis: Vec<(usize, Vec<u128>)> = Vec::new();
        while let Some(mut vector) = pending.pop() {
            for (pivot, known) in &basis {
                let (keep, remove) = (known[*pivot], PRIME - vector[*pivot]);
                for (x, &y) in vector.iter_mut().zip(known) {
                    *x = (times(*x, keep) + times(y, remove)) % PRIME;
                }
            }
            if let Some(pivot) = vector.iter().position(|&x| x != 0) {
                pending.push(system.iter().map(|row| dot(row, &vector)).collect());
                basis.push((pivot, vector));
            }
        }
        basis.len() == states
    }

    fn exact_system(&self) -> Vec<Vec<u128>> {
        let (d, states) = (self.d, self.d * self.coordinates.len());
        let dynamics = |i: usize, j: usize| u128::from(i / d == j / d && self.drives(i % d, j % d));
        let row = |i| Vec::from_iter((0..states).map(|j| dynamics(i, j)));
        let mut system = Vec::from_iter((0..states).map(row));
        let ten = if self.gain_exponent < 0 {
            inverse(10)
        } else {
            10
        };
        let scale = power(ten, self.gain_exponent.unsigned_abs().into());
        for link in self.bearings() {
            let v = Vec::from_iter(link.v.iter().map(|&x| residue(x)));
            let outer = times(residue(link.outer), inverse(dot(&v, &v)));
            for (i, j) in (0..d * d).map(|at| (at / d, at % d)) {
                let entry =
                    residue(link.identity * i64::from(i == j)) + times(outer, times(v[i], v[j]));
                let entry = times(entry % PRIME, times(scale, residue(link.digit)));
                let row = &mut system[link.to * d + i];
                for (robot, term) in [(link.from, entry), (link.to, PRIME - entry)] {
                    row[robot * d + j] = (row[robot * d + j] + term) % PRIME;
                }
            }
        }
        system
    }

    fn drives(&self, row: usize, column: usize) -> bool {
        self.has_integrators && column == row + 1
    }

    fn bearings(&self) -> Vec<Bearing> {
        let position = |robot: usize| {
            let coordinates = self.coordinates[robot].iter();
            coordinates.map(|(line, offset)| line * 10i64.pow(self.spacing) + offset)
        };
        let mut bearings = Vec::new();
        for ((a, b), &(law, digits)) in pairs(self.coordinates.len()).zip(&self.pairs) {
            let v = Vec::from_iter(position(a).zip(position(b)).map(|(x, y)| x - y));
            let (identity, outer) = match law {
                Law::Across => (1, -1),
                Law::Along => (0, 1),
                Law::Identity => (1, 0),
            };
            for ((from, to), digit) in [(a, b), (b, a)].into_iter().zip(digits) {
                let v = v.clone();
                bearings.push(Bearing {
                    from,
                    to,
                    digit,
                    identity,
                    outer,
                    v,
                });
            }
        }
        bearings.retain(|link| link.digit != 0 && link.v.iter().any(|&x| x != 0));
        bearings
    }
}

fn residue(integer: i64) -> u128 {
    i128::from(integer).rem_euclid(PRIME as i128) as u128
}

fn times(a: u128, b: u128) -> u128 {
    a * b % PRIME
}

fn dot(left: &[u128], right: &[u128]) -> u128 {
    let products = left.iter().zip(right).map(|(&a, &b)| times(a, b));
    products.sum::<u128>() % PRIME
}

fn power(base: u128, exponent: u128) -> u128 {
    let factor = |bit: u32| if exponent >> bit & 1 == 1 { base } else { 1 };
    (0..64)
        .rev()
        .fold(1, |result, bit| times(times(result, result), factor(bit)))
}

fn inverse(number: u128) -> u128 {
    power(number, PRIME - 2)
}
