//! Which column of an edge list holds what, and how the user chooses them.

use super::row::Row;
use crate::files::error::{Fault, Result};
use crate::text::{did_you_mean, quoted, quoted_list};

#[derive(Clone, Copy)]
pub struct Columns {
    pub from: usize,
    pub to: usize,
    pub weight: Option<usize>,
    /// Gephi's `Type`.
    pub direction: Option<usize>,
}

impl Columns {
    pub const IN_ORDER: Self = Self {
        from: 0,
        to: 1,
        weight: Some(2),
        direction: None,
    };

    /// The columns that the user chose, by name in `names` or by number.
    pub fn chosen(choices: &[String], names: Option<&Row>) -> Result<Self> {
        let columns = choices.iter().map(|choice| chosen_column(choice, names));
        let (from, to, weight) = match columns.collect::<Result<Vec<_>>>()?[..] {
            [from, to] => (from, to, None),
            [from, to, weight] => (from, to, Some(weight)),
            _ => return Err(Fault::new("--columns takes two or three: FROM,TO[,WEIGHT]")),
        };
        Ok(Self {
            from,
            to,
            weight,
            direction: None,
        })
    }

    pub fn used(self) -> impl Iterator<Item = usize> {
        [Some(self.from), Some(self.to), self.weight, self.direction]
            .into_iter()
            .flatten()
    }
}

fn chosen_column(choice: &str, names: Option<&Row>) -> Result<usize> {
    let numbered = choice
        .trim()
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_sub(1));
    let within = |column: &usize| names.is_none_or(|row| *column < row.width);
    numbered
        .filter(within)
        .or_else(|| named_column(names?, choice))
        .ok_or_else(|| {
            let names = || names.into_iter().flat_map(Row::texts);
            Fault::new(format!(
                "--columns: {} is not a column among {}{}",
                quoted(choice),
                quoted_list(names()),
                did_you_mean(choice, names())
            ))
        })
}

pub fn named_column(row: &Row, name: &str) -> Option<usize> {
    let name = name.trim().to_lowercase();
    row.texts().position(|text| text.to_lowercase() == name)
}
