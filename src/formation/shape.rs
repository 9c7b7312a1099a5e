//! Where each robot belongs in a formation.

use nalgebra::Vector2;

/// A grid that is as square as possible, filled row by row from the origin.
pub fn grid(count: usize, spacing: f64) -> Vec<Vector2<f64>> {
    let columns = count.saturating_sub(1).isqrt() + 1;
    (0..count)
        .map(|index| Vector2::new((index % columns) as f64, (index / columns) as f64) * spacing)
        .collect()
}

/// Reads x and y for each of `count` robots from one flat list. An empty list means the [`grid`].
pub fn places(numbers: &[f64], count: usize, spacing: f64) -> Result<Vec<Vector2<f64>>, String> {
    if numbers.is_empty() {
        return Ok(grid(count, spacing));
    }
    if numbers.len() != 2 * count {
        let given = numbers.len();
        return Err(format!(
            "needs x and y for each of {count} robots, but has {given} numbers"
        ));
    }
    if !numbers.iter().all(|number| number.is_finite()) {
        return Err("has a number that is not finite".into());
    }
    Ok(numbers.chunks(2).map(Vector2::from_column_slice).collect())
}
