//! The picture of an Ogg film. Theora has one frame rate throughout.

use super::movie::{MAX_FRAMES, Movie, widened};
use crate::original::big_endian;
use memchr::memmem;

const HEADER: usize = 42;
/// The first page of each stream comes before any other page.
const FIRST_PAGES: usize = 4096;

/// The serial number of the picture's stream, and its identification header.
fn stream(file: &[u8]) -> Option<(&[u8], &[u8])> {
    memmem::find_iter(&file[..file.len().min(FIRST_PAGES)], b"OggS").find_map(|at| {
        let packet = at + 27 + usize::from(*file.get(at + 26)?);
        let header = file.get(packet..packet + HEADER).filter(|header| header.starts_with(b"\x80theora"))?;
        Some((&file[at + 14..at + 18], header))
    })
}

pub fn is_film(start: &[u8]) -> bool {
    stream(start).is_some()
}

pub fn read(start: &[u8], end: &[u8]) -> Option<Movie> {
    let (serial, header) = stream(start)?;
    let field = |at: usize, length: usize| big_endian(&header[at..at + length]);
    let last_position = memmem::rfind_iter(end, b"OggS").find_map(|at| {
        let page = end.get(at..at + 18).filter(|page| page[14..] == *serial)?;
        // It is -1 on a page where no frame ends.
        u64::try_from(i64::from_le_bytes(page[6..14].try_into().ok()?)).ok()
    })?;
    // A position is the number of a key frame, and then how many frames have followed it.
    let shift = field(40, 2) >> 5 & 31;
    let frames = (last_position >> shift) + (last_position & ((1 << shift) - 1));
    let seconds = Some(field(26, 4) as f64 / field(22, 4) as f64).filter(|seconds| seconds.is_normal())?;
    let size = (field(14, 3), field(17, 3));
    Some(Movie {
        duration: Some(frames as f64 * seconds),
        frame: Some(widened(size, (size.0 * field(30, 3)) as f64 / (size.1 * field(33, 3)) as f64)),
        frame_times: (0..frames).take(MAX_FRAMES).map(|frame| frame as f64 * seconds).collect(),
        codec: Some("Theora".to_owned()),
        ..Movie::default()
    })
}
