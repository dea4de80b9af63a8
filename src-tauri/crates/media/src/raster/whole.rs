//! WebP, GIF, BMP and JPEG XL, which are decoded whole. Of an animation the first frame is shown.

use super::{Access, Kind, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows};
use crate::{
    Area, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged},
    original::{Original, little_endian},
};
use image::{
    DynamicImage, ImageDecoder,
    codecs::{bmp::BmpDecoder, gif::GifDecoder, webp::WebPDecoder},
};
use postil_model::Result;
use std::{
    io::BufReader,
    path::{Path, PathBuf},
};

pub struct Whole {
    path: PathBuf,
    /// `None` is JPEG XL.
    kind: Option<Kind>,
    size: Size,
    orientation: Orientation,
}

fn decoder(path: &Path, kind: Option<Kind>) -> Result<Box<dyn ImageDecoder>> {
    let original = Original::open(path)?;
    let (start, length) = (original.part(0, 8)?, original.length);
    let number_at = |at: usize| little_endian(&start[at..at + 4]);
    let input = BufReader::new(original.rewound()?);
    Ok(match kind {
        None => Box::new(jxl_oxide::integration::JxlDecoder::new(input).map_err(damaged)?),
        Some(Kind::Gif) => Box::new(GifDecoder::new(input).map_err(damaged)?),
        Some(Kind::Bmp) if number_at(2) <= length => Box::new(BmpDecoder::new(input).map_err(damaged)?),
        Some(Kind::Webp) if number_at(4) + 8 <= length => Box::new(WebPDecoder::new(input).map_err(damaged)?),
        _ => return Err(cut_short()),
    })
}

impl Whole {
    pub fn open(path: &Path, kind: Option<Kind>) -> Result<Self> {
        let mut decoder = decoder(path, kind)?;
        let (width, height) = decoder.dimensions();
        // JPEG XL has an orientation of its own, which its decoder applies.
        let exif = kind.and_then(|_| decoder.exif_metadata().ok().flatten());
        let orientation = exif.map(|exif| Orientation::from_exif(&exif));
        let size = super::check_size((width.into(), height.into()), MAX_WHOLE_PIXELS)?;
        Ok(Self { path: path.to_owned(), kind, size, orientation: orientation.unwrap_or_default() })
    }
}

impl Raster for Whole {
    fn size(&self) -> Size {
        self.size
    }

    fn access(&self) -> Access {
        Access::FromStart
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn rows(&self, _level: Level, area: Area) -> Result<Rows<'_>> {
        let mut decoder = decoder(&self.path, self.kind)?;
        let pixel = decoder.color_type();
        let colour = Colour::new(
            if pixel.has_color() { Inks::Rgb } else { Inks::Grey },
            pixel.channel_count().into(),
            if pixel.has_alpha() { Alpha::Straight } else { Alpha::None },
            decoder.icc_profile().ok().flatten().as_deref(),
        );
        let decoded = DynamicImage::from_decoder(decoder).map_err(damaged)?;
        let frame = match pixel.channel_count() {
            1 => decoded.into_luma8().into_raw(),
            2 => decoded.into_luma_alpha8().into_raw(),
            3 => decoded.into_rgb8().into_raw(),
            _ => decoded.into_rgba8().into_raw(),
        };
        let whole = colour.picture(self.size, frame);
        Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))))
    }
}
