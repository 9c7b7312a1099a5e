//! A quick proof that the exact rank is full, by Wiedemann's method.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::counter::{StepCounter, Stopped};
use super::field::{Field, Residue, SparseRow};

/// Tries to prove that the states `inputs` control the whole system, with 2 n sparse products in
/// place of an elimination. `true` is a proof, and `false` proves nothing.
///
/// Each input feeds back on itself at random, which gives a matrix P, and b is a random mix of the
/// inputs. Every P^k b lies in the controllable subspace. So if a sequence u P^k b obeys no
/// recurrence shorter than n, that subspace is everything. The method almost surely succeeds on a
/// controllable system whose matrix is symmetric, or has no repeated eigenvalue.
pub(super) fn proves_full_rank(
    field: Field,
    rows: &[SparseRow],
    inputs: &[usize],
    steps: &StepCounter,
) -> Result<bool, Stopped> {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    let mut draw = || field.integer(random.random());
    let (mut rows, mut vector) = (rows.to_vec(), vec![Residue::ZERO; rows.len()]);
    for &state in inputs {
        rows[state].push((state, draw()));
        vector[state] = draw();
    }
    let output: Vec<Residue> = rows.iter().map(|_| draw()).collect();
    let steps_each = rows.iter().map(|row| 4 + row.len()).sum::<usize>() / 2;
    let mut sequence = Vec::new();
    for _ in 0..2 * rows.len() {
        steps.add(steps_each)?;
        sequence.push(field.dot(output.iter().copied().zip(vector.iter().copied())));
        vector = field.apply(&rows, &vector);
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
        field.subtract_multiple(&mut present[age..], scale, &earlier);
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

    /// The rank falls back on elimination, so no other test would fail if this method never worked.
    #[test]
    fn a_star_is_proven_with_all_but_one_of_its_tips_and_no_fewer() {
        let field = Field::FIRST;
        let mut rows = vec![vec![(0, field.integer(1))]; 6];
        rows[0] = (1..6).map(|tip| (tip, field.integer(1))).collect();
        let proves =
            |inputs| proves_full_rank(field, &rows, inputs, &StepCounter::default()).unwrap();
        assert!(proves(&[1, 2, 3, 4]));
        assert!(!proves(&[0, 1, 2, 3]) && !proves(&[]));
    }
}
