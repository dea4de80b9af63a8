//! Control points that place a scan on the Earth.

use crate::Point;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A spot on a scan, and its longitude and latitude.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct ControlPoint {
    /// Where it is on the scan.
    pub pixel: Point,
    /// Its longitude and latitude.
    pub place: Point,
}

/// How a scan is fitted to its control points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Method {
    /// Moved, turned, scaled and sheared.
    Affine,
    /// Bent so as to pass through every point.
    ThinPlateSpline,
    /// Only moved, turned and scaled.
    Helmert,
    /// As if photographed at an angle.
    Projective,
    /// By a polynomial of the second degree.
    Quadratic,
    /// By a polynomial of the third degree.
    Cubic,
}

/// What places a scan on the Earth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Georeference {
    /// The control points.
    pub points: Vec<ControlPoint>,
    /// How the scan is fitted to them.
    pub method: Method,
    /// The projection that the sheet was drawn in, as a PROJ string. By default Web Mercator.
    pub projection: Option<String>,
}
