//! Pictures as pyramids of JPEG tiles, whether they lie on disk or on a server.

mod grid;
mod local;
mod pyramid;
mod site;

pub use grid::{Grid, Tile};
pub use local::LocalTiles;
pub use site::{write_from_image, write_from_tiles};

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
        let mut whole = Picture::white(read.size());
        for row in read.y / grid.tile.1..=(read.y + read.height - 1) / grid.tile.1 {
            for column in read.x / grid.tile.0..=(read.x + read.width - 1) / grid.tile.0 {
                let picture = jpeg::samples(&self.tile(Tile { factor, column, row })?)?.into_rgb();
                whole.paste(
                    &picture,
                    i64::from(column * grid.tile.0) - i64::from(read.x),
                    i64::from(row * grid.tile.1) - i64::from(read.y),
                );
            }
        }
        whole.resampled(
            Rectangle { x: exact.x - f64::from(read.x), y: exact.y - f64::from(read.y), ..exact },
            size,
        )
    }
}
