//! A camera's RAW file, shown by the largest JPEG preview in it. The sensor's data is not developed.

use super::{Access, Level, Orientation, Raster, Rows, jpeg::Jpeg};
use crate::{
    Area, Size,
    guard::guarded,
    original::{Original, big_endian},
};
use postil_model::{Result, failure, message};
use std::path::Path;

/// Anything smaller is a thumbnail.
const LEAST_SIDE: u32 = 640;
const MOST_PREVIEWS: usize = 64;
/// Previews lie near the start, or in files that are smaller than this.
const SEARCHED: u64 = 512 << 20;

pub struct CameraRaw {
    preview: Jpeg,
    orientation: Orientation,
}

/// The kinds that do not pass for an ordinary TIFF: Fujifilm's, Olympus's, Panasonic's and Canon's.
pub fn recognises(start: &[u8]) -> bool {
    let marks: [(usize, &[u8]); 7] = [
        (0, b"FUJIFILMCCD-RAW"),
        (0, b"IIRO\x08"),
        (0, b"IIRS\x08"),
        (0, b"MMOR\0"),
        (0, b"IIU\0"),
        (0, b"II*\0\x10\0\0\0CR\x02"),
        (4, b"ftypcrx "),
    ];
    marks.iter().any(|(at, mark)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)))
}

/// Whether the segments from here lead to an ordinary frame, and not to the lossless one of sensor data.
fn is_preview(mut jpeg: &[u8]) -> bool {
    jpeg = &jpeg[2..];
    while let [0xFF, marker @ 0xC0..=0xFE, high, low, ..] = *jpeg {
        match marker {
            0xC0..=0xC2 => return true,
            0xC3 | 0xD8..=0xDA => return false,
            _ => jpeg = jpeg.get(2 + big_endian(&[high, low]) as usize..).unwrap_or_default(),
        }
    }
    false
}

/// From a TIFF header, in which some makers put a number of their own for the usual 42.
fn orientation_in(tiff: &[u8]) -> Option<Orientation> {
    let usual: &[u8] = match tiff.get(..2)? {
        b"II" => b"II*\0",
        b"MM" => b"MM\0*",
        _ => return None,
    };
    Some(Orientation::from_exif(&[usual, tiff.get(4..tiff.len().min(1 << 20))?].concat()))
}

pub fn open(path: &Path) -> Result<CameraRaw> {
    let bytes = Original::open(path)?.up_to(0, SEARCHED)?;
    let starts = memchr::memmem::find_iter(&bytes, b"\xFF\xD8\xFF").filter(|at| is_preview(&bytes[*at..]));
    let previews =
        starts.take(MOST_PREVIEWS).filter_map(|at| guarded(|| Jpeg::within(path, at as u64, true)).ok());
    let preview = previews
        .filter(|preview| preview.size().0.max(preview.size().1) >= LEAST_SIDE)
        .max_by_key(|preview| u64::from(preview.size().0) * u64::from(preview.size().1))
        .ok_or_else(|| {
            failure!(
                Unsupported,
                "cameraRaw.noPreview",
                "It is a camera RAW file with no preview larger than a thumbnail. Export a TIFF or JPEG from it."
            )
        })?;
    // Canon's CR3 has its TIFF header in a box.
    let header = memchr::memmem::find(&bytes[..bytes.len().min(4096)], b"CMT1").map_or(0, |at| at + 4);
    let orientation = orientation_in(&bytes[header..]).unwrap_or(preview.orientation());
    Ok(CameraRaw { preview, orientation })
}

impl Raster for CameraRaw {
    fn size(&self) -> Size {
        self.preview.size()
    }

    fn remarks(&self) -> Vec<String> {
        let (width, height) = self.orientation.size(self.size());
        vec![message!(
            "cameraRaw.shownByPreview",
            "It is a camera RAW file, shown by the preview in it, of {width} × {height} pixels.",
            width,
            height
        )]
    }

    fn access(&self) -> Access {
        self.preview.access()
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    fn level(&self, shrink: f64) -> Level {
        self.preview.level(shrink)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        self.preview.rows(level, area)
    }
}
