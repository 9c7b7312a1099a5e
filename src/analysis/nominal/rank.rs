//! The Kalman rank, exactly.

use super::NotComputed;
use super::field::{Field, Residue};
use super::krylov::{apply, proves_full_rank};
use super::meter::{Meter, Stopped};
use super::system::System;
use crate::network::{Network, RobotIndex};

/// The dimension of the controllable subspace at the nominal weights, in O((n d)^3) at worst.
///
/// A rank modulo a prime is never too high, so a full one is a proof for exactly these numbers. It
/// is too low only if the prime divides a certain determinant, so a second prime confirms it.
pub(in crate::analysis) fn nominal_rank(
    network: &Network,
    leaders: &[RobotIndex],
) -> Result<usize, NotComputed> {
    let (system, meter) = (System::new(network)?, &mut Meter::default());
    let mut first = ControllableSubspace::new(system, Field::FIRST);
    if first.reaches(system.size(), leaders, meter)? {
        return Ok(network.state_count());
    }
    let mut second = ControllableSubspace::new(system, Field::SECOND);
    second.extend(leaders, meter)?;
    Ok(first.dimension().max(second.dimension()) * system.copies())
}

/// The smallest subspace that holds the states of a stack of leaders, and is invariant under the
/// system matrix.
pub(super) struct ControllableSubspace<'a> {
    system: System<'a>,
    field: Field,
    rows: Vec<Vec<(usize, Residue)>>,
    /// Each vector is zero before its pivot, one at it, and zero at the pivots of earlier ones.
    basis: Vec<(usize, Vec<Residue>)>,
    /// The dimension before each leader.
    dimensions: Vec<usize>,
}

impl<'a> ControllableSubspace<'a> {
    pub fn new(system: System<'a>, field: Field) -> Self {
        let mut dense = vec![vec![Residue::ZERO; system.size()]; system.size()];
        system.for_each_term(|row, column, coefficient, entry| {
            let term = field.multiply(field.exact(coefficient), field.exact(entry));
            dense[row][column] = field.add(dense[row][column], term);
        });
        let sparse = |row: Vec<Residue>| {
            let entries = row.into_iter().enumerate();
            entries.filter(|entry| entry.1 != Residue::ZERO).collect()
        };
        Self {
            system,
            field,
            rows: dense.into_iter().map(sparse).collect(),
            basis: Vec::new(),
            dimensions: Vec::new(),
        }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Takes back all but the first `count` leaders.
    pub fn truncate(&mut self, count: usize) {
        if let Some(&dimension) = self.dimensions.get(count) {
            self.basis.truncate(dimension);
            self.dimensions.truncate(count);
        }
    }

    /// Whether `leaders`, which begin with the present ones, give a rank of at least `goal`. If not,
    /// they are all present afterwards.
    pub fn reaches(
        &mut self,
        goal: usize,
        leaders: &[RobotIndex],
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        let size = self.system.size();
        if goal == size && self.dimension() < size / 2 && self.dimensions.len() < leaders.len() {
            let states = leaders
                .iter()
                .flat_map(|it| self.system.states_of(it.get()));
            if proves_full_rank(self.field, &self.rows, &Vec::from_iter(states), meter)? {
                return Ok(true);
            }
        }
        self.extend(leaders, meter)?;
        Ok(self.dimension() >= goal)
    }

    /// Adds the rest of `leaders`, which begin with the present ones.
    pub fn extend(&mut self, leaders: &[RobotIndex], meter: &mut Meter) -> Result<(), Stopped> {
        let entries: usize = self.rows.iter().map(Vec::len).sum();
        for leader in &leaders[self.dimensions.len()..] {
            self.dimensions.push(self.dimension());
            for state in self.system.states_of(leader.get()) {
                let mut vector = self.unit(state);
                while let Some(pivot) = self.reduce(&mut vector, meter)? {
                    meter.charge(100 + entries)?;
                    let scale = self.field.inverse(vector[pivot]);
                    for entry in &mut vector {
                        *entry = self.field.multiply(*entry, scale);
                    }
                    let image = apply(self.field, &self.rows, &vector);
                    self.basis
                        .push((pivot, std::mem::replace(&mut vector, image)));
                }
            }
        }
        Ok(())
    }

    /// Whether each state of `robot` can be moved while every other state ends where it was.
    pub fn contains(&self, robot: RobotIndex, meter: &mut Meter) -> Result<bool, Stopped> {
        for state in self.system.states_of(robot.get()) {
            if self.reduce(&mut self.unit(state), meter)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn unit(&self, state: usize) -> Vec<Residue> {
        let mut vector = vec![Residue::ZERO; self.system.size()];
        vector[state] = self.field.integer(1);
        vector
    }

    /// Removes from `vector` what the basis spans, and returns the first position that is left.
    fn reduce(&self, vector: &mut [Residue], meter: &mut Meter) -> Result<Option<usize>, Stopped> {
        meter.charge(10)?;
        if self.dimension() == vector.len() {
            return Ok(None);
        }
        let field = self.field;
        for (pivot, known) in &self.basis {
            let factor = vector[*pivot];
            if factor != Residue::ZERO {
                meter.charge((vector.len() - pivot) / 2)?;
                for (entry, &other) in vector[*pivot..].iter_mut().zip(&known[*pivot..]) {
                    *entry = field.subtract(*entry, field.multiply(factor, other));
                }
            }
        }
        Ok(vector.iter().position(|&entry| entry != Residue::ZERO))
    }
}
