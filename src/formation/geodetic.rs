//! Turns satellite fixes into metres east, north and up.

use nalgebra::{Point3, Vector3};

/// The WGS 84 ellipsoid: its equatorial radius in metres, and its flattening.
const RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;

/// A place on Earth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geodetic {
    /// Degrees north.
    pub latitude: f64,
    /// Degrees east.
    pub longitude: f64,
    /// Metres above the ellipsoid. NaN where the receiver does not know it.
    pub altitude: f64,
}

impl Geodetic {
    /// Whether the latitude and the longitude name a place.
    pub fn is_valid(&self) -> bool {
        self.latitude.abs() <= 90.0 && self.longitude.abs() <= 360.0
    }

    /// The directions east, north and up, in Earth-centred coordinates.
    fn axes(&self) -> [Vector3<f64>; 3] {
        let (sin, cos) = self.longitude.to_radians().sin_cos();
        let (east, outward) = (Vector3::new(-sin, cos, 0.0), Vector3::new(cos, sin, 0.0));
        let (sin, cos) = self.latitude.to_radians().sin_cos();
        let up = outward * cos + Vector3::z() * sin;
        [east, up.cross(&east), up]
    }

    fn earth_centred(&self, altitude: f64) -> Vector3<f64> {
        let [.., up] = self.axes();
        let eccentricity_squared = FLATTENING * (2.0 - FLATTENING);
        let normal_radius = RADIUS / (1.0 - eccentricity_squared * up.z * up.z).sqrt();
        up * (normal_radius + altitude) - Vector3::z() * normal_radius * eccentricity_squared * up.z
    }
}

/// The origin of a local frame whose axes point east, north and up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Datum(pub Geodetic);

impl Datum {
    /// Where `fix` lies in the local frame. A fix with no altitude is level with the datum, and a
    /// datum with none takes the first that a fix gives.
    pub fn locate(&mut self, fix: Geodetic) -> Point3<f64> {
        let known_or = |it: f64, other| if it.is_finite() { it } else { other };
        self.0.altitude = known_or(self.0.altitude, fix.altitude);
        let level = known_or(self.0.altitude, 0.0);
        let offset = fix.earth_centred(known_or(fix.altitude, level)) - self.0.earth_centred(level);
        Point3::from(self.0.axes().map(|axis| axis.dot(&offset)))
    }
}
