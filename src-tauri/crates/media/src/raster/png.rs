//! Decodes PNG in bands.

use super::{Access, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows};
use crate::{
    Area, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged, read_failure},
    original::{Original, big_endian},
};
use png::{Decoder, DecodingError, Limits, Reader, Transformations};
use postil_model::{Failure, Result};
use std::{
    fs::File,
    io::BufReader,
    path::{Path, PathBuf},
};

/// Deflate shrinks by about a thousand at most.
const MOST_BITS_A_BYTE: u64 = 1040 * 8;

pub struct Png {
    path: PathBuf,
    size: Size,
    orientation: Orientation,
}

fn failure(error: DecodingError) -> Failure {
    match error {
        DecodingError::IoError(error) => read_failure(error),
        other => damaged(other.to_string().trim_end_matches('.')),
    }
}

fn decoder(file: File) -> Decoder<BufReader<File>> {
    let mut decoder =
        Decoder::new_with_limits(BufReader::with_capacity(1 << 18, file), Limits { bytes: 1 << 30 });
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder
}

impl Png {
    pub fn open(path: &Path) -> Result<Self> {
        let original = Original::open(path)?;
        let (whole, length) = (has_end(&original), original.length);
        let mut decoder = decoder(original.rewound()?);
        let header = decoder.read_header_info().map_err(failure)?;
        let claimed = (header.width.into(), header.height.into());
        super::check_size(claimed, if header.interlaced { MAX_WHOLE_PIXELS } else { u64::MAX })?;
        if !whole {
            return Err(cut_short());
        }
        let size = super::check_size(claimed, length * MOST_BITS_A_BYTE / header.bits_per_pixel() as u64)?;
        let reader = decoder.read_info().map_err(failure)?;
        let orientation =
            reader.info().exif_metadata.as_deref().map(Orientation::from_exif).unwrap_or_default();
        Ok(Self { path: path.to_owned(), size, orientation })
    }
}

fn has_end(original: &Original) -> bool {
    original.tail(8).is_ok_and(|tail| tail.starts_with(b"IEND"))
        || chunks(original).any(|(name, ..)| name == *b"IEND")
}

/// Each chunk's name, and the offset and length of its content.
pub(crate) fn chunks(original: &Original) -> impl Iterator<Item = ([u8; 4], u64, u64)> {
    let mut offset = 8;
    std::iter::from_fn(move || {
        let header = original.part(offset, 8).ok()?;
        let (start, length) = (offset + 8, big_endian(&header[..4]));
        offset = start + length + 4;
        Some((header[4..].try_into().ok()?, start, length))
    })
}

fn colour(reader: &Reader<BufReader<File>>) -> (Colour, usize) {
    let samples = reader.output_color_type().0.samples();
    let inks = if samples < 3 { Inks::Grey } else { Inks::Rgb };
    let alpha = if samples.is_multiple_of(2) { Alpha::Straight } else { Alpha::None };
    (Colour::new(inks, samples, alpha, reader.info().icc_profile.as_deref()), samples)
}

impl Raster for Png {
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
        let mut reader = decoder(Original::open(&self.path)?.rewound()?).read_info().map_err(failure)?;
        let (colour, samples) = colour(&reader);
        let stride = self.size.0 as usize * samples;
        if reader.info().interlaced {
            let mut frame = vec![0; stride * self.size.1 as usize];
            reader.next_frame(&mut frame).map_err(failure)?;
            let whole = colour.picture(self.size, frame);
            return Ok(super::in_slabs(area, move |slab| Ok(whole.crop(slab))));
        }
        Ok(super::from_the_top(area, move |count| {
            let mut band = Vec::with_capacity(stride * count as usize);
            for _ in 0..count {
                band.extend_from_slice(reader.next_row().map_err(failure)?.ok_or_else(cut_short)?.data());
            }
            Ok(colour.picture((self.size.0, count), band))
        }))
    }
}
