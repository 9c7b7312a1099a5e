//! Arithmetic modulo a large prime, in which every `f64` has an exact image.

use num_traits::Float;

/// A number of a [`Field`], in Montgomery form: times 2^64, so that products need no division.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Residue(u64);

impl Residue {
    pub const ZERO: Self = Self(0);
}

/// The columns and values of the non-zero entries in one row of a matrix.
pub(super) type SparseRow = Vec<(usize, Residue)>;

#[derive(Debug, Clone, Copy)]
pub(super) struct Field {
    prime: u64,
    /// The prime's inverse modulo 2^64.
    prime_inverse: u64,
}

impl Field {
    /// Modulo the two largest primes below 2^62.
    pub const FIRST: Self = Self::new((1 << 62) - 57);
    pub const SECOND: Self = Self::new((1 << 62) - 87);

    const fn new(prime: u64) -> Self {
        // Newton's iteration doubles the correct bits each time.
        let mut prime_inverse: u64 = 1;
        while prime.wrapping_mul(prime_inverse) != 1 {
            let correction = 2u64.wrapping_sub(prime.wrapping_mul(prime_inverse));
            prime_inverse = prime_inverse.wrapping_mul(correction);
        }
        Self {
            prime,
            prime_inverse,
        }
    }

    pub fn integer(self, value: u64) -> Residue {
        Residue(((u128::from(value) << 64) % u128::from(self.prime)) as u64)
    }

    /// The image of a finite number, which is an integer times a power of two.
    pub fn exact(self, value: f64) -> Residue {
        if value == 0.0 {
            return Residue::ZERO;
        }
        let (mantissa, exponent, sign) = value.integer_decode();
        let half = self.prime.div_ceil(2);
        let base = self.integer(if exponent < 0 { half } else { 2 });
        let scale = self.power(base, exponent.unsigned_abs().into());
        let size = self.multiply(self.integer(mantissa), scale);
        match sign {
            1 => size,
            _ => self.subtract(Residue::ZERO, size),
        }
    }

    pub fn add(self, a: Residue, b: Residue) -> Residue {
        let sum = a.0 + b.0;
        Residue(sum.min(sum.wrapping_sub(self.prime)))
    }

    fn subtract(self, a: Residue, b: Residue) -> Residue {
        let difference = a.0.wrapping_sub(b.0);
        Residue(difference.min(difference.wrapping_add(self.prime)))
    }

    pub fn multiply(self, a: Residue, b: Residue) -> Residue {
        self.reduce(u128::from(a.0) * u128::from(b.0))
    }

    /// The sum of products, with one reduction for all of them.
    pub fn dot(self, pairs: impl Iterator<Item = (Residue, Residue)>) -> Residue {
        let limit = u128::from(self.prime) << 64;
        self.reduce(pairs.fold(0, |sum, (a, b)| {
            let sum = sum + u128::from(a.0) * u128::from(b.0);
            sum.min(sum.wrapping_sub(limit))
        }))
    }

    /// The product of a matrix and a vector.
    pub fn apply(self, rows: &[SparseRow], vector: &[Residue]) -> Vec<Residue> {
        let dot = |row: &SparseRow| self.dot(row.iter().map(|&(at, value)| (value, vector[at])));
        rows.iter().map(dot).collect()
    }

    pub fn subtract_multiple(self, vector: &mut [Residue], factor: Residue, other: &[Residue]) {
        for (entry, &other) in vector.iter_mut().zip(other) {
            *entry = self.subtract(*entry, self.multiply(factor, other));
        }
    }

    /// Divides by 2^64 a number that is below the prime times 2^64.
    fn reduce(self, product: u128) -> Residue {
        let quotient = (product as u64).wrapping_mul(self.prime_inverse);
        let multiple = u128::from(quotient) * u128::from(self.prime);
        let high_half = |number: u128| Residue((number >> 64) as u64);
        self.subtract(high_half(product), high_half(multiple))
    }

    pub fn inverse(self, value: Residue) -> Residue {
        self.power(value, self.prime - 2)
    }

    fn power(self, mut base: Residue, mut exponent: u64) -> Residue {
        let mut result = self.integer(1);
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.multiply(result, base);
            }
            base = self.multiply(base, base);
            exponent >>= 1;
        }
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_arithmetic_sees_what_rounding_hides() {
        for field in [Field::FIRST, Field::SECOND] {
            let sum = |a, b| field.add(field.exact(a), field.exact(b));
            assert_eq!(sum(0.25, -1.5), field.exact(-1.25));
            assert_ne!(sum(0.1, 0.2), field.exact(0.1 + 0.2));
        }
    }

    #[test]
    fn the_smallest_and_largest_powers_of_two_convert() {
        for field in [Field::FIRST, Field::SECOND] {
            let (tiny, huge) = (f64::from_bits(1), 2f64.powi(1023));
            let product = field.multiply(field.exact(tiny), field.exact(huge));
            assert_eq!(product, field.inverse(field.integer(1 << 51)));
        }
    }
}
