//! The layout of a Cloud Optimized GeoTIFF: all directories first, then the tiles, from the smallest level up.

use super::{
    CHANNELS, SIDE,
    levels::{Level, Levels},
    plan::Plan,
};
use std::io::{self, Read, Seek, SeekFrom, Write};

/// GDAL looks for this after the header. It promises each tile's length before it, and its last four bytes again after it.
const PROMISES: &str = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\nBLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";
const AROUND_A_TILE: u64 = 8;
/// Past this, with room for the directories, offsets need 64 bits.
const MOST_WITHOUT_BIGTIFF: u64 = 4_000_000_000;

/// TIFF's number for a type, and its width in bytes.
type Type = (u16, usize);
const SHORT: Type = (3, 2);
const LONG: Type = (4, 4);
const DOUBLE: Type = (12, 8);
const LONG8: Type = (16, 8);

fn put(bytes: &mut Vec<u8>, number: u64, width: usize) {
    bytes.extend(&number.to_le_bytes()[..width]);
}

fn tags(
    level: &Level,
    place: Option<&Plan>,
    offsets: Vec<u64>,
    offset_type: Type,
) -> Vec<(u16, Type, Vec<u64>)> {
    let mut tags = vec![
        (254, LONG, vec![u64::from(place.is_none())]), // is an overview
        (256, LONG, vec![level.size.0 as u64]),
        (257, LONG, vec![level.size.1 as u64]),
        (258, SHORT, vec![8; CHANNELS]), // bits a sample
        (259, SHORT, vec![8]),           // Deflate
        (262, SHORT, vec![2]),           // RGB
        (277, SHORT, vec![CHANNELS as u64]),
        (284, SHORT, vec![1]), // interleaved
        (317, SHORT, vec![2]), // horizontal predictor
        (322, SHORT, vec![SIDE as u64]),
        (323, SHORT, vec![SIDE as u64]),
        (324, offset_type, offsets),
        (325, LONG, level.tiles.iter().map(|(_, length)| u64::from(*length)).collect()),
        (338, SHORT, vec![2]), // unassociated alpha
    ];
    if let Some(Plan { origin: [x, y], resolution, code, is_degrees, .. }) = place {
        let (model, system_key) = if *is_degrees { (2, 2048) } else { (1, 3072) };
        tags.extend([
            (33550, DOUBLE, [*resolution, *resolution, 0.0].map(f64::to_bits).to_vec()), // pixel scale
            (33922, DOUBLE, [0.0, 0.0, 0.0, *x, *y, 0.0].map(f64::to_bits).to_vec()),    // tie point
            (
                34735,
                SHORT,
                [[1, 1, 0, 3], [1024, 0, 1, model], [1025, 0, 1, 1], [system_key, 0, 1, u64::from(*code)]]
                    .concat(),
            ), // keys
        ]);
    }
    tags
}

/// All that stands before the tiles, which start at `first_tile`.
fn directories(plan: &Plan, levels: &[Level], first_tile: u64) -> Vec<u8> {
    let length =
        |level: &Level| level.tiles.iter().map(|(_, length)| u64::from(*length) + AROUND_A_TILE).sum::<u64>();
    let is_big = levels.iter().map(length).sum::<u64>() > MOST_WITHOUT_BIGTIFF;
    let (mut bytes, offset_type) =
        if is_big { (b"II+\0\x08\0\0\0".to_vec(), LONG8) } else { (b"II*\0".to_vec(), LONG) };
    let (wide, count_width) = (offset_type.1, if is_big { 8 } else { 2 });
    let all_tags = |(index, level): (usize, &Level)| {
        let start = first_tile + levels[index + 1..].iter().map(length).sum::<u64>() + AROUND_A_TILE / 2;
        let offsets = level.tiles.iter().scan(start, |next, (_, length)| {
            Some(std::mem::replace(next, *next + u64::from(*length) + AROUND_A_TILE))
        });
        tags(level, (index == 0).then_some(plan), offsets.collect(), offset_type)
    };
    let all: Vec<_> = levels.iter().enumerate().map(all_tags).collect();
    let promises = format!("GDAL_STRUCTURAL_METADATA_SIZE={:06} bytes\n{PROMISES}", PROMISES.len());
    let first = (bytes.len() + wide + promises.len()).next_multiple_of(2);
    put(&mut bytes, first as u64, wide);
    bytes.extend(promises.bytes());
    bytes.resize(first, 0);
    let first_value =
        first + all.iter().map(|tags| count_width + tags.len() * (4 + 2 * wide) + wide).sum::<usize>();
    let mut long_values = Vec::new();
    for (index, tags) in all.iter().enumerate() {
        put(&mut bytes, tags.len() as u64, count_width);
        for (tag, (kind, width), numbers) in tags {
            bytes.extend([*tag, *kind].map(u16::to_le_bytes).concat());
            put(&mut bytes, numbers.len() as u64, wide);
            let mut value = Vec::new();
            numbers.iter().for_each(|number| put(&mut value, *number, *width));
            if value.len() > wide {
                put(&mut bytes, (first_value + long_values.len()) as u64, wide);
                long_values.append(&mut value);
            } else {
                value.resize(wide, 0);
                bytes.append(&mut value);
            }
        }
        let next = if index + 1 < all.len() { bytes.len() + wide } else { 0 };
        put(&mut bytes, next as u64, wide);
    }
    [bytes, long_values].concat()
}

pub fn write(
    plan: &Plan,
    Levels { each, mut scratch, .. }: Levels,
    output: &mut dyn Write,
) -> io::Result<()> {
    output.write_all(&directories(plan, &each, directories(plan, &each, 0).len() as u64))?;
    let mut tile = Vec::new();
    for (offset, length) in each.iter().rev().flat_map(|level| &level.tiles) {
        tile.resize(*length as usize, 0);
        scratch.seek(SeekFrom::Start(*offset))?;
        scratch.read_exact(&mut tile)?;
        for part in [&length.to_le_bytes()[..], &tile, &tile[tile.len() - 4..]] {
            output.write_all(part)?;
        }
    }
    Ok(())
}
