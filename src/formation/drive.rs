//! Turns a velocity in the common frame into the command that a robot's base takes.

use nalgebra::{Vector2, Vector3};

use super::{ControlLaw, Pose};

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
