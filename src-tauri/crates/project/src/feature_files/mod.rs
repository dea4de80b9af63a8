//! Turns a GIS's files, and GeoJSON in any coordinate system, into GeoJSON in WGS 84.

mod legacy_crs;
mod moving;

pub use legacy_crs::system_at_an_end;
pub use moving::{outside, system_for};

use postil_formats::{
    control_points, encoding,
    gis::{self, FeatureFile, Features},
};
use postil_media::maps::Projection;
use postil_model::{Failure, Result, message};
use serde_json::{Value, json};
use std::{
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

/// The parts of a Shapefile besides its `.shp`.
const COMPANIONS: [&str; 8] = ["dbf", "shx", "prj", "cpg", "qix", "sbn", "sbx", "qmd"];

/// What a person has said of how files are to be read.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reading<'a> {
    /// The encoding of their text.
    pub encoding: Option<&'a str>,
    /// The coordinate system of those that name none.
    pub system: Option<&'a str>,
    /// A page's text from a file replaces even the lines that have been corrected.
    pub overwrites_corrections: bool,
}

impl<'a> Reading<'a> {
    /// Either may be left to the file.
    pub fn new(encoding: Option<&'a str>, system: Option<&'a str>) -> Self {
        Self { encoding, system, overwrites_corrections: false }
    }
}

/// A file as a GeoJSON feature collection in WGS 84.
pub struct Converted {
    pub geojson: Vec<u8>,
    pub remarks: Vec<String>,
    /// Why each feature that is left out cannot be read.
    pub skipped: Vec<String>,
}

fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(gis::START as u64).read_to_end(&mut start));
    read.map(|_| start).unwrap_or_default()
}

/// Whether it is KML, GPX, a Shapefile or a GeoPackage, or a ZIP archive with one in it.
pub fn is_feature_file(path: &Path) -> bool {
    let start = if path.is_file() { start_of(path) } else { Vec::new() };
    gis::is_feature_file(&start)
        || (gis::is_archive(&start) && File::open(path).is_ok_and(gis::holds_features))
}

fn beside(path: &Path, ending: &str) -> Option<PathBuf> {
    let capitalised = ending[..1].to_uppercase() + &ending[1..];
    [ending.to_owned(), ending.to_uppercase(), capitalised]
        .into_iter()
        .map(|ending| path.with_extension(ending))
        .find(|path| path.is_file())
}

/// The `.shp` that a file belongs to, if it is another part of a Shapefile.
pub fn shapefile_of(path: &Path) -> Option<PathBuf> {
    COMPANIONS.contains(&path.extension()?.to_str()?.to_lowercase().as_str()).then(|| beside(path, "shp"))?
}

pub fn read_whole(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| Failure::reading(path, &error);
    if path.metadata().map_err(failed)?.len() > gis::MAX_BYTES {
        return Err(gis::too_large().about(path.display()));
    }
    fs::read(path).map_err(failed)
}

fn features(bytes: &[u8], path: Option<&Path>, encoding: Option<&str>) -> Result<Features> {
    let beside =
        |ending: &str| path.and_then(|path| beside(path, ending)).map(|path| read_whole(&path)).transpose();
    gis::read(&FeatureFile { bytes, beside: &beside, encoding })
}

fn own_system_stands() -> String {
    message!(
        "features.ownSystem",
        "It names its own coordinate system, which is used instead of the one that was chosen."
    )
}

/// `path` is where the file's companions lie.
pub fn convert(bytes: &[u8], path: Option<&Path>, reading: Reading) -> Result<Converted> {
    let Features { layers, skipped, mut remarks, .. } = features(bytes, path, reading.encoding)?;
    remarks.extend(
        (reading.system.is_some() && layers.iter().all(|layer| layer.system.is_some()))
            .then(own_system_stands),
    );
    let mut all = Vec::new();
    for mut layer in layers {
        let doubt = moving::to_wgs84(&mut layer.features, layer.system.as_deref().or(reading.system))?;
        remarks.extend(doubt.filter(|doubt| !remarks.contains(doubt)));
        all.append(&mut layer.features);
    }
    let mut collection = json!({"type": "FeatureCollection"});
    collection["features"] = Value::Array(all);
    Ok(Converted { geojson: collection.to_string().into_bytes(), remarks, skipped })
}

/// Whether GeoJSON whose `crs` names `own` must be moved.
pub fn needs_moving(own: Option<&str>, reading: Reading) -> bool {
    own.or(reading.system)
        .is_some_and(|system| !Projection::from_text(system).is_ok_and(|system| system.is_degrees()))
}

/// `None` unless it is GeoJSON with a `crs` of its own, or one that was chosen.
pub fn convert_geojson(bytes: &[u8], reading: Reading) -> Result<Option<Converted>> {
    let whole = serde_json::from_str::<Value>(&encoding::decode(bytes)).ok().filter(is_geojson);
    let Some(mut whole) = whole else { return Ok(None) };
    let own = legacy_crs::system_named(&whole["crs"]);
    let Some(system) = own.as_deref().or(reading.system) else { return Ok(None) };
    let mut remarks = Vec::from_iter((own.is_some() && reading.system.is_some()).then(own_system_stands));
    remarks.extend(moving::to_wgs84(std::slice::from_mut(&mut whole), Some(system))?);
    Ok(Some(Converted { geojson: whole.to_string().into_bytes(), remarks, skipped: Vec::new() }))
}

pub fn is_geojson(json: &Value) -> bool {
    ["features", "geometry", "coordinates", "geometries"].iter().any(|key| json.get(key).is_some())
}

/// Whether it is a file of features or of control points that does not say what its coordinates mean.
pub fn lacks_coordinate_system(path: &Path) -> bool {
    if is_feature_file(path) {
        let read = read_whole(path).and_then(|bytes| features(&bytes, Some(path), None));
        return read.is_ok_and(|read| {
            read.layers.iter().any(|layer| layer.system.is_none() && !layer.features.is_empty())
        });
    }
    let is_points = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("points"));
    is_points
        && read_whole(path)
            .and_then(|bytes| control_points::read(&encoding::decode(&bytes)))
            .is_ok_and(|(system, _)| system.is_none())
}
