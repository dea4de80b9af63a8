//! One decoder for each file format, behind one way of reading: rows, top to bottom.
//!
//! A raster is in the orientation in which it is stored. [`crate::Image`] turns it upright.

mod camera_raw;
mod exif;
mod heif;
pub(crate) mod jpeg;
mod jpeg2000;
mod jpeg_eighth;
mod jpeg_end;
mod pdf;
mod pdf_comments;
mod pdf_text;
pub(crate) mod png;
mod square_pixels;
pub(crate) mod svg;
pub(crate) mod tiff;
mod whole;

pub use exif::Orientation;
pub(crate) use pdf::PDF_RESOLUTION;
pub use pdf_comments::{PdfComment, pdf_comments};
pub use pdf_text::pdf_text;
pub use tiff::pages_of_first_release;

use crate::{Area, Picture, Size, guard::guarded};
use postil_model::{Failure, Result, failure, phrase};
use std::{fs::File, io::Read, path::Path};

/// The longest side that is opened, in pixels.
pub const MAX_SIDE: u32 = 500_000;
/// The most pixels that are opened.
pub const MAX_PIXELS: u64 = 40_000_000_000;
/// For the few kinds of file that cannot be decoded in bands.
pub const MAX_WHOLE_PIXELS: u64 = 600_000_000;
/// The most pages that one file may have.
pub const MAX_PAGES: usize = 50_000;
/// The most that a renderer is asked for at once.
const SLAB_PIXELS: u32 = 16_000_000;

/// What it costs to read a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Only that part.
    Anywhere,
    /// The whole width of its rows.
    ByRows,
    /// Everything above it too.
    FromStart,
}

/// The picture at a size that the file can give directly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// Its size in pixels.
    pub size: Size,
    /// The decoder's own number for it.
    pub index: usize,
}

/// Gives the next so many rows of an area.
pub type Rows<'a> = Box<dyn FnMut(u32) -> Result<Picture> + 'a>;

/// A decoder for one page of a picture file.
pub trait Raster: Send + Sync {
    /// Its size as it is stored.
    fn size(&self) -> Size;

    /// The size of its canvas, where that is not its size in pixels.
    fn canvas_size(&self) -> Size {
        self.size()
    }

    /// What a person should know of how it is shown, as far as the file's headers tell.
    fn remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// Further remarks, which show only when it is decoded.
    fn decoding_remarks(&self) -> Vec<String> {
        Vec::new()
    }

    /// Which parts of it can be read cheaply.
    fn access(&self) -> Access;

    /// How it must be turned to stand upright.
    fn orientation(&self) -> Orientation {
        Orientation::default()
    }

    /// The smallest level that is reduced by no more than `shrink`.
    fn level(&self, _shrink: f64) -> Level {
        Level { size: self.size(), index: 0 }
    }

    /// Decodes the rows of an area, and hands them on in bands.
    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>>;
}

/// A kind of picture file, told by its first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// JPEG.
    Jpeg,
    /// PNG.
    Png,
    /// WebP.
    Webp,
    /// GIF.
    Gif,
    /// BMP.
    Bmp,
    /// TIFF and BigTIFF.
    Tiff,
    /// JPEG 2000.
    Jpeg2000,
    /// PDF.
    Pdf,
    /// SVG.
    Svg,
}

impl Kind {
    /// Content decides, never the file's name.
    pub fn of(start: &[u8]) -> Option<Self> {
        let text = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start();
        let holds = |needle: &[u8]| memchr::memmem::find(start, needle);
        match start {
            [0xFF, 0xD8, 0xFF, ..] => Some(Self::Jpeg),
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Self::Webp),
            [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some(Self::Gif),
            [b'B', b'M', ..]
                if matches!(start.get(14..18), Some([12 | 40 | 52 | 56 | 108 | 124, 0, 0, 0])) =>
            {
                Some(Self::Bmp)
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [0, 0, 0, 12, b'j', b'P', ..] | [0xFF, 0x4F, 0xFF, 0x51, ..] => Some(Self::Jpeg2000),
            _ if holds(b"%PDF-").is_some_and(|at| at < 1024) && !text.starts_with(b"{") => Some(Self::Pdf),
            _ if text.starts_with(b"<")
                && holds(b"<svg").is_some()
                && holds(b"<html").or(holds(b"<!DOCTYPE html")).is_none() =>
            {
                Some(Self::Svg)
            }
            _ => None,
        }
    }
}

/// Whether a file that starts like this is a picture: of a [`Kind`], or from a phone or a camera.
pub fn is_picture(start: &[u8]) -> bool {
    Kind::of(start).is_some() || is_jpeg_xl(start) || heif::recognises(start) || camera_raw::recognises(start)
}

fn is_jpeg_xl(start: &[u8]) -> bool {
    start.starts_with(&[0xFF, 0x0A]) || start.starts_with(b"\0\0\0\x0CJXL ")
}

/// Enough of a file's start to tell what it is.
pub fn start_of(path: &Path) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    read.map(|_| start).map_err(|error| Failure::reading(path, &error))
}

