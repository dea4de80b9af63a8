//! Decodes JPEG in bands, at the size that is wanted.

use super::{Access, Level, MAX_WHOLE_PIXELS, Orientation, Raster, Rows};
use crate::{
    Area, Picture, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, guarded, read_failure},
};
use mozjpeg::{ColorSpace, Decompress, Marker};
use postil_model::Result;
use std::{
    fs::File,
    io::{BufRead, BufReader, Read},
    path::{Path, PathBuf},
};

/// An 8 × 8 block takes at least a bit.
const MOST_PIXELS_A_BYTE: u64 = 512;

pub struct Jpeg {
    path: PathBuf,
    size: Size,
    orientation: Orientation,
    inks: Inks,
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

impl Jpeg {
    pub fn open(path: &Path) -> Result<Self> {
        let (file, length) = super::open_file(path)?;
        let progressive = check_whole(&file, length)?;
        let markers = [Marker::APP(1), Marker::APP(2), Marker::APP(14)];
        let decoder = Decompress::with_markers(&markers).from_path(path).map_err(read_failure)?;
        let marked = |prefix: &'static [u8]| {
            decoder.markers().filter_map(move |marker| marker.data.strip_prefix(prefix))
        };
        let mut profile_parts: Vec<&[u8]> = marked(b"ICC_PROFILE\0").filter(|part| part.len() > 2).collect();
        profile_parts.sort_by_key(|part| part[0]);
        let most = (length * MOST_PIXELS_A_BYTE).min(if progressive { MAX_WHOLE_PIXELS } else { u64::MAX });
        Ok(Self {
            path: path.to_owned(),
            size: super::check_size((decoder.width() as u64, decoder.height() as u64), most)?,
            orientation: marked(b"Exif\0\0").next().map(Orientation::from_exif).unwrap_or_default(),
            inks: inks_of(&decoder),
            inverted: marked(b"Adobe").next().is_some(),
            icc: profile_parts.iter().flat_map(|part| &part[2..]).copied().collect(),
        })
    }
}

/// Fails if the picture has no end marker, and says whether it is progressive. Cameras put more
/// after the end, and a whole thumbnail before the start of the picture's own data.
fn check_whole(file: &File, length: u64) -> Result<bool> {
    let mut reader = BufReader::new(file);
    let mut progressive = false;
    let next = |reader: &mut BufReader<&File>| {
        let mut byte = [0];
        reader.read_exact(&mut byte).map(|()| byte[0]).map_err(read_failure)
    };
    loop {
        reader.skip_until(0xFF).map_err(read_failure)?;
        let mut marker = next(&mut reader)?;
        while marker == 0xFF {
            marker = next(&mut reader)?;
        }
        match marker {
            0xD9 => return Ok(progressive),
            0 | 1 | 0xD0..=0xD8 => {}
            0xDA if super::tail(file, length, 2)? == [0xFF, 0xD9] => return Ok(progressive),
            _ => {
                progressive |= marker == 0xC2;
                let size = i64::from(next(&mut reader)?) << 8 | i64::from(next(&mut reader)?);
                reader.seek_relative((size - 2).max(0)).map_err(|_| cut_short())?;
            }
        }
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
        let file = BufReader::with_capacity(1 << 18, super::open_file(&self.path)?.0);
        let mut decoder = Decompress::new_reader(file).map_err(read_failure)?;
        decoder.scale(8 >> level.index);
        let mut decoder = decoder.to_colorspace(output_space(self.inks)).map_err(read_failure)?;
        let colour = Colour::new(self.inks, self.inks as usize, Alpha::None, Some(&self.icc));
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
