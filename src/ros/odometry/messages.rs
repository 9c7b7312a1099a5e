//! The message types that hold a pose.

use nalgebra::{Point3, Quaternion};
use r2r::WrappedTypesupport;
use r2r::geometry_msgs::msg::{self as geometry, PoseStamped, PoseWithCovarianceStamped};
use r2r::nav_msgs::msg::Odometry as OdometryMessage;
use r2r::sensor_msgs::msg::NavSatFix;
use r2r::std_msgs::msg::Header;

use super::OdometryFeed;
use crate::formation::{Fault, Geodetic, Odometry};

/// REP 105's name for the body frame, for messages that give none.
const BODY_FRAME: &str = "base_link";

pub(super) trait PoseMessage: WrappedTypesupport + 'static {
    const TYPE_NAME: &'static str;

    fn read(self, feed: &mut OdometryFeed) -> Result<Odometry, Fault>;
}

impl PoseMessage for OdometryMessage {
    const TYPE_NAME: &'static str = "nav_msgs/msg/Odometry";

    fn read(self, _: &mut OdometryFeed) -> Result<Odometry, Fault> {
        let mut odometry = odometry(self.header, &self.pose.pose);
        if !self.child_frame_id.is_empty() {
            odometry.body_frame = frame_name(self.child_frame_id);
        }
        Ok(odometry)
    }
}

impl PoseMessage for PoseStamped {
    const TYPE_NAME: &'static str = "geometry_msgs/msg/PoseStamped";

    fn read(self, _: &mut OdometryFeed) -> Result<Odometry, Fault> {
        Ok(odometry(self.header, &self.pose))
    }
}

impl PoseMessage for PoseWithCovarianceStamped {
    const TYPE_NAME: &'static str = "geometry_msgs/msg/PoseWithCovarianceStamped";

    fn read(self, _: &mut OdometryFeed) -> Result<Odometry, Fault> {
        Ok(odometry(self.header, &self.pose.pose))
    }
}

impl PoseMessage for NavSatFix {
    const TYPE_NAME: &'static str = "sensor_msgs/msg/NavSatFix";

    fn read(self, feed: &mut OdometryFeed) -> Result<Odometry, Fault> {
        let fix = Geodetic {
            latitude: self.latitude,
            longitude: self.longitude,
            altitude: self.altitude,
        };
        // STATUS_NO_FIX and STATUS_UNKNOWN are negative. An autopilot sends zeros until it has a position.
        let is_unset = fix.latitude == 0.0 && fix.longitude == 0.0;
        if self.status.status < 0 || is_unset || !fix.is_valid() {
            return Err(Fault::NoFix);
        }
        let (datum, frame) = feed.datum_for(fix)?;
        Ok(Odometry {
            frame: frame.into(),
            body_frame: BODY_FRAME.into(),
            position: datum.locate(fix),
            // Zeros: a fix has no orientation.
            orientation: Quaternion::default(),
            is_global: true,
        })
    }
}

fn odometry(header: Header, pose: &geometry::Pose) -> Odometry {
    Odometry {
        frame: frame_name(header.frame_id),
        body_frame: BODY_FRAME.into(),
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
