//! Reads the message types that hold a pose.

use nalgebra::{Point3, Quaternion};
use r2r::geometry_msgs::msg as geometry;
use r2r::sensor_msgs::msg::NavSatFix;
use r2r::std_msgs::msg::Header;

use crate::formation::{Datum, Fault, Geodetic, Odometry};

/// REP 105's name for the body frame, for messages that give none.
const BODY_FRAME: &str = "base_link";

/// Turns satellite fixes into positions in a local frame.
pub struct FixReader {
    /// The origin of that frame, and its name.
    pub(super) datum: Option<(Datum, String)>,
    /// With no datum, refuse the fixes. Otherwise the first fix becomes the datum.
    pub requires_datum: bool,
}

impl FixReader {
    pub(super) fn read(&mut self, message: &NavSatFix) -> Result<Odometry, Fault> {
        let fix = Geodetic {
            latitude: message.latitude,
            longitude: message.longitude,
            altitude: message.altitude,
        };
        // STATUS_NO_FIX and STATUS_UNKNOWN are negative. An autopilot sends zeros until it has a position.
        let is_unset = fix.latitude == 0.0 && fix.longitude == 0.0;
        if message.status.status < 0 || is_unset || !fix.is_valid() {
            return Err(Fault::NoFix);
        }
        if self.datum.is_none() && !self.requires_datum {
            // No pose in any other frame can be compared with these, so the frame gets a new name.
            self.datum = Some((Datum(fix), "first_fix".into()));
        }
        let (datum, frame) = self.datum.as_mut().ok_or(Fault::NoDatum)?;
        Ok(Odometry {
            frame: frame.clone(),
            body_frame: BODY_FRAME.into(),
            position: datum.locate(fix),
            // Zeros: a fix has no orientation.
            orientation: Quaternion::default(),
            is_global: true,
        })
    }
}

/// `body_frame` is empty if the message names none.
pub(super) fn odometry(header: Header, pose: &geometry::Pose, body_frame: &str) -> Odometry {
    let body_frame = Some(body_frame).filter(|name| !name.is_empty());
    Odometry {
        frame: frame_name(header.frame_id),
        body_frame: frame_name(body_frame.unwrap_or(BODY_FRAME).into()),
        position: Point3::new(pose.position.x, pose.position.y, pose.position.z),
        orientation: quaternion(&pose.orientation),
        is_global: false,
    }
}

pub(super) fn quaternion(message: &geometry::Quaternion) -> Quaternion<f64> {
    Quaternion::new(message.w, message.x, message.y, message.z)
}

/// As in tf2, a leading slash is no part of the name.
pub(super) fn frame_name(mut name: String) -> String {
    if name.starts_with('/') {
        name.remove(0);
    }
    name
}
