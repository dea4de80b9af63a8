//! A part of an image, such as one page of an opening, as a picture of its own.

use crate::{
    Area, Picture, Size, encode_jpeg, encode_transparent,
    tiles::{Grid, Tile, Tiled},
};
use postil_model::{Rectangle, Result, failure};
use std::sync::Arc;

/// A part of a picture.
pub struct Segment {
    whole: Arc<dyn Tiled>,
    part: Area,
    grid: Grid,
}

impl Segment {
    /// `part` is in the pixels of `whole`.
    pub fn of(whole: Arc<dyn Tiled>, part: Rectangle) -> Result<Self> {
        let part = Area::covering(part, whole.grid().size).ok_or_else(|| {
            failure!(
                Invalid,
                "segment.outsideImage",
                "The manifest paints a part of an image that lies outside that image."
            )
        })?;
        Ok(Self { whole, part, grid: Grid::standard(part.size()) })
    }

    fn in_whole(&self, area: Area) -> Area {
        Area { x: self.part.x + area.x, y: self.part.y + area.y, ..area }
    }
}

impl Tiled for Segment {
    fn grid(&self) -> &Grid {
        &self.grid
    }

    fn tile(&self, tile: Tile) -> Result<Vec<u8>> {
        let (area, size) = (self.grid.area(tile), self.grid.area_in_level(tile).size());
        match self.opacity(area, size)? {
            Some(opacity) => encode_transparent(self.preview(area, size)?, &opacity),
            None => encode_jpeg(&self.preview(area, size)?),
        }
    }

    fn region(&self, area: Area, size: Size) -> Result<Picture> {
        self.whole.region(self.in_whole(area), size)
    }

    fn preview(&self, area: Area, size: Size) -> Result<Picture> {
        self.whole.preview(self.in_whole(area), size)
    }

    fn opacity(&self, area: Area, size: Size) -> Result<Option<Picture>> {
        self.whole.opacity(self.in_whole(area), size)
    }
}
