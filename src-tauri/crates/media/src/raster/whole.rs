//! WebP, GIF and BMP, which are decoded whole. Of an animation the first frame is shown.

use super::{Access, Kind, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows};
use crate::{
    Area, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged, read_failure},
};
use image::{
    ImageDecoder,
    codecs::{bmp::BmpDecoder, gif::GifDecoder, webp::WebPDecoder},
};
use postil_model::Result;
use std::{
    io::BufReader,
    path::{Path, PathBuf},
};

pub struct Whole {
    path: PathBuf,
    kind: Kind,
    size: Size,
    orientation: Orientation,
}

fn decoder(path: &Path, kind: Kind) -> Result<Box<dyn ImageDecoder>> {
    let (file, length) = super::open_file(path)?;
    let mut start = [0; 8];
    super::read_at(&file, 0, &mut start).map_err(read_failure)?;
    let number_at = |at: usize| u64::from(u32::from_le_bytes([0, 1, 2, 3].map(|index| start[at + index])));
    let input = BufReader::new(file);
    Ok(match kind {
        Kind::Gif => Box::new(GifDecoder::new(input).map_err(damaged)?),
        Kind::Bmp if number_at(2) <= length => Box::new(BmpDecoder::new(input).map_err(damaged)?),
        Kind::Webp if number_at(4) + 8 <= length => Box::new(WebPDecoder::new(input).map_err(damaged)?),
        _ => return Err(cut_short()),
    })
}

impl Whole {
    pub fn open(path: &Path, kind: Kind) -> Result<Self> {
        let mut decoder = decoder(path, kind)?;
        let (width, height) = decoder.dimensions();
        let orientation = decoder.exif_metadata().ok().flatten().map(|exif| Orientation::from_exif(&exif));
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
        let mut frame = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut frame).map_err(damaged)?;
        let whole = colour.picture(self.size, frame);
        Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))))
    }
}
