//! Features in a ZIP archive: KMZ, or zipped Shapefiles. Nothing is unpacked to disk.

use super::{FeatureFile, Features, MAX_BYTES, read_one, too_large};
use postil_model::{Failure, Result, failure};
use std::{
    cell::{Cell, RefCell},
    io::{Cursor, Read, Seek},
};
use zip::ZipArchive;

const ENDINGS: [&str; 4] = ["kml", "shp", "gpx", "gpkg"];

/// Each entry's name in small letters, in order.
fn names<R: Read + Seek>(archive: &mut ZipArchive<R>) -> Vec<String> {
    let count = archive.len();
    let name =
        |index| Some(String::from_utf8_lossy(archive.by_index_raw(index).ok()?.name_raw()).to_lowercase());
    (0..count).map(name).map(Option::unwrap_or_default).collect()
}

/// macOS adds a hidden copy of each name, which holds none of the file.
fn stem_of_features(name: &str) -> Option<&str> {
    let (stem, ending) = name.rsplit_once('.')?;
    (ENDINGS.contains(&ending) && !name.rsplit('/').next()?.starts_with("._")).then_some(stem)
}

/// Whether a ZIP archive has a file of features in it.
pub fn holds_features(file: impl Read + Seek) -> bool {
    ZipArchive::new(file)
        .is_ok_and(|mut archive| names(&mut archive).iter().any(|name| stem_of_features(name).is_some()))
}

fn damaged(error: impl std::fmt::Display) -> Failure {
    failure!(Unreadable, "gis.archiveUnreadable", "The ZIP archive cannot be read: {error}.", error)
}

pub fn read(file: &FeatureFile) -> Result<Features> {
    let mut archive = ZipArchive::new(Cursor::new(file.bytes)).map_err(damaged)?;
    let (names, archive, room) = (names(&mut archive), RefCell::new(archive), Cell::new(MAX_BYTES));
    let unpack = |index: usize| {
        let (mut archive, mut bytes) = (archive.borrow_mut(), Vec::new());
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = entry.size();
        room.set(room.get().checked_sub(size).ok_or_else(too_large)?);
        entry.take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    };
    let mut all = Features::default();
    for (index, name) in names.iter().enumerate() {
        let Some(stem) = stem_of_features(name) else { continue };
        let beside = |ending: &str| {
            names.iter().position(|name| *name == format!("{stem}.{ending}")).map(unpack).transpose()
        };
        let inner = FeatureFile { bytes: &unpack(index)?, beside: &beside, encoding: file.encoding };
        let Features { layers, skipped, remarks } =
            read_one(&inner).map_err(|failure| failure.about(name))?;
        all.layers.extend(layers);
        all.skipped.extend(skipped);
        all.remarks.extend(remarks);
    }
    if all.layers.is_empty() {
        return Err(failure!(
            Unsupported,
            "gis.archiveWithout",
            "The ZIP archive holds no KML, GPX, Shapefile or GeoPackage."
        ));
    }
    Ok(all)
}
