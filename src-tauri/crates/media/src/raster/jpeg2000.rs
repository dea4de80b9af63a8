//! JPEG 2000 through OpenJPEG, which decodes one area at one of the file's own levels.

use super::{Access, Level, Raster, Rows};
use crate::{
    Area, Picture, Size,
    colour::{Alpha, Colour, Inks},
    guard::{cut_short, damaged},
    original::{self, Original, big_endian},
};
use jpeg2k::{ColorSpace, DecodeArea, DecodeParameters, Image, ImageComponent};
use postil_model::{Result, phrase};
use std::path::{Path, PathBuf};

/// OpenJPEG sets up every tile before it reads any; the standard allows this many.
const MAX_TILES: u64 = 65_535;
const MAX_COMPONENTS: u64 = 16;
/// The main header of a code stream is within this.
const HEADER_BYTES: u64 = 256 << 10;

pub struct Jpeg2000 {
    path: PathBuf,
    size: Size,
    origin: Size,
    reductions: usize,
    icc: Option<Vec<u8>>,
    /// OpenJPEG reads from a file only if its name says what kind it is.
    is_read_in_place: bool,
}

fn number(bytes: &[u8], at: usize, length: usize) -> Result<u64> {
    bytes.get(at..at + length).map(big_endian).ok_or_else(cut_short)
}

/// The content of the first box of a type. A length of 0 runs to the end; 1 means a longer field.
fn find_box<'a>(mut boxes: &'a [u8], name: &[u8]) -> Result<Option<&'a [u8]>> {
    while boxes.len() >= 8 {
        let (header, length) = match number(boxes, 0, 4)? {
            0 => (8, boxes.len()),
            1 => (16, number(boxes, 8, 8)? as usize),
            length => (8, length as usize),
        };
        let content = boxes.get(header..length).ok_or_else(cut_short)?;
        if &boxes[4..8] == name {
            return Ok(Some(content));
        }
        boxes = &boxes[length..];
    }
    Ok(None)
}