/// Opens every page. Only headers are read, and the end of the file, to see that it is whole.
pub fn open(path: &Path) -> Result<Vec<Box<dyn Raster>>> {
    fn one(raster: impl Raster + 'static) -> Vec<Box<dyn Raster>> {
        vec![Box::new(raster)]
    }
    let start = start_of(path)?;
    let pages = guarded(|| match Kind::of(&start) {
        _ if camera_raw::recognises(&start) => camera_raw::open(path).map(one),
        Some(Kind::Tiff) if tiff::is_camera_raw(path) => camera_raw::open(path).map(one),
        _ if heif::recognises(&start) => heif::open(path),
        _ if is_jpeg_xl(&start) => whole::Whole::open(path, None).map(one),
        Some(Kind::Jpeg) => jpeg::Jpeg::open(path).map(one),
        Some(Kind::Png) => png::Png::open(path).map(one),
        Some(kind @ (Kind::Webp | Kind::Gif | Kind::Bmp)) => whole::Whole::open(path, Some(kind)).map(one),
        Some(Kind::Jpeg2000) => jpeg2000::Jpeg2000::open(path).map(one),
        Some(Kind::Svg) => svg::Svg::open(path).map(one),
        Some(Kind::Tiff) => tiff::open(path),
        Some(Kind::Pdf) => pdf::open(path),
        None if start.is_empty() => Err(failure!(Unreadable, "scan.fileEmpty", "The file is empty.")),
        None => Err(failure!(
            Unsupported,
            "raster.notImagePostilReads",
            "It is not an image that Postil reads: JPEG, PNG, TIFF, WebP, GIF, BMP, JPEG 2000, JPEG XL, HEIC, AVIF, camera RAW, SVG or PDF."
        )),
    });
    pages.map_err(|failure| failure.about(path.display()))
}

/// Refuses a size before anything is allocated for it. `most` is this kind of file's own limit.
fn check_size((width, height): (u64, u64), most: u64) -> Result<Size> {
    if width == 0 || height == 0 {
        return Err(crate::guard::damaged(phrase!(
            "raster.headerGivesNoWidth",
            "its header gives it no width or height"
        )));
    }
    let most = most.min(MAX_PIXELS);
    if width.max(height) > MAX_SIDE.into() || width * height > most {
        return Err(failure!(
            Unsupported,
            "raster.headerClaimsPixelsLimit",
            "Its header claims {width} × {height} pixels. The limit is {limit} pixels a side, and for \
             a file of this kind and length {most} pixels in all.",
            width,
            height,
            limit = MAX_SIDE,
            most
        ));
    }
    Ok((width as u32, height as u32))
}

/// The level of a file that can be read at any half, quarter and so on, down to `2^most`.
fn halved_level(size: Size, shrink: f64, most: usize) -> Level {
    let index = (shrink.max(1.0).log2() as usize).min(most);
    Level { size: (size.0.div_ceil(1 << index), size.1.div_ceil(1 << index)), index }
}

/// Rows of an area from a decoder that gives whole rows, starting at the top of the picture.
fn from_the_top<'a>(area: Area, mut next: impl FnMut(u32) -> Result<Picture> + 'a) -> Rows<'a> {
    let mut above = area.y;
    Box::new(move |count| {
        while above > 0 {
            above -= next(above.min(64))?.height;
        }
        let band = next(count)?;
        Ok(if band.width == area.width { band } else { band.crop(Area { y: 0, height: count, ..area }) })
    })
}

/// Rows of an area from a renderer that is slow to start, and so is asked for many at once.
fn in_slabs<'a>(area: Area, render: impl Fn(Area) -> Result<Picture> + 'a) -> Rows<'a> {
    let (mut next, mut slab) = (area.y, None::<(u32, Picture)>);
    Box::new(move |count| {
        let (top, picture) = match slab.take().filter(|(top, picture)| next + count <= top + picture.height) {
            Some(kept) => kept,
            None => {
                let height = (SLAB_PIXELS / area.width).max(count).min(area.y + area.height - next);
                (next, render(Area { y: next, height, ..area })?)
            }
        };
        let band = picture.crop(Area { x: 0, y: next - top, width: area.width, height: count });
        (next, slab) = (next + count, Some((top, picture)));
        Ok(band)
    })
}
