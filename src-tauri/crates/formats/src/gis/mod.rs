//! Files that a GIS reads and writes. Their features are read as GeoJSON, in the file's own coordinates.

mod archive;
pub(crate) mod columns;
pub(crate) mod dbf;

pub use archive::holds_features;

use crate::{FORMATS, Format};
use postil_model::{Properties, Result, failure};
use serde_json::{Value, json};

/// The most that is read of a file, or unpacked from an archive.
pub const MAX_BYTES: u64 = 512 << 20;
/// How many first bytes tell the formats apart.
pub const START: usize = 8192;
pub(crate) const WGS84: &str = "EPSG:4326";

/// A file of features, and what lies beside it.
pub struct FeatureFile<'a> {
    /// Its content.
    pub bytes: &'a [u8],
    /// The content of the file with the same stem and this ending, in any letter case.
    pub beside: &'a dyn Fn(&str) -> Result<Option<Vec<u8>>>,
    /// The encoding of its text, if a person has named it.
    pub encoding: Option<&'a str>,
}

/// Features that share a coordinate system.
#[derive(Debug)]
#[non_exhaustive]
pub struct FeatureLayer {
    /// An EPSG code or WKT. `None` if the file does not say.
    pub system: Option<String>,
    /// GeoJSON features.
    pub features: Vec<Value>,
}

/// All that a file holds.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Features {
    /// Its layers.
    pub layers: Vec<FeatureLayer>,
    /// Each feature that cannot be read, with the cause.
    pub skipped: Vec<String>,
    /// What else was left out, or is in doubt.
    pub remarks: Vec<String>,
}

impl Features {
    /// Adds a feature to the last layer. `number` counts from 1.
    pub(crate) fn push(&mut self, number: usize, geometry: Result<Value>, mut properties: Properties) {
        match (geometry, self.layers.last_mut()) {
            (Ok(geometry), Some(layer)) => {
                let id = properties.shift_remove(columns::ID);
                let mut feature = json!({"type": "Feature", "geometry": geometry, "properties": properties});
                crate::json::set(&mut feature, "id", json!(id));
                layer.features.push(feature);
            }
            (Err(cause), _) => self.skipped.push(postil_model::message!(
                "gis.feature",
                "Feature {number}: {cause}",
                number,
                cause
            )),
            (_, None) => {}
        }
    }

    pub(crate) fn in_system(system: Option<&str>) -> Self {
        Self {
            layers: vec![FeatureLayer { system: system.map(str::to_owned), features: Vec::new() }],
            ..Self::default()
        }
    }
}

fn format_of(bytes: &[u8]) -> Option<&'static dyn Format> {
    FORMATS.iter().copied().find(|format| format.sniff_features(&bytes[..bytes.len().min(START)]))
}

/// Whether the start of a file is that of KML, GPX, a Shapefile or a GeoPackage.
pub fn is_feature_file(start: &[u8]) -> bool {
    format_of(start).is_some()
}

/// Whether the start of a file is that of a ZIP archive, which may [hold features](holds_features).
pub fn is_archive(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// Reads a file of features, or a ZIP archive of them.
pub fn read(file: &FeatureFile) -> Result<Features> {
    if is_archive(file.bytes) { archive::read(file) } else { read_one(file) }
}

fn read_one(file: &FeatureFile) -> Result<Features> {
    let unknown = || failure!(Unsupported, "gis.unknown", "It is not KML, GPX, a Shapefile or a GeoPackage.");
    format_of(file.bytes).ok_or_else(unknown)?.read_features(file)
}

/// The refusal of more than [`MAX_BYTES`].
pub fn too_large() -> postil_model::Failure {
    failure!(
        Unsupported,
        "gis.tooLarge",
        "A file of features can be {limit} MB at most, unpacked.",
        limit = MAX_BYTES >> 20
    )
}

/// Several geometries as one: a multi-geometry if they are of one type, and otherwise a collection.
pub(crate) fn combined(mut parts: Vec<Value>) -> Value {
    let kind = parts.first().and_then(|first| first["type"].as_str()).unwrap_or_default().to_owned();
    let is_uniform =
        ["Point", "LineString", "Polygon"].contains(&&*kind) && parts.iter().all(|part| part["type"] == kind);
    match parts.len() {
        0 => Value::Null,
        1 => parts.remove(0),
        _ if is_uniform => {
            let coordinates: Vec<Value> = parts.iter_mut().map(|part| part["coordinates"].take()).collect();
            json!({"type": format!("Multi{kind}"), "coordinates": coordinates})
        }
        _ => json!({"type": "GeometryCollection", "geometries": parts}),
    }
}

/// A line, or a point if that is all there is. Altitudes that are all 0 say nothing, and are dropped.
pub(crate) fn path(positions: Vec<Vec<f64>>) -> Option<Value> {
    match &level(positions)[..] {
        [] => None,
        [only] => Some(json!({"type": "Point", "coordinates": only})),
        all => Some(json!({"type": "LineString", "coordinates": all})),
    }
}

fn level(mut positions: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    if positions.iter().all(|at| at.get(2).is_none_or(|altitude| *altitude == 0.0)) {
        positions.iter_mut().for_each(|at| at.truncate(2));
    }
    positions
}

/// A closed ring.
pub(crate) fn ring(mut positions: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let closing = positions.first().filter(|first| positions.last() != Some(first)).cloned();
    positions.extend(closing);
    level(positions)
}

pub(crate) fn coordinate(text: &str) -> Result<f64> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| {
        failure!(
            Invalid,
            "gis.notCoordinate",
            "“{text}” is not a coordinate.",
            text = text.chars().take(40).collect::<String>()
        )
    })
}