impl Jpeg2000 {
    pub fn open(path: &Path) -> Result<Self> {
        let original = Original::open(path)?;
        let is_bare = original.part(0, 2)? == [0xFF, 0x4F];
        let top_box = |wanted: &[u8; 4]| {
            let found = original.boxes().find(|(name, ..)| !is_bare && name == wanted);
            found.map(|(_, start, length)| (start, length))
        };
        let (start, length) =
            if is_bare { (0, original.length) } else { top_box(b"jp2c").ok_or_else(cut_short)? };
        let stream = &original.part(start, length.min(HEADER_BYTES))?[..];
        let end = original.part(start.saturating_add(length.saturating_sub(64)), length.min(64))?;
        let header = top_box(b"jp2h").map(|(start, length)| original.part(start, length)).transpose()?;
        let colour = header.as_deref().map(|header| find_box(header, b"colr")).transpose()?.flatten();
        let endings: &[&str] = if is_bare { &["j2k", "j2c", "jpc"] } else { &["jp2"] };
        let is_named =
            path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)));
        let field = |index: usize| number(stream, 8 + index * 4, 4);
        let origin = (field(2)?, field(3)?);
        let size = super::check_size(
            (field(0)?.saturating_sub(origin.0), field(1)?.saturating_sub(origin.1)),
            u64::MAX,
        )?;
        let tiles =
            u64::from(size.0).div_ceil(field(4)?.max(1)) * u64::from(size.1).div_ceil(field(5)?.max(1));
        if tiles > MAX_TILES || number(stream, 40, 2)? > MAX_COMPONENTS {
            return Err(damaged(phrase!(
                "jpeg2000.headerClaimsImpossibleNumber",
                "its header claims an impossible number of tiles or channels"
            )));
        }
        if memchr::memmem::find(&end, &[0xFF, 0xD9]).is_none() {
            return Err(cut_short());
        }
        let mut at = 2;
        while number(stream, at, 2)? != 0xFF52 {
            at += 2 + number(stream, at + 2, 2)? as usize;
        }
        Ok(Self {
            path: path.to_owned(),
            // Windows would take the path for one in its legacy encoding.
            is_read_in_place: is_named && path.to_str().is_some_and(|path| cfg!(unix) || path.is_ascii()),
            size,
            origin: (origin.0 as u32, origin.1 as u32),
            reductions: (number(stream, at + 9, 1)? as usize).min(16),
            icc: colour
                .filter(|colour| colour.len() > 3 && colour[0] >= 2)
                .map(|colour| colour[3..].to_vec()),
        })
    }

    fn decode(&self, reduction: usize, area: Area) -> Result<Picture> {
        let x = |at: u32| self.origin.0 + (at << reduction).min(self.size.0);
        let y = |at: u32| self.origin.1 + (at << reduction).min(self.size.1);
        let part = DecodeArea::new(x(area.x), y(area.y), x(area.x + area.width), y(area.y + area.height));
        let parameters = DecodeParameters::new().reduce(reduction as u32).decode_area(Some(part));
        let image = if self.is_read_in_place {
            Original::open(&self.path)
                .and_then(|_| Image::from_file_with(&self.path, parameters).map_err(damaged))?
        } else {
            Image::from_bytes_with(&original::whole(&self.path)?, parameters).map_err(damaged)?
        };
        let components = image.components();
        let inks = match (components.len(), image.color_space()) {
            (0, _) => return Err(damaged(phrase!("jpeg2000.noChannels", "it has no channels"))),
            (1 | 2, _) => Inks::Grey,
            (4.., ColorSpace::CMYK) => Inks::Cmyk,
            _ => Inks::Rgb,
        };
        let has_alpha = components.get(inks as usize).is_some_and(ImageComponent::is_alpha);
        let count = inks as usize + usize::from(has_alpha);
        let mut samples = vec![0; area.width as usize * area.height as usize * count];
        for (index, component) in components.iter().take(count).enumerate() {
            spread(component, area.size(), samples[index..].iter_mut().step_by(count))?;
        }
        let is_subsampled = inks == Inks::Rgb && components[1].width() < components[0].width();
        if inks == Inks::Rgb && (matches!(image.color_space(), ColorSpace::SYCC) || is_subsampled) {
            samples.chunks_exact_mut(count).for_each(ycbcr_to_rgb);
        }
        let alpha = if has_alpha { Alpha::Straight } else { Alpha::None };
        Ok(Colour::new(inks, count, alpha, self.icc.as_deref()).picture(area.size(), samples))
    }
}

/// Writes a component as 8-bit samples at `size`, repeating those of one that is subsampled.
fn spread<'a>(
    component: &ImageComponent,
    size: Size,
    mut samples: impl Iterator<Item = &'a mut u8>,
) -> Result<()> {
    let (width, height) = (component.width() as usize, component.height() as usize);
    if width == 0 || height == 0 || !(1..=31).contains(&component.precision()) {
        return Err(damaged(phrase!("jpeg2000.oneChannelsEmpty", "one of its channels is empty")));
    }
    let most = (1_i64 << component.precision()) - 1;
    let (offset, scale) = (if component.is_signed() { most / 2 + 1 } else { 0 }, 255.0 / most as f32);
    let columns: Vec<usize> = (0..size.0 as usize).map(|x| x * width / size.0 as usize).collect();
    for y in 0..size.1 as usize {
        let row = &component.data()[y * height / size.1 as usize * width..][..width];
        for (x, sample) in columns.iter().zip(&mut samples) {
            *sample = ((i64::from(row[*x]) + offset) as f32 * scale + 0.5) as u8;
        }
    }
    Ok(())
}

fn ycbcr_to_rgb(pixel: &mut [u8]) {
    let (y, cb, cr) = (f32::from(pixel[0]) + 0.5, f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
    pixel[..3].copy_from_slice(
        &[y + 1.402 * cr, y - 0.344 * cb - 0.714 * cr, y + 1.772 * cb].map(|value| value as u8),
    );
}

impl Raster for Jpeg2000 {
    fn size(&self) -> Size {
        self.size
    }

    fn access(&self) -> Access {
        Access::ByRows
    }

    fn level(&self, shrink: f64) -> Level {
        super::halved_level(self.size, shrink, self.reductions)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        Ok(super::in_slabs(area, move |slab| self.decode(level.index, slab)))
    }
}
