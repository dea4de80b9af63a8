//! What symphonia leaves out of a film: edit lists, reordered frames, how the picture is shown, and
//! pictures in a codec that it does not know.

use super::{matroska, mp4, theora};
use crate::{Size, raster::map};
use std::path::Path;

/// A day of film at 60 frames a second.
pub const MAX_FRAMES: usize = 5_200_000;

#[derive(Default)]
pub struct Movie {
    pub duration: Option<f64>,
    pub frame: Option<Size>,
    pub frame_times: Vec<f64>,
    /// Seconds to add to the sound's own times.
    pub sound_offset: f64,
    /// The picture's codec, as the file names it.
    pub codec: Option<String>,
    pub picture_track: Option<u32>,
}

impl Movie {
    /// Empty for any other kind of file.
    pub fn read(path: &Path) -> Self {
        let read = |bytes: &[u8]| match bytes {
            [_, _, _, _, b'f', b't', b'y', b'p', ..] => mp4::read(bytes),
            [0x1A, 0x45, 0xDF, 0xA3, ..] => matroska::read(bytes),
            [b'O', b'g', b'g', b'S', ..] => theora::read(bytes),
            _ => None,
        };
        map(path).ok().and_then(|bytes| read(&bytes)).unwrap_or_default()
    }

    /// Whether this is all there is to know, as of a silent film in a codec that symphonia refuses.
    pub fn is_whole(&self) -> bool {
        self.frame.is_some() && self.duration.is_some()
    }
}

/// Big-endian, of up to eight bytes.
pub fn number(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

/// The size with square pixels: as high as it is coded, and `aspect` times as wide.
pub fn widened((width, height): (u64, u64), aspect: f64) -> Size {
    let wide = if aspect.is_normal() { (height as f64 * aspect).round() } else { width as f64 };
    (wide as u32, height as u32)
}
