//! The keys of a document that state the model.

use super::fields::Field;
use crate::files::error::{Fault, Result};
use crate::network::{MAX_STATE_DIMENSION, Model};

/// Takes `state_dimension`, `dynamics`, `basis` and `zero_tolerance`.
pub fn read(fields: [Option<Field>; 4]) -> Result<Model> {
    let [dimension, dynamics, basis, tolerance] = fields.map(|field| field.filter(Field::is_set));
    let size = dimension.map_or(Ok(1), state_dimension)?;
    let dynamics_entries = dynamics.map(|field| field.matrix(size)).transpose()?;
    let basis_entries = basis.map(|field| basis_entries(field, size)).transpose()?;
    let model = Model::new(size, dynamics_entries.as_deref(), basis_entries.as_deref());
    let model = model.map_err(|error| match basis.or(dynamics) {
        Some(field) => field.fault(error),
        None => Fault::new(error),
    })?;
    match tolerance {
        Some(field) => (model.with_zero_tolerance(field.number()?)).map_err(|it| field.fault(it)),
        None => Ok(model),
    }
}

fn state_dimension(field: Field) -> Result<usize> {
    let number = field.number()?;
    if number.fract() != 0.0 || !(1.0..=MAX_STATE_DIMENSION as f64).contains(&number) {
        let wanted = format!("a whole number from 1 to the limit of {MAX_STATE_DIMENSION}");
        return Err(field.expected(&wanted));
    }
    Ok(number as usize)
}

fn basis_entries(field: Field, dimension: usize) -> Result<Vec<f64>> {
    if !field.is_nested() {
        return field.numbers();
    }
    let matrices = field.list()?.map(|matrix| matrix.matrix(dimension));
    Ok(matrices.collect::<Result<Vec<_>>>()?.concat())
}
