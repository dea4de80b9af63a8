//! What a file says of itself, as EXIF, IPTC and XMP, and how large its pixels are. Whatever cannot be read is left out.

mod iptc;

use crate::{
    boxes,
    original::big_endian,
    raster::{Kind, tiff},
};
use exif::{In, Tag};
use memchr::memmem;
use postil_formats::{encoding, xmp};
use postil_model::{Failure, Result};
use serde::Serialize;
use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};
use ts_rs::TS;

/// Metadata stands before the pixels, or in a TIFF wherever its directory says.
const HEAD: u64 = 2 << 20;
const INCH: f64 = 25.4;
/// What programs write when they do not know, in pixels to the inch.
const MEANINGLESS_RESOLUTIONS: [f64; 2] = [72.0, 96.0];
const LEAST_RESOLUTION: f64 = 25.0;
const TEXT_TAGS: [Tag; 9] = [
    Tag::ImageDescription,
    Tag::Artist,
    Tag::Copyright,
    Tag::DateTimeOriginal,
    Tag::DateTime,
    Tag::Make,
    Tag::Model,
    Tag::LensModel,
    Tag::Software,
];
const CAMERA_TAGS: [Tag; 6] = [
    Tag::ExposureTime,
    Tag::FNumber,
    Tag::PhotographicSensitivity,
    Tag::FocalLength,
    Tag::GPSLatitude,
    Tag::GPSLongitude,
];

/// One thing that a file says of itself.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct EmbeddedFact {
    /// `EXIF`, `IPTC` or `XMP`.
    pub standard: &'static str,
    /// The standard's own name for it.
    pub name: String,
    /// As text.
    pub value: String,
}

/// All that a file says of one of its pages.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Embedded {
    /// In the order EXIF, IPTC, XMP.
    pub facts: Vec<EmbeddedFact>,
    /// Across and down, in pixels to the inch.
    resolution: Option<[f64; 2]>,
    /// A camera writes a resolution too, which says nothing of what it was pointed at.
    is_from_a_camera: bool,
}

fn per_inch(resolution: [f64; 2], unit: u64) -> Option<[f64; 2]> {
    matches!(unit, 2 | 3).then(|| resolution.map(|value| if unit == 3 { value * 2.54 } else { value }))
}

impl Embedded {
    /// `page` counts from 0.
    pub fn of(path: &Path, page: u32) -> Result<Self> {
        let (mut head, mut found) = (Vec::new(), Self::default());
        let file = File::open(path).map_err(|error| Failure::reading(path, &error))?;
        (&file).take(HEAD).read_to_end(&mut head).map_err(|error| Failure::reading(path, &error))?;
        let kind = Kind::of(&head[..head.len().min(4096)]);
        if kind == Some(Kind::Tiff) {
            tiff::directory_of_page(path, page).iter().for_each(|directory| found.read_tiff(directory));
            return Ok(found);
        }
        found.read_exif(path);
        let after = |mark: &[u8]| memmem::find(&head, mark).and_then(|at| head.get(at + mark.len()..));
        let own = match kind {
            Some(Kind::Pdf) => Some([crate::raster::PDF_RESOLUTION; 2]),
            Some(Kind::Jpeg) => head.get(6..18).filter(|jfif| jfif.starts_with(b"JFIF")).and_then(|jfif| {
                per_inch(
                    [&jfif[8..10], &jfif[10..]].map(|value| big_endian(value) as f64),
                    u64::from(jfif[7]) + 1,
                )
            }),
            Some(Kind::Png) => {
                after(b"\0\0\0\x09pHYs").filter(|chunk| chunk.get(8) == Some(&1)).map(|chunk| {
                    [&chunk[..4], &chunk[4..8]].map(|metre| big_endian(metre) as f64 * INCH / 1000.0)
                })
            }
            Some(Kind::Jpeg2000) => jpeg2000_resolution(&head),
            _ => None,
        };
        found.resolution = found.resolution.filter(is_meant).or(own);
        if kind == Some(Kind::Jpeg) {
            after(b"8BIM\x04\x04")
                .and_then(iptc::in_photoshop_resource)
                .into_iter()
                .for_each(|block| found.read_iptc(block));
        }
        // A PDF has a packet for each picture and font in it.
        if kind != Some(Kind::Pdf) {
            found.read_xmp(&head);
        }
        Ok(found)
    }

