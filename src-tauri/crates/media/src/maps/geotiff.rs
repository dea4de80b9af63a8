//! The place that a file gives for itself: in GeoTIFF tags, or in the files beside it.

use super::{
    Placement,
    geo_keys::{GeoKeys, doubles},
    projection::Projection,
    sidecars,
    ties::{Ties, affine, shifted},
};
use crate::{
    original::Original,
    raster::{self, Kind, tiff::directory::Directory},
};
use postil_model::{Method, Result, failure, message};
use std::{io::Write, path::Path, sync::Arc};

const PIXEL_SCALE: u16 = 33550;
const TIE_POINTS: u16 = 33922;
const MATRIX: u16 = 34264;
/// Marks the box of a JPEG 2000 file that holds a small GeoTIFF.
const GEOJP2: [u8; 16] = 0xB14B_F8BD_083D_4B43_A5AE_8CD7_D5A6_CE03_u128.to_be_bytes();
const MAX_GEOJP2_BYTES: u64 = 1 << 20;
/// From this many tie points on, GDAL fits a polynomial of the second degree.
const TIES_FOR_QUADRATIC: usize = 6;

fn ties(directory: &Directory) -> Option<Ties> {
    match (
        &doubles(directory, MATRIX)[..],
        &doubles(directory, TIE_POINTS)[..],
        &doubles(directory, PIXEL_SCALE)[..],
    ) {
        (&[a, b, _, c, d, e, _, f, ..], ..) => Some(affine([a, b, c, d, e, f])),
        (_, &[column, row, _, x, y, _], &[across, down, ..]) => {
            Some(affine([across, 0.0, x - column * across, 0.0, -down, y + row * down]))
        }
        (_, all, _) => (all.len() >= 18)
            .then(|| all.chunks_exact(6).map(|tie| ([tie[0], tie[1]], [tie[3], tie[4]])).unzip()),
    }
}

/// The first directory of a TIFF, or of the one inside a JPEG 2000 file.
fn tags(path: &Path, kind: Option<Kind>) -> Option<Directory> {
    let original = Original::open(path).ok()?;
    let (file, length) = match kind? {
        Kind::Tiff => (original.rewound().ok()?, original.length),
        Kind::Jpeg2000 => {
            let boxes =
                original.boxes().filter(|(name, _, length)| name == b"uuid" && *length < MAX_GEOJP2_BYTES);
            let content = boxes
                .filter_map(|(_, offset, length)| original.part(offset, length).ok())
                .find(|content| content.starts_with(&GEOJP2))?;
            // The TIFF reader takes a file.
            let mut file = tempfile::tempfile().ok()?;
            file.write_all(&content[GEOJP2.len()..]).ok()?;
            (file, (content.len() - GEOJP2.len()) as u64)
        }
        _ => return None,
    };
    Directory::chain(&Arc::new(file), length, 1).ok()?.pop()
}

/// For a file that names no system, and whose numbers could be nothing but degrees.
fn guessed_degrees((_, plane): &Ties) -> Option<Projection> {
    let [[x, y], [next, _], ..] = plane[..] else { return None };
    let remark = || {
        message!(
            "geotiff.takenForDegrees",
            "It names no coordinate system. Its numbers are taken for degrees in WGS 84."
        )
    };
    (x.abs() <= 360.0 && y.abs() <= 90.5 && (next - x).abs() < 999.0)
        .then(|| Projection::DEGREES.with_remark(remark()))
}

/// `None` for a plain scan. A failure says why a file that gives a place cannot be put there.
pub fn placement_of_file(path: &Path) -> Option<Result<Placement>> {
    placement_in(path, None)
}

/// The same, in a system that a person has `chosen` instead of the file's own.
pub fn placement_in(path: &Path, chosen: Option<&str>) -> Option<Result<Placement>> {
    let kind = Kind::of(&raster::start_of(path).ok()?);
    let directory = tags(path, kind);
    let keys = directory.as_ref().map(GeoKeys::of).unwrap_or_default();
    let own = directory
        .as_ref()
        .and_then(ties)
        .map(|ties| shifted(ties, if keys.is_pixel_a_point() { 0.5 } else { 0.0 }));
    // As in GDAL, an `.aux.xml` corrects what the file says.
    let sidecars::AuxiliaryFile { system, ties } = sidecars::auxiliary_file(path).unwrap_or_default();
    let placed = ties.or(own).map(Ok).or_else(|| sidecars::world_file(path))?.and_then(|ties| {
        let read = |text: String| Projection::from_text(&text);
        let stated = chosen
            .map(str::to_owned)
            .or(system)
            .map(read)
            .or_else(|| keys.projection())
            .or_else(|| sidecars::prj(path).map(read));
        let projection = stated
            .or_else(|| guessed_degrees(&ties).filter(|_| kind != Some(Kind::Tiff)).map(Ok))
            .unwrap_or_else(|| {
                Err(failure!(
                    Unsupported,
                    "geotiff.givesCoordinatesButNot",
                    "It gives coordinates, but not their projection"
                ))
            })?;
        Placement::from_ties(
            &ties.0,
            &ties.1,
            if ties.0.len() >= TIES_FOR_QUADRATIC { Method::Quadratic } else { Method::Affine },
            projection,
        )
    });
    Some(placed.map_err(|failure| {
        failure!(
            Unsupported,
            "geotiff.opensPlainScan",
            "{cause}, so it opens as a plain scan.",
            cause = failure.message.trim_end_matches('.')
        )
    }))
}

/// Why a file that gives a place is not put there, or may be off.
pub fn remark_on_place(path: &Path, chosen: Option<&str>) -> Option<String> {
    placement_in(path, chosen)?
        .map_or_else(|failure| Some(failure.message), |placed| placed.remark().map(str::to_owned))
}
