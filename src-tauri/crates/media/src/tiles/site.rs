//! A static IIIF Image API 3 service at level 0.

use super::{Grid, Tile, Tiled, pyramid::Pyramid};
use crate::{Area, Image, encode_jpeg};
use postil_model::{Failure, Progress, Result};
use std::{fs, path::Path};

/// Writes a static image service, cutting the tiles from a file.
pub fn write_from_image(image: &Image, folder: &Path, id: &str, progress: &dyn Progress) -> Result<Grid> {
    let grid = Grid::standard(image.size());
    Pyramid::new(&grid, &|tile, picture| write_tile(folder, &grid, tile, &encode_jpeg(picture)?))
        .build(image, progress)?;
    write_info(folder, &grid, id).map(|()| grid)
}

/// Writes a static image service from tiles that exist.
pub fn write_from_tiles(tiled: &dyn Tiled, folder: &Path, id: &str) -> Result<Grid> {
    let grid = tiled.grid();
    grid.tiles().try_for_each(|tile| write_tile(folder, grid, tile, &tiled.tile(tile)?))?;
    write_info(folder, grid, id).map(|()| grid.clone())
}

/// Written last, so that a service with an `info.json` is whole.
fn write_info(folder: &Path, grid: &Grid, id: &str) -> Result<()> {
    let path = folder.join("info.json");
    fs::write(&path, format!("{:#}\n", grid.info(id))).map_err(|error| Failure::writing(&path, &error))
}

/// Viewers differ in how they name a tile that is the whole picture, so it goes by each name.
fn write_tile(folder: &Path, grid: &Grid, tile: Tile, jpeg: &[u8]) -> Result<()> {
    let (area, (width, height)) = (grid.area(tile), grid.area_in_level(tile).size());
    let mut names = vec![format!("{},{},{},{}/{width},{height}", area.x, area.y, area.width, area.height)];
    if area == Area::whole(grid.size) {
        names.push(format!("full/{width},{height}"));
        names.extend((tile.factor == 1).then(|| "full/max".to_owned()));
    }
    names.iter().try_for_each(|name| {
        let parent = folder.join(name).join("0");
        let written = fs::create_dir_all(&parent).and_then(|()| fs::write(parent.join("default.jpg"), jpeg));
        written.map_err(|error| Failure::writing(&parent, &error))
    })
}
