//! The Kalman rank over the integers, and the margin by dense decompositions.

use nalgebra::{Complex, DMatrix};
use num_bigint::BigInt;

use crate::support::sketch::Sketch;

/// The rank of [B, M B, M^2 B, ...], with no rounding and no modulus.
pub fn kalman_rank(sketch: &Sketch, leaders: &[usize]) -> usize {
    let system = system_matrix(sketch);
    let states = system.len();
    let mut columns = Vec::new();
    for input in (0..states).filter(|state| leaders.contains(&(state / sketch.d))) {
        let mut column: Vec<BigInt> = (0..states)
            .map(|state| i64::from(state == input).into())
            .collect();
        for _ in 0..states {
            let dot = |row: &Vec<i64>| {
                row.iter()
                    .zip(&column)
                    .filter(|(a, _)| **a != 0)
                    .map(|(a, b)| a * b)
                    .sum()
            };
            let next = system.iter().map(dot).collect();
            columns.push(std::mem::replace(&mut column, next));
        }
    }
    integer_rank(columns)
}

/// Bareiss's fraction-free elimination.
pub fn integer_rank(mut rows: Vec<Vec<BigInt>>) -> usize {
    let (mut rank, mut divisor) = (0, BigInt::from(1));
    for column in 0..rows.first().map_or(0, Vec::len) {
        let Some(found) = rows.iter().position(|row| row[column] != BigInt::ZERO) else {
            continue;
        };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot).skip(column) {
                *entry = (&*entry * &pivot[column] - &factor * above) / &divisor;
            }
        }
        divisor.clone_from(&pivot[column]);
        rank += 1;
    }
    rank
}

/// Returns `None` where eigenvalues lie close together, since a plain solver's may then be far off.
pub fn margin(sketch: &Sketch, leaders: &[usize]) -> Option<f64> {
    let entries = system_matrix(sketch);
    let states = entries.len();
    let system = DMatrix::from_fn(states, states, |row, column| entries[row][column] as f64);
    let system = &system / system.singular_values().max();
    let eigenvalues = system
        .clone()
        .try_schur(f64::EPSILON, 1000)?
        .complex_eigenvalues();
    let gaps = (0..states).flat_map(|i| (0..i).map(move |j| (i, j)));
    if !gaps
        .map(|(i, j)| eigenvalues[i] - eigenvalues[j])
        .all(|gap| gap.norm_sqr() > 1e-4)
    {
        return None;
    }
    let at_eigenvalues = eigenvalues.iter().map(|eigenvalue| {
        let pencil = DMatrix::from_fn(states, 2 * states, |row, column| {
            match column.checked_sub(states) {
                None if row == column => system[(row, column)] - eigenvalue,
                None => system[(row, column)].into(),
                Some(input) => Complex::from(f64::from(
                    input == row && leaders.contains(&(row / sketch.d)),
                )),
            }
        });
        pencil.singular_values().min()
    });
    Some(at_eigenvalues.fold(1.0, f64::min))
}

fn system_matrix(sketch: &Sketch) -> Vec<Vec<i64>> {
    let (d, states) = (sketch.d, sketch.d * sketch.len());
    let mut system = vec![vec![0; states]; states];
    let mut add = |to: usize, from: usize, block: &[i64], sign: i64| {
        for (at, entry) in block.iter().enumerate() {
            system[to * d + at / d][from * d + at % d] += sign * entry;
        }
    };
    (0..sketch.len()).for_each(|robot| add(robot, robot, &sketch.dynamics, 1));
    for link in &sketch.links {
        add(link.to, link.from, &sketch.weight(link), 1);
        add(link.to, link.to, &sketch.weight(link), -1);
    }
    system
}
