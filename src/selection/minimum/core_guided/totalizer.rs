//! Counting true literals in clauses, with a tree of unary adders.

use batsat::Lit;

use super::sat::Sat;

/// Clauses are only added for the counts that are asked about, since most stay small.
pub(super) struct Totalizer {
    input_count: usize,
    /// Entry k has to be true once more than k inputs are.
    more_than: Vec<Lit>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub fn new(inputs: &[Lit]) -> Self {
        let (front, back) = inputs.split_at(inputs.len() / 2);
        let is_leaf = front.is_empty();
        Self {
            input_count: inputs.len(),
            more_than: if is_leaf { back.to_vec() } else { Vec::new() },
            halves: (!is_leaf).then(|| Box::new([Self::new(front), Self::new(back)])),
        }
    }

    /// A literal that is true if more than `count` inputs are. None if there are not that many.
    pub fn more_than(&mut self, count: usize, sat: &mut Sat) -> Option<Lit> {
        if let Some([front, back]) = self.halves.as_deref_mut() {
            front.more_than(count, sat);
            back.more_than(count, sat);
            for total in self.more_than.len() + 1..=self.input_count.min(count + 1) {
                let output = sat.variable();
                self.more_than.push(output);
                let fewest_in_front = total.saturating_sub(back.input_count);
                for in_front in fewest_in_front..=total.min(front.input_count) {
                    let short = [
                        front.fewer_than(in_front),
                        back.fewer_than(total - in_front),
                    ];
                    sat.require_any(short.into_iter().flatten().chain([output]));
                }
            }
        }
        self.more_than.get(count).copied()
    }

    /// None for zero, where it could never hold.
    fn fewer_than(&self, count: usize) -> Option<Lit> {
        Some(!self.more_than[count.checked_sub(1)?])
    }
}
