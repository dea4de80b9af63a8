//! The New Zealand Map Grid, that of the country's maps from 1973 to 2009, which proj4rs lacks. It is a complex
//! polynomial with fixed constants, published by Land Information New Zealand.

use postil_model::Point;

const ORIGIN: Point = [173.0, -41.0];
const FALSE_ORIGIN: Point = [2_510_000.0, 6_023_150.0];
const MAJOR_AXIS: f64 = 6_378_388.0;
/// The series count latitude in 100,000 seconds of arc.
const PER_DEGREE: f64 = 0.036;

/// Real and imaginary part.
type Complex = [f64; 2];

/// From latitude to isometric latitude. Both series start at the first power.
const ISOMETRIC: [f64; 10] = [
    0.6399175073,
    -0.1358797613,
    0.063294409,
    -0.02526853,
    0.0117879,
    -0.0055161,
    0.0026906,
    -0.001333,
    0.00067,
    -0.00034,
];
/// From isometric latitude and longitude to northing and easting.
const PLANE: [Complex; 6] = [
    [0.7557853228, 0.0],
    [0.249204646, 0.003371507],
    [-0.001541739, 0.04105856],
    [-0.10162907, 0.01727609],
    [-0.26623489, -0.36249218],
    [-0.6870983, -1.1651967],
];

pub fn project([longitude, latitude]: Point) -> Point {
    let north = (latitude - ORIGIN[1]) * PER_DEGREE;
    let isometric = ISOMETRIC.iter().rfold(0.0, |sum, term| (sum + term) * north);
    let east = ((longitude - ORIGIN[0] + 180.0).rem_euclid(360.0) - 180.0).to_radians();
    let [northing, easting] = PLANE.iter().rfold([0.0; 2], |sum: Complex, term| {
        let [real, imaginary] = [sum[0] + term[0], sum[1] + term[1]];
        [real * isometric - imaginary * east, real * east + imaginary * isometric]
    });
    [FALSE_ORIGIN[0] + easting * MAJOR_AXIS, FALSE_ORIGIN[1] + northing * MAJOR_AXIS]
}

/// Found by stepping towards the point. `None` far from New Zealand, where the series do not hold.
pub fn to_degrees(point: Point) -> Option<Point> {
    const METRES_PER_DEGREE: Point = [84_000.0, 111_000.0];
    let mut place = ORIGIN;
    for _ in 0..50 {
        let reached = project(place);
        let left = [point[0] - reached[0], point[1] - reached[1]];
        if left[0].hypot(left[1]) < 1e-5 {
            return Some(place);
        }
        place = [0, 1].map(|axis| place[axis] + left[axis] / METRES_PER_DEGREE[axis]);
    }
    None
}