    /// The side of a pixel, if the file knows it and its pixels are square.
    pub fn millimetres_per_pixel(&self) -> Option<f64> {
        let [across, down] = self.resolution.filter(is_meant).filter(|_| !self.is_from_a_camera)?;
        ((across / down - 1.0).abs() < 0.01).then_some(INCH / across)
    }

    fn add(&mut self, standard: &'static str, name: impl ToString, value: &str) {
        let value = value.trim_matches(|mark: char| mark == '\0' || mark.is_whitespace()).to_owned();
        self.facts.extend((!value.is_empty()).then(|| EmbeddedFact {
            standard,
            name: name.to_string(),
            value,
        }));
    }

    fn read_exif(&mut self, path: &Path) {
        let read = |file| {
            let mut reader = exif::Reader::new();
            let read = reader.continue_on_error(true).read_from_container(&mut BufReader::new(file));
            read.or_else(|error| error.distill_partial_result(drop)).ok()
        };
        let Some(exif) = File::open(path).ok().and_then(read) else { return };
        let field = |tag| exif.get_field(tag, In::PRIMARY);
        for field in TEXT_TAGS.into_iter().chain(CAMERA_TAGS).filter_map(field) {
            let text = match &field.value {
                exif::Value::Ascii(lines) => encoding::decode_prose(&lines.concat()).into_owned(),
                _ => field.display_value().with_unit(&exif).to_string(),
            };
            self.add("EXIF", field.tag, &text);
        }
        let fraction = |tag| match &field(tag)?.value {
            exif::Value::Rational(values) => values.first().map(exif::Rational::to_f64),
            _ => None,
        };
        let unit = field(Tag::ResolutionUnit).and_then(|unit| unit.value.get_uint(0)).unwrap_or(2);
        let both = fraction(Tag::XResolution).zip(fraction(Tag::YResolution));
        self.resolution = both.and_then(|both| per_inch(both.into(), unit.into()));
        self.is_from_a_camera = field(Tag::FocalLength).or(field(Tag::ExposureTime)).is_some();
    }

    /// The `exif` crate would read all of a TIFF into memory.
    fn read_tiff(&mut self, directory: &tiff::directory::Directory) {
        const XMP: u16 = 700;
        const IPTC: u16 = 33723;
        let private = directory.pointed_to(Tag::ExifIFDPointer.number());
        let bytes = |tag: Tag| {
            let all =
                std::iter::once(directory).chain(&private).filter_map(|own| own.bytes(tag.number()).ok());
            all.into_iter().find(|bytes| !bytes.is_empty()).unwrap_or_default()
        };
        TEXT_TAGS.into_iter().for_each(|tag| self.add("EXIF", tag, &encoding::decode_prose(&bytes(tag))));
        self.is_from_a_camera =
            [Tag::FocalLength, Tag::ExposureTime].iter().any(|tag| !bytes(*tag).is_empty());
        let fraction = |tag: Tag| directory.fractions(tag.number()).first().copied();
        let unit = directory.number(Tag::ResolutionUnit.number()).unwrap_or(2);
        let both = fraction(Tag::XResolution).zip(fraction(Tag::YResolution));
        self.resolution = both.and_then(|both| per_inch(both.into(), unit));
        self.read_iptc(&directory.bytes(IPTC).unwrap_or_default());
        self.read_xmp(&directory.bytes(XMP).unwrap_or_default());
    }

    fn read_iptc(&mut self, block: &[u8]) {
        iptc::facts(block).into_iter().for_each(|(name, value)| self.add("IPTC", name, &value));
    }

    fn read_xmp(&mut self, bytes: &[u8]) {
        xmp::facts(bytes).into_iter().for_each(|(name, value)| self.add("XMP", name, &value));
    }
}

fn is_meant([across, _]: &[f64; 2]) -> bool {
    across.is_finite() && *across >= LEAST_RESOLUTION && !MEANINGLESS_RESOLUTIONS.contains(&across.round())
}

/// Its box has the vertical and then the horizontal fraction, and their powers of ten, in pixels to the metre.
fn jpeg2000_resolution(head: &[u8]) -> Option<[f64; 2]> {
    let found = boxes::find(head, "jp2h/res /resc").or(boxes::find(head, "jp2h/res /resd"))?.get(..10)?;
    let number = |at: usize| big_endian(&found[at..at + 2]) as f64;
    let side =
        |at: usize| number(at * 4) / number(at * 4 + 2) * 10_f64.powi(found[8 + at].cast_signed().into());
    Some([1, 0].map(|at| side(at) * INCH / 1000.0))
}
