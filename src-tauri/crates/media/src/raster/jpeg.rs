//! Decodes JPEG in bands, at the size that is wanted.

use super::{Access, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows, jpeg_eighth, jpeg_end};
use crate::{
    Area, Picture, Size,
    colour::{Alpha, Colour, Inks},
    guard::{guarded, read_failure},
    original::Original,
};
use mozjpeg::{ColorSpace, Decompress, Marker};
use postil_model::Result;
use std::{
    io::{BufReader, Seek, SeekFrom},
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

/// An 8 × 8 block takes at least a bit.
const MOST_PIXELS_A_BYTE: u64 = 512;
/// The sizes of file that [`jpeg_eighth`] is for: worth its setting up, and not too much to hold in memory.
const LONG_FILE: RangeInclusive<u64> = 512 << 10..=128 << 20;

pub struct Jpeg {
    path: PathBuf,
    /// Where in the file it starts. A camera's RAW file has one inside.
    offset: u64,
    size: Size,
    orientation: Orientation,
    inks: Inks,
    has_quick_eighth: bool,
    /// Photoshop stores CMYK inverted, and marks the file as Adobe's.
    inverted: bool,
    icc: Vec<u8>,
}

fn inks_of<R>(decoder: &Decompress<R>) -> Inks {
    match decoder.color_space() {
        ColorSpace::JCS_GRAYSCALE => Inks::Grey,
        ColorSpace::JCS_CMYK | ColorSpace::JCS_YCCK => Inks::Cmyk,
        _ => Inks::Rgb,
    }
}

fn output_space(inks: Inks) -> ColorSpace {
    match inks {
        Inks::Grey => ColorSpace::JCS_GRAYSCALE,
        Inks::Rgb => ColorSpace::JCS_RGB,
        Inks::Cmyk => ColorSpace::JCS_CMYK,
    }
}

fn reader(path: &Path, offset: u64, capacity: usize) -> Result<BufReader<std::fs::File>> {
    let mut file = Original::open(path)?.rewound()?;
    file.seek(SeekFrom::Start(offset)).map_err(read_failure)?;
    Ok(BufReader::with_capacity(capacity, file))
}

impl Jpeg {
    pub fn open(path: &Path) -> Result<Self> {
        let progressive = jpeg_end::check_whole(&Original::open(path)?)?;
        Self::within(path, 0, progressive)
    }

    /// Reads only the header of a JPEG that starts at `offset`.
    pub fn within(path: &Path, offset: u64, progressive: bool) -> Result<Self> {
        let length = Original::open(path)?.length;
        let markers = [Marker::APP(1), Marker::APP(2), Marker::APP(14)];
        let decoder = Decompress::with_markers(&markers)
            .from_reader(reader(path, offset, 1 << 13)?)
            .map_err(read_failure)?;
        let marked = |prefix: &'static [u8]| {
            decoder.markers().filter_map(move |marker| marker.data.strip_prefix(prefix))
        };
        let mut profile_parts: Vec<&[u8]> = marked(b"ICC_PROFILE\0").filter(|part| part.len() > 2).collect();
        profile_parts.sort_by_key(|part| part[0]);
        let most = (length * MOST_PIXELS_A_BYTE).min(if progressive { MAX_WHOLE_PIXELS } else { u64::MAX });
        Ok(Self {
            path: path.to_owned(),
            offset,
            size: super::check_size((decoder.width() as u64, decoder.height() as u64), most)?,
            orientation: marked(b"Exif\0\0").next().map(Orientation::from_exif).unwrap_or_default(),
            inks: inks_of(&decoder),
            has_quick_eighth: offset == 0
                && LONG_FILE.contains(&length)
                && matches!(decoder.color_space(), ColorSpace::JCS_YCbCr | ColorSpace::JCS_GRAYSCALE),
            inverted: marked(b"Adobe").next().is_some(),
            icc: profile_parts.iter().flat_map(|part| &part[2..]).copied().collect(),
        })
    }
}

impl Raster for Jpeg {
    fn size(&self) -> Size {
        self.size
    }

    fn access(&self) -> Access {
        Access::FromStart
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn level(&self, shrink: f64) -> Level {
        super::halved_level(self.size, shrink, 3)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        let colour = Colour::new(self.inks, self.inks as usize, Alpha::None, Some(&self.icc));
        if level.index == 3
            && self.has_quick_eighth
            && let Some(samples) = jpeg_eighth::samples(&std::fs::read(&self.path).map_err(read_failure)?)
        {
            let whole = colour.picture(level.size, samples);
            return Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))));
        }
        let mut decoder =
            Decompress::new_reader(reader(&self.path, self.offset, 1 << 18)?).map_err(read_failure)?;
        decoder.scale(8 >> level.index);
        let mut decoder = decoder.to_colorspace(output_space(self.inks)).map_err(read_failure)?;
        Ok(super::from_the_top(area, move |count| {
            let mut samples = vec![0_u8; level.size.0 as usize * count as usize * self.inks as usize];
            decoder.read_scanlines_into(&mut samples).map_err(read_failure)?;
            if self.inks == Inks::Cmyk && self.inverted {
                samples.iter_mut().for_each(|sample| *sample = !*sample);
            }
            Ok(colour.picture((level.size.0, count), samples))
        }))
    }
}

/// The size of a JPEG in memory, if that is what the bytes are.
pub fn size_of(bytes: &[u8]) -> Option<Size> {
    let size = guarded(|| Ok(Decompress::new_mem(bytes).map_err(read_failure)?.size())).ok()?;
    Some((size.0 as u32, size.1 as u32))
}

/// The samples of a JPEG in memory, with their number in a pixel as `channels`.
pub fn samples(bytes: &[u8]) -> Result<Picture> {
    guarded(|| {
        let decoder = Decompress::new_mem(bytes).map_err(read_failure)?;
        let most = (bytes.len() as u64 * MOST_PIXELS_A_BYTE).min(MAX_WHOLE_PIXELS);
        let (width, height) = super::check_size((decoder.width() as u64, decoder.height() as u64), most)?;
        let inks = inks_of(&decoder);
        let data = decoder.to_colorspace(output_space(inks)).and_then(|mut started| started.read_scanlines());
        Ok(Picture { width, height, channels: inks as usize, data: data.map_err(read_failure)? })
    })
}
