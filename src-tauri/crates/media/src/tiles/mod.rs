//! Pictures as pyramids of JPEG tiles, whether they lie on disk or on a server.

mod grid;
mod local;
mod pyramid;
mod site;

pub use grid::{Grid, Tile};
pub use local::LocalTiles;
pub use site::{size_of_whole, write_from_image, write_from_tiles};

use crate::{Area, Picture, Size, raster::jpeg};
use postil_model::{Rectangle, Result};

/// A picture that can be had tile by tile.
pub trait Tiled: Send + Sync {
    /// How it is cut.
    fn grid(&self) -> &Grid;

    /// One tile, as an image file.
    fn tile(&self, tile: Tile) -> Result<Vec<u8>>;

    /// A part at the best quality there is.
    fn region(&self, area: Area, size: Size) -> Result<Picture> {
        self.preview(area, size)
    }

    /// How opaque each pixel of a part is, in one channel. `None` if the whole picture is opaque. The part
    /// itself is always given on white paper.
    fn opacity(&self, _area: Area, _size: Size) -> Result<Option<Picture>> {
        Ok(None)
    }

    /// Whether a thumbnail costs as much as the overview, and so had better be made from its tiles.
    fn is_slow_to_reduce(&self) -> bool {
        false
    }

    /// A part put together from tiles, which is quick once they are cached.
    fn preview(&self, area: Area, size: Size) -> Result<Picture> {
        let grid = self.grid();
        let shrink = (area.width / size.0).min(area.height / size.1);
        let factor =
            grid.factors.iter().copied().filter(|factor| *factor <= shrink).max().unwrap_or(grid.factors[0]);
        let exact = area.scaled((factor, factor), (1, 1));
        let read = Area::covering(exact, grid.level_size(factor)).unwrap_or(Area::whole((1, 1)));
        assemble(grid, factor, read, |tile| self.tile(tile))?.resampled(
            Rectangle { x: exact.x - f64::from(read.x), y: exact.y - f64::from(read.y), ..exact },
            size,
        )
    }
}

/// An area of one level, from the JPEG tiles that it touches.
pub(crate) fn assemble(
    grid: &Grid,
    factor: u32,
    area: Area,
    get: impl Fn(Tile) -> Result<Vec<u8>>,
) -> Result<Picture> {
    let mut whole = Picture::white(area.size());
    for row in area.y / grid.tile.1..=(area.y + area.height - 1) / grid.tile.1 {
        for column in area.x / grid.tile.0..=(area.x + area.width - 1) / grid.tile.0 {
            let picture = jpeg::samples(&get(Tile { factor, column, row })?)?.into_rgb();
            let (left, top) = (i64::from(column * grid.tile.0), i64::from(row * grid.tile.1));
            whole.paste(&picture, left - i64::from(area.x), top - i64::from(area.y));
        }
    }
    Ok(whole)
}
