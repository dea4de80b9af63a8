//! The index of an MP4 or QuickTime file.

use super::movie::{MAX_FRAMES, Movie};
use crate::Size;

fn number(bytes: &[u8], at: usize, length: usize) -> Option<i64> {
    let bytes = bytes.get(at..at + length)?;
    Some(bytes.iter().skip(1).fold(i64::from(bytes[0] as i8), |sum, byte| sum << 8 | i64::from(*byte)))
}

fn unsigned(bytes: &[u8], at: usize, length: usize) -> Option<i64> {
    number(bytes, at, length).map(|value| if length == 4 { value & 0xFFFF_FFFF } else { value })
}

fn boxes<'a>(mut bytes: &'a [u8], name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    let next = move || {
        let (header, length) = match unsigned(bytes, 0, 4)? {
            0 => (8, bytes.len()),
            1 => (16, usize::try_from(number(bytes, 8, 8)?).ok()?),
            length => (8, length as usize),
        };
        let found = (bytes.get(4..8)?, bytes.get(header..length)?);
        bytes = &bytes[length..];
        Some(found)
    };
    std::iter::from_fn(next).filter(move |(own, _)| *own == name.as_bytes()).map(|(_, content)| content)
}

fn find<'a>(bytes: &'a [u8], path: &'a str) -> Option<&'a [u8]> {
    path.split('/').try_fold(bytes, |within, name| boxes(within, name).next())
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
    let (width, height) = (side(36)?, side(40)?);
    Some(if number(header, matrix, 4)? == 0 { (height, width) } else { (width, height) })
}

pub fn read(file: &[u8]) -> Option<Movie> {
    let index = find(file, "moov")?;
    let (movie_rate, length) = clock(find(index, "mvhd")?)?;
    let is_fragmented = find(index, "mvex").is_some();
    let mut movie = Movie { duration: (!is_fragmented).then_some(length / movie_rate), ..Movie::default() };
    for track in boxes(index, "trak").collect::<Vec<_>>().into_iter().rev() {
        let Some((rate, _)) = find(track, "mdia/mdhd").and_then(clock) else { continue };
        let offset = offset(track, movie_rate, rate);
        match find(track, "mdia/hdlr").and_then(|handler| handler.get(8..12)) {
            Some(b"soun") => movie.sound_offset = offset,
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
    Some(movie)
}
