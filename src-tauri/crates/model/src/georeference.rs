use crate::Point;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A spot on a scan, and its longitude and latitude.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct ControlPoint {
    pub pixel: Point,
    pub place: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Method {
    Affine,
    ThinPlateSpline,
    Helmert,
    Projective,
    Quadratic,
    Cubic,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Georeference {
    pub points: Vec<ControlPoint>,
    pub method: Method,
    /// The projection that the sheet was drawn in, as a PROJ string. By default Web Mercator.
    pub projection: Option<String>,
}
