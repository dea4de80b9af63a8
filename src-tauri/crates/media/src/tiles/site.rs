//! A static IIIF Image API 3 service at level 0.

use super::{Grid, Tile, Tiled, pyramid::Pyramid};
use crate::{Area, Image, Picture, Size, encode_jpeg};
use postil_model::{Failure, Progress, Result};
use std::{
    fs,
    path::Path,
    sync::{Mutex, PoisonError},
};

/// Level 0 must have `full/max`. For a larger picture than this, that is a smaller level.
const MAX_WHOLE_SIDE: u32 = 2048;

fn factor_of_whole(grid: &Grid) -> u32 {
    let fits = |factor: &u32| grid.size.0.max(grid.size.1).div_ceil(*factor) <= MAX_WHOLE_SIDE;
    std::iter::successors(Some(1_u32), |factor| factor.checked_mul(2)).find(fits).unwrap_or(1)
}

/// The size of `full/max` in a service that is written here.
pub fn size_of_whole(grid: &Grid) -> Size {
    grid.level_size(factor_of_whole(grid))
}

/// Writes a static image service, cutting the tiles from a file.
pub fn write_from_image(image: &Image, folder: &Path, id: &str, progress: &dyn Progress) -> Result<Grid> {
    let grid = Grid::standard(image.size());
    let (factor, whole) = (factor_of_whole(&grid), Mutex::new(Picture::white(size_of_whole(&grid))));
    let save = |tile: Tile, picture: &Picture| {
        if tile.factor == factor {
            let Area { x, y, .. } = grid.area_in_level(tile);
            whole.lock().unwrap_or_else(PoisonError::into_inner).paste(
                &picture.clone().into_rgb(),
                x.into(),
                y.into(),
            );
        }
        write_tile(folder, &grid, tile, &encode_jpeg(picture)?)
    };
    Pyramid::new(&grid, &save).build(image, progress)?;
    finish(folder, &grid, id, &whole.into_inner().unwrap_or_else(PoisonError::into_inner)).map(|()| grid)
}

/// Writes a static image service from tiles that exist.
pub fn write_from_tiles(tiled: &dyn Tiled, folder: &Path, id: &str) -> Result<Grid> {
    let grid = tiled.grid();
    grid.tiles().try_for_each(|tile| write_tile(folder, grid, tile, &tiled.tile(tile)?))?;
    finish(folder, grid, id, &tiled.preview(Area::whole(grid.size), size_of_whole(grid))?)
        .map(|()| grid.clone())
}

/// `info.json` is written last, so that a service that has one is whole.
fn finish(folder: &Path, grid: &Grid, id: &str, whole: &Picture) -> Result<()> {
    let jpeg = encode_jpeg(whole)?;
    write_as(folder, "full/max", &jpeg)?;
    write_as(folder, &format!("full/{},{}", whole.width, whole.height), &jpeg)?;
    let (path, mut info) = (folder.join("info.json"), grid.info(id));
    if whole.size() != grid.size {
        // The limit applies to tiles too, and with no `maxHeight` to heights as well.
        info["maxWidth"] = whole.width.max(whole.height).max(grid.tile.0).max(grid.tile.1).into();
    }
    fs::write(&path, format!("{info:#}\n")).map_err(|error| Failure::writing(&path, &error))
}

/// Viewers differ in how they name a tile that is the whole picture, so it goes by each name.
fn write_tile(folder: &Path, grid: &Grid, tile: Tile, jpeg: &[u8]) -> Result<()> {
    let (area, (width, height)) = (grid.area(tile), grid.area_in_level(tile).size());
    let mut names = vec![format!("{},{},{},{}/{width},{height}", area.x, area.y, area.width, area.height)];
    if area == Area::whole(grid.size) {
        names.push(format!("full/{width},{height}"));
    }
    names.iter().try_for_each(|name| write_as(folder, name, jpeg))
}

fn write_as(folder: &Path, region_and_size: &str, jpeg: &[u8]) -> Result<()> {
    let parent = folder.join(region_and_size).join("0");
    let written = fs::create_dir_all(&parent).and_then(|()| fs::write(parent.join("default.jpg"), jpeg));
    written.map_err(|error| Failure::writing(&parent, &error))
}
