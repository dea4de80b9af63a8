//! A picture with transparency that is painted over another. Every other picture is laid on white paper.

use crate::{
    Area, Picture, Size,
    colour::{Alpha, Colour, Inks},
    encode_transparent,
    guard::{damaged, guarded},
    raster::MAX_WHOLE_PIXELS,
    tiles::{Grid, Tile, Tiled},
};
use image::{DynamicImage, ImageDecoder, ImageReader};
use postil_model::Result;
use std::path::Path;

/// A transparent picture, held in memory whole.
pub struct Overlay {
    on_white: Picture,
    opacity: Picture,
    grid: Grid,
}

impl Overlay {
    /// `None` unless the file is a PNG, WebP or GIF with something transparent in it.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        guarded(|| {
            let reader = ImageReader::open(path).and_then(ImageReader::with_guessed_format).ok();
            let decoder = reader.and_then(|mut reader| {
                reader.no_limits();
                reader.into_decoder().ok()
            });
            let is_wanted = |(width, height): Size| u64::from(width) * u64::from(height) <= MAX_WHOLE_PIXELS;
            let Some(decoder) =
                decoder.filter(|decoder| decoder.color_type().has_alpha() && is_wanted(decoder.dimensions()))
            else {
                return Ok(None);
            };
            let decoded = DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgba8();
            let (width, height) = decoded.dimensions();
            let opacity = Picture {
                width,
                height,
                channels: 1,
                data: decoded.pixels().map(|pixel| pixel[3]).collect(),
            };
            Ok(opacity.data.iter().any(|value| *value < 255).then(|| Self {
                on_white: Colour::new(Inks::Rgb, 4, Alpha::Straight, None)
                    .picture((width, height), decoded.into_raw()),
                opacity,
                grid: Grid::standard((width, height)),
            }))
        })
    }
}

impl Tiled for Overlay {
    fn grid(&self) -> &Grid {
        &self.grid
    }

    fn tile(&self, tile: Tile) -> Result<Vec<u8>> {
        let (area, size) = (self.grid.area(tile), self.grid.area_in_level(tile).size());
        encode_transparent(self.preview(area, size)?, &self.opacity.crop(area).resized(size)?)
    }

    fn preview(&self, area: Area, size: Size) -> Result<Picture> {
        self.on_white.crop(area).resized(size)
    }

    fn opacity(&self, area: Area, size: Size) -> Result<Option<Picture>> {
        self.opacity.crop(area).resized(size).map(Some)
    }
}
