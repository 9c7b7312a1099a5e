//! A quick proof that the exact rank is full, by Wiedemann's method.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::field::{Field, Residue};
use super::meter::{Meter, Stopped};

/// By row: the columns and values of a matrix's non-zero entries.
pub(super) type SparseRows = [Vec<(usize, Residue)>];

pub(super) fn apply(field: Field, rows: &SparseRows, vector: &[Residue]) -> Vec<Residue> {
    let products = rows
        .iter()
        .map(|row| row.iter().map(|&(at, value)| (value, vector[at])));
    products.map(|pairs| field.dot(pairs)).collect()
}

/// Tries to prove that the states `inputs` control the whole system, with 2 n sparse products in
/// place of an elimination. `true` is a proof, and `false` proves nothing.
///
/// Each input feeds back on itself at random, which gives a matrix P, and b is a random mix of the
/// inputs. Every P^k b lies in the controllable subspace. So if a sequence u P^k b obeys no
/// recurrence shorter than n, that subspace is everything. The method almost surely succeeds on a
/// controllable system whose matrix is symmetric, or has no repeated eigenvalue.
pub(super) fn proves_full_rank(
    field: Field,
    rows: &SparseRows,
    inputs: &[usize],
    meter: &mut Meter,
) -> Result<bool, Stopped> {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    let mut draw = || field.integer(random.random());
    let (mut rows, mut vector) = (rows.to_vec(), vec![Residue::ZERO; rows.len()]);
    for &state in inputs {
        rows[state].push((state, draw()));
        vector[state] = draw();
    }
    let output: Vec<Residue> = rows.iter().map(|_| draw()).collect();
    let step_work = rows.iter().map(|row| 4 + row.len()).sum::<usize>() / 2;
    let mut sequence = Vec::new();
    for _ in 0..2 * rows.len() {
        meter.charge(step_work)?;
        sequence.push(field.dot(output.iter().copied().zip(vector.iter().copied())));
        vector = apply(field, &rows, &vector);
    }
    Ok(shortest_recurrence(field, &sequence) == rows.len())
}

/// The order of the shortest linear recurrence that gives `sequence`, by Berlekamp-Massey.
fn shortest_recurrence(field: Field, sequence: &[Residue]) -> usize {
    let one = field.integer(1);
    let (mut present, mut order) = (vec![one], 0);
    // The recurrence before the order last rose, the inverse of its error then, and its age.
    let (mut earlier, mut inverse_error, mut age) = (vec![one], one, 0);
    for at in 0..sequence.len() {
        age += 1;
        let past = sequence[..=at].iter().rev().copied();
        let error = field.dot(present.iter().copied().zip(past));
        if error == Residue::ZERO {
            continue;
        }
        let (before, scale) = (present.clone(), field.multiply(error, inverse_error));
        present.resize(present.len().max(age + earlier.len()), Residue::ZERO);
        for (entry, &other) in present[age..].iter_mut().zip(&earlier) {
            *entry = field.subtract(*entry, field.multiply(scale, other));
        }
        if 2 * order <= at {
            order = at + 1 - order;
            (earlier, inverse_error, age) = (before, field.inverse(error), 0);
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An elimination follows a failure, so only here would it show if the method never succeeded.
    #[test]
    fn a_star_is_proven_with_all_but_one_of_its_tips_and_no_fewer() {
        let field = Field::FIRST;
        let mut rows = vec![vec![(0, field.integer(1))]; 6];
        rows[0] = (1..6).map(|tip| (tip, field.integer(1))).collect();
        let proves =
            |inputs| proves_full_rank(field, &rows, inputs, &mut Meter::default()).unwrap();
        assert!(proves(&[1, 2, 3, 4]));
        assert!(!proves(&[0, 1, 2, 3]) && !proves(&[]));
    }
}
