//! The control law on formation offsets, in the plane, and the command that it gives each kind of base.

use std::time::Duration;

use nalgebra::{Matrix2, Vector2, Vector3};

use super::Pose;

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

/// A command for a robot's base.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Twist {
    /// In metres a second.
    pub linear: Vector3<f64>,
    /// Anticlockwise, in radians a second.
    pub angular: f64,
}

/// How a robot moves, and in which frame it takes commands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drive {
    /// In any direction, commanded in its body frame.
    Body,
    /// In any direction, commanded in the fixed frame in which it gives its pose.
    World,
    /// Forwards, backwards and by turning. Its axle cannot move sideways, but a point ahead of
    /// the axle can, so that point is the one that keeps formation.
    Differential,
}

impl Drive {
    /// The point of the robot that keeps formation, seen from above.
    pub(super) fn steered_point(self, pose: &Pose, law: &ControlLaw) -> Vector2<f64> {
        let ahead = match (self, pose.orientation) {
            (Self::Differential, Some(facing)) => facing * Vector3::x() * law.look_ahead,
            _ => Vector3::zeros(),
        };
        (pose.position.coords + ahead).xy()
    }

    /// The command that moves the steered point at `velocity`, or `None` if that needs an
    /// orientation and the pose has none.
    pub(super) fn twist(
        self,
        pose: &Pose,
        velocity: Vector2<f64>,
        law: &ControlLaw,
    ) -> Option<Twist> {
        let frame = match self {
            Self::World => pose.source_rotation,
            _ => pose.orientation?,
        };
        let mut linear = frame.inverse_transform_vector(&velocity.push(0.0));
        let mut angular = 0.0;
        if self == Self::Differential {
            let turn = linear.y / law.look_ahead;
            // Slowing both parts alike keeps the point's direction.
            let scale = (law.max_turn_rate / turn.abs()).min(1.0);
            (linear, angular) = (Vector3::x() * linear.x * scale, turn * scale);
        }
        Some(Twist { linear, angular })
    }
}
