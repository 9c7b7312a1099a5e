//! The coupling law on formation offsets, in the plane.

use std::time::Duration;

use nalgebra::{Matrix2, Vector2};

/// A robot's velocity, as a function of its neighbours and its goal.
///
/// With e = position - offset, robot i moves at `coupling_gain` Σ Wᵢⱼ (eⱼ - eᵢ), and a leader adds
/// `goal_gain` (goal - eᵢ).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlLaw {
    /// Per second.
    pub coupling_gain: f64,
    /// Per second.
    pub goal_gain: f64,
    /// The most that the goal adds, in metres a second. With this bounded, a leader's couplings
    /// can hold it back, so that a far goal does not tear it from its followers.
    pub goal_speed: f64,
    /// The most that is ever commanded, in metres a second.
    pub max_speed: f64,
    /// For a differential drive, the metres from the axle to the point that keeps formation.
    pub look_ahead: f64,
    /// For a differential drive, the fastest turn, in radians a second.
    pub max_turn_rate: f64,
}

impl ControlLaw {
    /// The velocity in the world, from Σ Wᵢⱼ (eⱼ - eᵢ) and, for a leader, goal - eᵢ.
    pub fn velocity(&self, coupling: Vector2<f64>, to_goal: Option<Vector2<f64>>) -> Vector2<f64> {
        let input = (to_goal.unwrap_or_default() * self.goal_gain).cap_magnitude(self.goal_speed);
        (coupling * self.coupling_gain + input).cap_magnitude(self.max_speed)
    }

    /// Lowers the coupling gain to what is stable in a loop that runs once a `period`.
    ///
    /// No mode is faster than twice the largest sum of one robot's weights (Gershgorin). Letting
    /// that mode close half its error in a period leaves room for a period or two of delay. All
    /// links are scaled alike, which leaves controllability as it was.
    pub fn with_stable_gain(mut self, largest_weight_sum: f64, period: Duration) -> Self {
        let limit = 0.25 / (largest_weight_sum * period.as_secs_f64());
        self.coupling_gain = self.coupling_gain.min(limit);
        self
    }
}

/// The part of a reported weight that acts in the plane: a scalar, or the top left of a matrix.
pub(super) fn planar_weight(matrix: &[f64]) -> Option<Matrix2<f64>> {
    let weight = match *matrix {
        [] => Matrix2::identity(),
        [scalar] => Matrix2::identity() * scalar,
        [a, b, c, d] | [a, b, _, c, d, _, _, _, _] => Matrix2::new(a, b, c, d),
        _ => return None,
    };
    weight.norm_squared().is_finite().then_some(weight)
}

/// The largest singular value, in the closed form that a 2 x 2 matrix has.
pub(super) fn largest_gain(weight: &Matrix2<f64>) -> f64 {
    let rotating = (weight.m11 + weight.m22).hypot(weight.m21 - weight.m12);
    let reflecting = (weight.m11 - weight.m22).hypot(weight.m21 + weight.m12);
    (rotating + reflecting) / 2.0
}
