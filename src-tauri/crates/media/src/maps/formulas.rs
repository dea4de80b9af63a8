//! The arithmetic between a coordinate system's plane and longitude and latitude.

use super::{bonne::Bonne, new_zealand, registry::Operation};
use postil_model::Point;
use proj4rs::{Proj, transform::transform};

/// That of WGS 84 at the equator, in metres.
pub const RADIUS: f64 = 6_378_137.0;

pub enum Formulas {
    Degrees,
    WebMercator,
    /// The system and one of longitude and latitude, and what one of the system's units is in the library's:
    /// radians, for an angle.
    Other(Box<[Proj; 2]>, f64),
    Registered(Operation),
    Bonne(Bonne),
    NewZealand,
    /// Formulas that end in a datum's own longitude and latitude, and those that go on from there.
    Chained(Box<[Formulas; 2]>),
}

impl Formulas {
    pub fn to_degrees(&self, [x, y]: Point) -> Option<Point> {
        match self {
            Self::Degrees => Some([x, y]),
            Self::Registered(operation) => operation.forward([x, y]),
            Self::Bonne(bonne) => bonne.to_degrees([x, y]),
            Self::NewZealand => new_zealand::to_degrees([x, y]),
            Self::Chained(both) => both[1].to_degrees(both[0].to_degrees([x, y])?),
            Self::WebMercator => Some([(x / RADIUS).to_degrees(), (y / RADIUS).sinh().atan().to_degrees()]),
            Self::Other(systems, unit) => convert(&systems[0], &systems[1], [x * unit, y * unit])
                .map(|place| place.map(f64::to_degrees)),
        }
    }

    pub fn project(&self, [longitude, latitude]: Point) -> Option<Point> {
        match self {
            Self::Degrees => Some([longitude, latitude]),
            Self::Registered(operation) => operation.back([longitude, latitude]),
            Self::Bonne(bonne) => Some(bonne.project([longitude, latitude])),
            Self::NewZealand => Some(new_zealand::project([longitude, latitude])),
            Self::Chained(both) => both[0].project(both[1].project([longitude, latitude])?),
            Self::WebMercator => Some([
                longitude.to_radians() * RADIUS,
                latitude.clamp(-89.9, 89.9).to_radians().tan().asinh() * RADIUS,
            ]),
            Self::Other(systems, unit) => {
                convert(&systems[1], &systems[0], [longitude, latitude].map(f64::to_radians))
                    .map(|point| point.map(|part| part / unit))
            }
        }
    }
}

fn convert(from: &Proj, to: &Proj, [x, y]: Point) -> Option<Point> {
    let mut moved = (x, y, 0.0);
    transform(from, to, &mut moved).ok()?;
    Some([moved.0, moved.1]).filter(|at| at.iter().all(|part| part.is_finite()))
}
