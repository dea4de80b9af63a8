//! Reads map tiles from an MBTiles file.

use super::TileSet;
use postil_model::{Result, failure};
use rusqlite::{Connection, OpenFlags, OptionalExtension};
use std::path::Path;

/// As an unchanging file, so that nothing is written beside the original.
fn with<T>(path: &Path, read: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
    let address = postil_system::immutable_address(path);
    let opened =
        Connection::open_with_flags(address, OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI);
    opened.and_then(|connection| read(&connection)).map_err(|error| {
        failure!(
            Unsupported,
            "mbtiles.databaseButNoReadable",
            "It is a database, but no readable MBTiles file ({error}).",
            error
        )
        .caused_by(&error)
    })
}

pub fn describe(path: &Path) -> Result<TileSet> {
    with(path, |file| {
        let said = |name: &str| {
            file.query_row("SELECT value FROM metadata WHERE name = ?", [name], |row| row.get::<_, String>(0))
                .ok()
                .filter(|text| !text.is_empty())
        };
        let zoom =
            |end: &str| file.query_row(&format!("SELECT {end}(zoom_level) FROM tiles"), [], |row| row.get(0));
        let bounds = said("bounds").and_then(|text| {
            text.split(',')
                .map(|side| side.trim().parse().ok())
                .collect::<Option<Vec<f64>>>()?
                .try_into()
                .ok()
        });
        let is_vector = said("format")
            .is_some_and(|format| format == "pbf" || format.contains("vector") || format == "mvt");
        Ok(TileSet {
            name: said("name"),
            attribution: said("attribution"),
            is_vector,
            zooms: (zoom("min")?, zoom("max")?),
            bounds,
        })
    })
}

pub fn tile(path: &Path, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>> {
    let (query, row_from_south) = (
        "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
        (1 << zoom) - 1 - y,
    );
    with(path, |file| file.query_row(query, [zoom.into(), x, row_from_south], |row| row.get(0)).optional())
}
