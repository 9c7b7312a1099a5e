use leader_selection::formation::{Datum, Geodetic};
use nalgebra::Point3;

fn at(latitude: f64, longitude: f64, altitude: f64) -> Geodetic {
    Geodetic {
        latitude,
        longitude,
        altitude,
    }
}

#[track_caller]
fn assert_near(found: Point3<f64>, expected: [f64; 3]) {
    assert!((found - Point3::from(expected)).norm() < 0.005, "{found}");
}

/// On WGS 84 at 45 degrees, a degree is 78,847 m to the east and 111,132 m to the north.
#[test]
fn a_thousandth_of_a_degree_has_its_known_length() {
    let mut datum = Datum(at(45.0, 7.0, 0.0));
    assert_near(datum.locate(at(45.0, 7.001, 0.0)), [78.847, 0.0, 0.0]);
    assert_near(datum.locate(at(45.001, 7.0, 30.0)), [0.0, 111.132, 30.0]);
}

#[test]
fn the_date_line_is_no_barrier() {
    let mut datum = Datum(at(-45.0, 179.9995, 0.0));
    assert_near(datum.locate(at(-45.0, -179.9995, 0.0)), [78.847, 0.0, 0.0]);
}

#[test]
fn an_unknown_altitude_is_level_with_the_first_known_one() {
    let mut datum = Datum(at(45.0, 7.0, f64::NAN));
    for altitude in [f64::NAN, 800.0, f64::NAN] {
        assert_near(datum.locate(at(45.0, 7.0, altitude)), [0.0; 3]);
    }
}
