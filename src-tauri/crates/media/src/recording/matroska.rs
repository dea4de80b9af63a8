//! The picture track of a Matroska or WebM file.

use super::movie::{Movie, widened};
use crate::original::big_endian;

const SEGMENT: u64 = 0x1853_8067;
const TRACKS: u64 = 0x1654_AE6B;
const TRACK: u64 = 0xAE;
const TRACK_NUMBER: u64 = 0xD7;
const CODEC: u64 = 0x86;
const CODEC_PRIVATE: u64 = 0x63A2;
const VIDEO: u64 = 0xE0;
const CODED_SIZE: (u64, u64) = (0xB0, 0xBA);
const SHOWN_SIZE: (u64, u64) = (0x54B0, 0x54BA);

/// An id or a length, whose leading zeros say how many more bytes it has.
fn variable<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = bytes.first().filter(|first| **first != 0)?.leading_zeros() as usize + 1;
    bytes.split_off(..length)
}

/// An element of unknown length, or one that is cut short, runs to the end.
fn elements(mut bytes: &[u8], wanted: u64) -> impl Iterator<Item = &[u8]> {
    let next = move || {
        let (id, length) = (big_endian(variable(&mut bytes)?), variable(&mut bytes)?);
        let all_ones = (1 << (7 * length.len())) - 1;
        let length = Some(big_endian(length) & all_ones).filter(|length| *length != all_ones);
        let length = length.unwrap_or(u64::MAX).min(bytes.len() as u64);
        Some((id, bytes.split_off(..length as usize)?))
    };
    std::iter::from_fn(next).filter(move |(id, _)| *id == wanted).map(|(_, content)| content)
}

fn find(bytes: &[u8], id: u64) -> Option<&[u8]> {
    elements(bytes, id).next()
}

fn codec(track: &[u8]) -> Option<String> {
    let name = match find(track, CODEC)? {
        b"V_MS/VFW/FOURCC" => find(track, CODEC_PRIVATE)?.get(16..20)?,
        name => name.strip_prefix(b"V_").unwrap_or(name),
    };
    Some(String::from_utf8_lossy(&name[..name.len().min(32)]).trim_end_matches('\0').to_owned())
}

pub fn read(file: &[u8]) -> Option<Movie> {
    let mut tracks = elements(find(find(file, SEGMENT)?, TRACKS)?, TRACK);
    let (track, video) = tracks.find_map(|track| Some((track, find(track, VIDEO)?)))?;
    let size = |(width, height)| find(video, width).map(big_endian).zip(find(video, height).map(big_endian));
    let aspect = size(SHOWN_SIZE).map_or(0.0, |(width, height)| width as f64 / height as f64);
    Some(Movie {
        frame: Some(widened(size(CODED_SIZE)?, aspect)),
        codec: codec(track),
        picture_track: find(track, TRACK_NUMBER).map(|bytes| big_endian(bytes) as u32),
        ..Movie::default()
    })
}
