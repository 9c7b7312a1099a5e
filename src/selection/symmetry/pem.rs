//! Partition entropy maximisation (Zhao, Algorithm 3).

use super::Search;
use super::lookahead::{Score, greedy_lookahead};
use crate::network::RobotIndex;

/// Bits after the point in a logarithm. The rest hold n ln n for any n below 2^32.
const FRACTION_BITS: u32 = 88;

/// While a cell is shared, adds the robot that gives the highest partition entropy.
///
/// The entropy is ln n - (sum of s ln s over the cell sizes s) / n, so only that sum is compared.
pub(super) fn greedy_pem(search: &mut Search, leaders: &[RobotIndex]) -> Vec<RobotIndex> {
    let logarithms = logarithms(search.network.robot_count());
    greedy_lookahead(search, leaders, |size| -(size as Score) * logarithms[size])
}

/// Fixed-point logarithms up to `largest`, in which ln(a b) is exactly ln a + ln b. Two partitions
/// of equal entropy have the same product of s^s, so they score exactly alike: rounding cannot
/// decide a tie.
fn logarithms(largest: usize) -> Vec<Score> {
    let mut logarithms = vec![0; largest + 1];
    for number in 2..=largest {
        // A number that no smaller prime has touched is prime.
        if logarithms[number] == 0 {
            let logarithm = logarithms[number - 1] + logarithm_step(number as Score);
            let powers = std::iter::successors(Some(number), |power| power.checked_mul(number));
            for power in powers.take_while(|&power| power <= largest) {
                for multiple in (power..=largest).step_by(power) {
                    logarithms[multiple] += logarithm;
                }
            }
        }
    }
    logarithms
}

/// ln n - ln(n - 1), by the series of 2 artanh(1 / (2n - 1)).
fn logarithm_step(number: Score) -> Score {
    let odd = 2 * number - 1;
    let powers = std::iter::successors(Some((2 << FRACTION_BITS) / odd), |power| {
        Some(power / (odd * odd))
    });
    let terms = powers.take_while(|&power| power > 0).zip((1..).step_by(2));
    terms.map(|(power, divisor)| power / divisor).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_agree_with_floating_point() {
        for (number, &logarithm) in logarithms(2000).iter().enumerate().skip(1) {
            let value = logarithm as f64 / 2f64.powi(FRACTION_BITS as i32);
            assert!((value - (number as f64).ln()).abs() < 1e-14, "ln {number}");
        }
    }

    #[test]
    fn different_partitions_of_equal_entropy_tie_exactly() {
        let ln = logarithms(12);
        let sum = |sizes: &[usize]| sizes.iter().map(|&s| s as Score * ln[s]).sum::<Score>();
        assert_eq!(sum(&[4, 1, 1, 1, 1]), sum(&[2, 2, 2, 2]));
        assert_eq!(sum(&[6, 2, 1, 1]), sum(&[4, 3, 3]));
    }
}
