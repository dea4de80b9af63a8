//! WebP is decoded whole; the format ends at 16,383 pixels a side.

use super::{Access, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows};
use crate::{
    Area, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged, read_failure},
};
use image::{ImageDecoder, codecs::webp::WebPDecoder};
use postil_model::Result;
use std::{
    io::BufReader,
    path::{Path, PathBuf},
};

pub struct Webp {
    path: PathBuf,
    size: Size,
    orientation: Orientation,
}

impl Webp {
    pub fn open(path: &Path) -> Result<Self> {
        let (file, length) = super::open_file(path)?;
        let mut declared = [0; 4];
        super::read_at(&file, 4, &mut declared).map_err(read_failure)?;
        if u64::from(u32::from_le_bytes(declared)) + 8 > length {
            return Err(cut_short());
        }
        let mut decoder = WebPDecoder::new(BufReader::new(file)).map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        let orientation = decoder.exif_metadata().ok().flatten().map(|exif| Orientation::from_exif(&exif));
        let size = super::check_size((width.into(), height.into()), MAX_WHOLE_PIXELS)?;
        Ok(Self { path: path.to_owned(), size, orientation: orientation.unwrap_or_default() })
    }
}

impl Raster for Webp {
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
        let mut decoder =
            WebPDecoder::new(BufReader::new(super::open_file(&self.path)?.0)).map_err(damaged)?;
        let (samples, alpha) =
            if decoder.color_type().has_alpha() { (4, Alpha::Straight) } else { (3, Alpha::None) };
        let colour = Colour::new(Inks::Rgb, samples, alpha, decoder.icc_profile().ok().flatten().as_deref());
        let mut frame = vec![0; decoder.total_bytes() as usize];
        decoder.read_image(&mut frame).map_err(damaged)?;
        let whole = colour.picture(self.size, frame);
        Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))))
    }
}
