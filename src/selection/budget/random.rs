//! Seeded random choices in integer arithmetic, which are the same on every machine.

use rand::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub(super) struct Random(Pcg64Mcg);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// Not exactly uniform, which the search does not need, and so it never draws twice.
    pub fn below(&mut self, limit: u32) -> u32 {
        ((u64::from(self.0.next_u32()) * u64::from(limit)) >> 32) as u32
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len() as u32) as usize).copied()
    }

    /// A number that exceeds each further `half_life` about half as often. It is -log2 of a
    /// uniform number, taken as a straight line between powers of two.
    pub fn exponential(&mut self, half_life: i64) -> i64 {
        let bits = self.0.next_u64();
        let whole = i64::from((bits as u32).leading_zeros());
        let fraction = (bits >> 48) as i64;
        whole * half_life + ((fraction * half_life) >> 16)
    }
}
