//! The Kalman rank, exactly.

use super::field::{Field, Residue};
use super::{MAX_RANK_STATES, NotComputed, for_each_term, require_computable};
use crate::network::{Network, RobotIndex};

/// The dimension of the controllable subspace at the nominal weights, in O((n d)^3).
///
/// A rank modulo a prime is never too high, so a full one is a proof for exactly these numbers. It
/// is too low only if the prime divides a certain determinant, so a second prime confirms it.
pub(in crate::analysis) fn nominal_rank(
    network: &Network,
    leaders: &[RobotIndex],
) -> Result<usize, NotComputed> {
    require_computable(network, MAX_RANK_STATES)?;
    let rank_in = |field| {
        let mut subspace = ControllableSubspace::new(network, field);
        leaders.iter().for_each(|&leader| subspace.add(leader));
        subspace.dimension()
    };
    Ok(match rank_in(Field::FIRST) {
        full if full == network.state_count() => full,
        short => short.max(rank_in(Field::SECOND)),
    })
}

/// The smallest subspace that holds the leaders' states and is invariant under the system matrix.
pub(super) struct ControllableSubspace {
    field: Field,
    state_count: usize,
    state_dimension: usize,
    /// The system matrix's non-zero entries: row, column and value.
    system: Vec<(usize, usize, Residue)>,
    /// Each vector is zero before its pivot, one at it, and zero at the pivots of earlier ones.
    basis: Vec<(usize, Vec<Residue>)>,
    work: u64,
}

impl ControllableSubspace {
    pub fn new(network: &Network, field: Field) -> Self {
        let size = network.state_count();
        let mut dense = vec![Residue::ZERO; size * size];
        for_each_term(network, |row, column, coefficient, entry| {
            let term = field.multiply(field.exact(coefficient), field.exact(entry));
            dense[row * size + column] = field.add(dense[row * size + column], term);
        });
        let entries = dense
            .into_iter()
            .enumerate()
            .filter(|&(_, value)| value != Residue::ZERO);
        Self {
            field,
            state_count: size,
            state_dimension: network.model().state_dimension(),
            system: entries
                .map(|(at, value)| (at / size, at % size, value))
                .collect(),
            basis: Vec::new(),
            work: 0,
        }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Returns to the moment at which the subspace had this dimension.
    pub fn truncate(&mut self, dimension: usize) {
        self.basis.truncate(dimension);
    }

    pub fn add(&mut self, robot: RobotIndex) {
        for state in self.states_of(robot) {
            let mut vector = self.unit(state);
            while let Some(pivot) = self.reduce(&mut vector) {
                let scale = self.field.inverse(vector[pivot]);
                for entry in &mut vector {
                    *entry = self.field.multiply(*entry, scale);
                }
                let image = self.apply_system(&vector);
                self.basis
                    .push((pivot, std::mem::replace(&mut vector, image)));
            }
        }
    }

    /// Whether each state of `robot` can be moved while every other state ends where it was.
    pub fn contains(&mut self, robot: RobotIndex) -> bool {
        self.states_of(robot)
            .all(|state| self.reduce(&mut self.unit(state)).is_none())
    }

    fn states_of(&self, robot: RobotIndex) -> std::ops::Range<usize> {
        robot.get() * self.state_dimension..(robot.get() + 1) * self.state_dimension
    }

    fn unit(&self, state: usize) -> Vec<Residue> {
        let mut vector = vec![Residue::ZERO; self.state_count];
        vector[state] = self.field.integer(1);
        vector
    }

    fn apply_system(&mut self, vector: &[Residue]) -> Vec<Residue> {
        let mut image = vec![Residue::ZERO; self.state_count];
        for &(row, column, value) in &self.system {
            image[row] = self
                .field
                .add(image[row], self.field.multiply(value, vector[column]));
        }
        self.work += (100 + self.system.len()) as u64;
        image
    }

    /// Removes from `vector` what the basis spans, and returns the first position that is left.
    fn reduce(&mut self, vector: &mut [Residue]) -> Option<usize> {
        self.work += 10;
        if self.dimension() == self.state_count {
            return None;
        }
        let field = self.field;
        for (pivot, known) in &self.basis {
            let factor = vector[*pivot];
            if factor != Residue::ZERO {
                for (entry, &other) in vector[*pivot..].iter_mut().zip(&known[*pivot..]) {
                    *entry = field.subtract(*entry, field.multiply(factor, other));
                }
                self.work += (self.state_count - pivot) as u64 / 2;
            }
        }
        vector.iter().position(|&entry| entry != Residue::ZERO)
    }
}
