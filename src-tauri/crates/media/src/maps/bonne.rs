//! Bonne's projection, in which many surveys of the nineteenth century were drawn, and which proj4rs lacks.

use super::datums::parameter;
use postil_model::Point;

pub struct Bonne {
    major_axis: f64,
    eccentricity_squared: f64,
    /// The longitude of the origin, in radians.
    meridian: f64,
    /// The radius of the standard parallel, and its distance from the equator, in major axes.
    radius: f64,
    arc: f64,
    false_origin: Point,
    metres: f64,
}

impl Bonne {
    /// From a PROJ string, and the axes of its ellipsoid.
    pub fn new(definition: &str, (major, minor): (f64, f64)) -> Option<Self> {
        let number = |name| parameter(definition, name).map_or(Some(0.0), |value| value.parse::<f64>().ok());
        let parallel = Some(number("lat_1")?.to_radians()).filter(|parallel| parallel.abs() > 1e-9)?;
        let mut made = Self {
            major_axis: major,
            eccentricity_squared: 1.0 - (minor / major).powi(2),
            meridian: number("lon_0")?.to_radians(),
            radius: 0.0,
            arc: 0.0,
            false_origin: [number("x_0")?, number("y_0")?],
            metres: match parameter(definition, "units") {
                Some(unit) => (unit == "m").then_some(1.0)?,
                None => Some(number("to_meter")?).filter(|metres| *metres > 0.0).unwrap_or(1.0),
            },
        };
        (made.radius, made.arc) = (made.parallel_radius(parallel) / parallel.sin(), made.arc_to(parallel));
        Some(made)
    }

    fn parallel_radius(&self, latitude: f64) -> f64 {
        latitude.cos() / (1.0 - self.eccentricity_squared * latitude.sin().powi(2)).sqrt()
    }

    /// The length of the meridian from the equator, by its usual series.
    fn arc_to(&self, latitude: f64) -> f64 {
        let [a, b, c] = [1, 2, 3].map(|power| self.eccentricity_squared.powi(power));
        (1.0 - a / 4.0 - 3.0 * b / 64.0 - 5.0 * c / 256.0) * latitude
            - (3.0 * a / 8.0 + 3.0 * b / 32.0 + 45.0 * c / 1024.0) * (2.0 * latitude).sin()
            + (15.0 * b / 256.0 + 45.0 * c / 1024.0) * (4.0 * latitude).sin()
            - 35.0 * c / 3072.0 * (6.0 * latitude).sin()
    }

    pub fn project(&self, place: Point) -> Point {
        let [longitude, latitude] = place.map(f64::to_radians);
        let radius = self.radius + self.arc - self.arc_to(latitude);
        let angle = self.parallel_radius(latitude) * (longitude - self.meridian) / radius;
        let plane = [radius * angle.sin(), self.radius - radius * angle.cos()];
        [0, 1].map(|axis| (plane[axis] * self.major_axis + self.false_origin[axis]) / self.metres)
    }

    pub fn to_degrees(&self, point: Point) -> Option<Point> {
        let [x, y] =
            [0, 1].map(|axis| (point[axis] * self.metres - self.false_origin[axis]) / self.major_axis);
        let (side, below) = (self.radius.signum(), self.radius - y);
        let radius = x.hypot(below) * side;
        let arc = self.radius + self.arc - radius;
        let latitude = (0..8).fold(arc, |latitude, _| latitude + arc - self.arc_to(latitude));
        let longitude =
            self.meridian + radius * (x * side).atan2(below * side) / self.parallel_radius(latitude);
        Some([longitude, latitude].map(f64::to_degrees)).filter(|[_, latitude]| latitude.abs() < 90.0)
    }
}
