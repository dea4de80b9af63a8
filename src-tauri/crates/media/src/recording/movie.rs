//! What symphonia leaves out of a film: edit lists, reordered frames, how the picture is shown, and
//! pictures in a codec that it does not know.

use super::{matroska, mp4, theora};
use crate::{Size, original::Original};
use std::path::Path;

/// A day of film at 60 frames a second.
pub const MAX_FRAMES: usize = 5_200_000;

/// Matroska lists its tracks near its start, and an Ogg film's last page is near its end.
const SEARCHED: u64 = 4 << 20;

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
    /// Which of the sound tracks is the first that is enabled, from 0.
    pub sound_track: Option<usize>,
}

impl Movie {
    /// Empty for any other kind of file.
    pub fn read(path: &Path) -> Self {
        let read = |original: Original| match original.part(0, 8).ok()?[..] {
            [_, _, _, _, b'f', b't', b'y', b'p'] => {
                let (_, offset, length) = original.boxes().find(|(name, ..)| name == b"moov")?;
                mp4::read(&original.part(offset, length).ok()?)
            }
            [0x1A, 0x45, 0xDF, 0xA3, ..] => matroska::read(&original.up_to(0, SEARCHED).ok()?),
            [b'O', b'g', b'g', b'S', ..] => {
                theora::read(&original.up_to(0, 1 << 16).ok()?, &original.tail(SEARCHED).ok()?)
            }
            _ => None,
        };
        Original::open(path).ok().and_then(read).unwrap_or_default()
    }

    /// Whether this is all there is to know, as of a silent film in a codec that symphonia refuses.
    pub fn is_whole(&self) -> bool {
        self.frame.is_some() && self.duration.is_some()
    }
}

/// The size with square pixels: as high as it is coded, and `aspect` times as wide.
pub fn widened((width, height): (u64, u64), aspect: f64) -> Size {
    let wide = if aspect.is_normal() { (height as f64 * aspect).round() } else { width as f64 };
    (wide as u32, height as u32)
}
