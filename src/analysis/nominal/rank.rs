//! The Kalman rank, exactly.

use std::rc::Rc;

use super::NotComputed;
use super::counter::{StepCounter, Stopped};
use super::field::{Field, Residue, SparseRow};
use super::system::System;
use super::wiedemann::proves_full_rank;
use crate::network::{Network, RobotIndex};

/// The dimension of the controllable subspace at the nominal weights, in O((n d)^3) at worst.
///
/// A rank modulo a prime is never too high, so a full one is a proof for exactly these numbers. It
/// is too low only if the prime divides a certain determinant, so a second prime confirms it.
pub(in crate::analysis) fn nominal_rank(
    network: &Network,
    leaders: &[RobotIndex],
) -> Result<usize, NotComputed> {
    let system = System::new(network)?;
    let mut first = ControllableSubspace::new(system, Field::FIRST, Rc::default());
    if first.reaches(system.size(), leaders)? {
        return Ok(network.state_count());
    }
    let mut second = ControllableSubspace::new(system, Field::SECOND, Rc::default());
    second.extend(leaders)?;
    Ok(first.dimension().max(second.dimension()) * system.copies())
}

/// The smallest subspace that holds the states of a stack of leaders, and is invariant under the
/// system matrix.
pub(super) struct ControllableSubspace<'a> {
    system: System<'a>,
    field: Field,
    steps: Rc<StepCounter<'a>>,
    rows: Vec<SparseRow>,
    /// Each vector is zero before its pivot, one at it, and zero at the pivots of earlier ones.
    basis: Vec<(usize, Vec<Residue>)>,
    /// The dimension before each leader.
    dimensions: Vec<usize>,
}

impl<'a> ControllableSubspace<'a> {
    pub fn new(system: System<'a>, field: Field, steps: Rc<StepCounter<'a>>) -> Self {
        let mut dense = vec![vec![Residue::ZERO; system.size()]; system.size()];
        system.for_each_product(|row, column, coefficient, entry| {
            let product = field.multiply(field.exact(coefficient), field.exact(entry));
            dense[row][column] = field.add(dense[row][column], product);
        });
        let sparse = |row: Vec<Residue>| {
            let entries = row.into_iter().enumerate();
            entries.filter(|entry| entry.1 != Residue::ZERO).collect()
        };
        Self {
            system,
            field,
            steps,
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

    /// Whether `leaders` give a rank of at least `goal`. They must begin with those already added.
    /// If they fall short, all of them have been added afterwards.
    pub fn reaches(&mut self, goal: usize, leaders: &[RobotIndex]) -> Result<bool, Stopped> {
        let size = self.system.size();
        if goal == size && self.dimension() < size / 2 && self.dimensions.len() < leaders.len() {
            let inputs = leaders.iter().map(|it| self.system.states_of(it.get()));
            let inputs = Vec::from_iter(inputs.flatten());
            if proves_full_rank(self.field, &self.rows, &inputs, &self.steps)? {
                return Ok(true);
            }
        }
        self.extend(leaders)?;
        Ok(self.dimension() >= goal)
    }

    /// Adds the rest of `leaders`, which must begin with those already added.
    pub fn extend(&mut self, leaders: &[RobotIndex]) -> Result<(), Stopped> {
        let entries: usize = self.rows.iter().map(Vec::len).sum();
        for leader in &leaders[self.dimensions.len()..] {
            self.dimensions.push(self.dimension());
            for state in self.system.states_of(leader.get()) {
                let mut vector = self.unit(state);
                while let Some(pivot) = self.reduce(&mut vector)? {
                    self.steps.add(100 + entries)?;
                    let scale = self.field.inverse(vector[pivot]);
                    for entry in &mut vector {
                        *entry = self.field.multiply(*entry, scale);
                    }
                    let image = self.field.apply(&self.rows, &vector);
                    self.basis.push((pivot, vector));
                    vector = image;
                }
            }
        }
        Ok(())
    }

    /// Whether each state of `robot` lies in the subspace, so that it would add nothing as a leader.
    pub fn contains(&self, robot: RobotIndex) -> Result<bool, Stopped> {
        for state in self.system.states_of(robot.get()) {
            if self.reduce(&mut self.unit(state))?.is_some() {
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
    fn reduce(&self, vector: &mut [Residue]) -> Result<Option<usize>, Stopped> {
        self.steps.add(10)?;
        if self.dimension() == vector.len() {
            return Ok(None);
        }
        for (pivot, known) in &self.basis {
            let factor = vector[*pivot];
            if factor != Residue::ZERO {
                self.steps.add((vector.len() - pivot) / 2)?;
                let (rest, known) = (&mut vector[*pivot..], &known[*pivot..]);
                self.field.subtract_multiple(rest, factor, known);
            }
        }
        Ok(vector.iter().position(|&entry| entry != Residue::ZERO))
    }
}
