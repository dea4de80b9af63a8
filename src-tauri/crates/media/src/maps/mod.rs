//! Maps: where a scan lies on the Earth, and files of map tiles.

mod bonne;
mod cog;
mod datums;
mod fit;
mod formulas;
mod geo_keys;
mod geotiff;
mod mbtiles;
mod new_zealand;
mod placement;
mod pmtiles;
mod projection;
mod registry;
mod sidecars;
mod ties;
mod warp;

pub use cog::{Cog, ScanPixels};
pub use geotiff::{placement_in, placement_of_file, remark_on_place};
pub use placement::Placement;
pub use projection::Projection;
pub use registry::{NamedSystem, find_systems};
pub use warp::{WARP_SIDE, Warp};

use postil_model::{Result, failure};
use std::{io::Read, path::Path};

const MAX_TILE: u64 = 64 << 20;

/// What a file of tiles says of itself.
#[derive(Debug, Default)]
pub struct TileSet {
    /// The name that the file gives.
    pub name: Option<String>,
    /// Its credit, which may be HTML.
    pub attribution: Option<String>,
    /// Whether its tiles are Mapbox vector tiles.
    pub is_vector: bool,
    /// Its least and greatest zoom.
    pub zooms: (u8, u8),
    /// West, south, east and north.
    pub bounds: Option<[f64; 4]>,
}

/// Whether the start of a file is that of MBTiles or PMTiles.
pub fn is_tile_set(start: &[u8]) -> bool {
    // A project and a GeoPackage are SQLite files too.
    let is_other = matches!(start.get(68..72), Some(b"Pstl" | [b'G', b'P', _, _]));
    start.starts_with(b"PMTiles") || (start.starts_with(b"SQLite format 3\0") && !is_other)
}

fn is_pmtiles(path: &Path) -> Result<bool> {
    Ok(crate::raster::start_of(path)?.starts_with(b"PMTiles"))
}

/// What a tile file says of itself.
pub fn describe(path: &Path) -> Result<TileSet> {
    if is_pmtiles(path)? { pmtiles::describe(path) } else { mbtiles::describe(path) }
        .map_err(|failure| failure.about(path.display()))
}

/// Rows count from the north. `None` where the file has no tile.
pub fn tile(path: &Path, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>> {
    if zoom > 30 || x.max(y) >> zoom > 0 {
        return Ok(None);
    }
    if is_pmtiles(path)? { pmtiles::tile(path, zoom, x, y) } else { mbtiles::tile(path, zoom, x, y) }?
        .map(unzipped)
        .transpose()
}

fn unzipped(bytes: Vec<u8>) -> Result<Vec<u8>> {
    if !bytes.starts_with(&[0x1F, 0x8B]) {
        return Ok(bytes);
    }
    let mut plain = Vec::new();
    match flate2::read::GzDecoder::new(&bytes[..]).take(MAX_TILE).read_to_end(&mut plain) {
        Ok(length) if (length as u64) < MAX_TILE => Ok(plain),
        _ => {
            Err(failure!(Unreadable, "maps.tileDamagedLarger64", "A tile is damaged, or larger than 64 MB."))
        }
    }
}
