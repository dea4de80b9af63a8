//! The index of an MP4 or QuickTime file.

use super::movie::{MAX_FRAMES, Movie};
use crate::Size;
use crate::boxes::{boxes, find};

fn number(bytes: &[u8], at: usize, length: usize) -> Option<i64> {
    let bytes = bytes.get(at..at + length)?;
    Some(bytes.iter().skip(1).fold(i64::from(bytes[0] as i8), |sum, byte| sum << 8 | i64::from(*byte)))
}

fn unsigned(bytes: &[u8], at: usize, length: usize) -> Option<i64> {
    number(bytes, at, length).map(|value| if length == 4 { value & 0xFFFF_FFFF } else { value })
}

/// Version 1 of a box has 64-bit times.
fn word(content: &[u8]) -> usize {
    if content.first() == Some(&1) { 8 } else { 4 }
}

/// Ticks a second, and the length in ticks.
fn clock(header: &[u8]) -> Option<(f64, f64)> {
    let at = 4 + 2 * word(header);
    Some((
        unsigned(header, at, 4).filter(|rate| *rate > 0)? as f64,
        unsigned(header, at + 4, word(header))? as f64,
    ))
}

/// An empty edit delays the track; the first real one says where in it to start.
fn offset(track: &[u8], movie_rate: f64, rate: f64) -> f64 {
    let Some(list) = find(track, "edts/elst") else { return 0.0 };
    let mut delay = 0.0;
    for edit in list.get(8..).unwrap_or_default().chunks_exact(2 * word(list) + 4) {
        match number(edit, word(list), word(list)).unwrap_or(0) {
            -1 => delay += unsigned(edit, 0, word(list)).unwrap_or(0) as f64 / movie_rate,
            start => return delay - start as f64 / rate,
        }
    }
    delay
}

/// Expands a table of runs.
fn runs(table: Option<&[u8]>) -> impl Iterator<Item = i64> {
    let entries = table.and_then(|table| table.get(8..)).unwrap_or_default().chunks_exact(8);
    entries.flat_map(|run| {
        std::iter::repeat_n(number(run, 4, 4).unwrap_or(0), unsigned(run, 0, 4).unwrap_or(0) as usize)
    })
}

fn shown_size(track: &[u8]) -> Option<Size> {
    let header = find(track, "tkhd")?;
    let matrix = header.len().checked_sub(44)?;
    let side = |at| Some(((unsigned(header, matrix + at, 4)? + 0x8000) >> 16) as u32);
    let (mut width, height) = (side(36)?, side(40)?);
    // QuickTime gives the coded size here, and the shape of a pixel in a box of the picture's description.
    let description = find(track, "mdia/minf/stbl/stsd").and_then(|all| all.get(16..)).unwrap_or_default();
    if let Some(pixel) = description.get(78..).and_then(|more| find(more, "pasp"))
        && (number(description, 24, 2), number(description, 26, 2))
            == (Some(width.into()), Some(height.into()))
        && let (Some(across @ 1..), Some(down @ 1..)) = (unsigned(pixel, 0, 4), unsigned(pixel, 4, 4))
    {
        width = (f64::from(width) * across as f64 / down as f64).round() as u32;
    }
    Some(if number(header, matrix, 4)? == 0 { (height, width) } else { (width, height) })
}

/// `index` is the content of the `moov` box.
pub fn read(index: &[u8]) -> Option<Movie> {
    let (movie_rate, length) = clock(find(index, "mvhd")?)?;
    let is_fragmented = find(index, "mvex").is_some();
    let mut movie = Movie { duration: (!is_fragmented).then_some(length / movie_rate), ..Movie::default() };
    let mut sounds = Vec::new();
    for track in boxes(index, "trak").collect::<Vec<_>>().into_iter().rev() {
        let Some((rate, _)) = find(track, "mdia/mdhd").and_then(clock) else { continue };
        let offset = offset(track, movie_rate, rate);
        match find(track, "mdia/hdlr").and_then(|handler| handler.get(8..12)) {
            Some(b"soun") => {
                let is_enabled =
                    find(track, "tkhd").and_then(|header| header.get(3)).is_some_and(|flags| flags & 1 == 1);
                sounds.insert(0, (is_enabled, offset));
            }
            Some(b"vide") => {
                let decoded = runs(find(track, "mdia/minf/stbl/stts"))
                    .scan(0, |next, length| Some(std::mem::replace(next, *next + length)));
                let delays = runs(find(track, "mdia/minf/stbl/ctts")).chain(std::iter::repeat(0));
                let times = decoded.zip(delays).take(if is_fragmented { 0 } else { MAX_FRAMES });
                movie.frame_times =
                    times.map(|(time, delay)| (time + delay) as f64 / rate + offset).collect();
                movie.frame = shown_size(track);
                let codec =
                    find(track, "mdia/minf/stbl/stsd").and_then(|descriptions| descriptions.get(12..16));
                movie.codec = codec.map(|name| String::from_utf8_lossy(name).into_owned());
            }
            _ => {}
        }
    }
    movie.sound_track = sounds.iter().position(|(is_enabled, _)| *is_enabled);
    movie.sound_offset = sounds.get(movie.sound_track.unwrap_or(0)).map_or(0.0, |(_, offset)| *offset);
    Some(movie)
}
