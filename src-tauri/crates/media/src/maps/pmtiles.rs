//! PMTiles version 3. The `pmtiles` crate reads only asynchronously, and this is all that is needed.

use super::{TileSet, unzipped};
use crate::{
    guard::{cut_short, damaged},
    original::{Original, little_endian},
};
use postil_model::{Result, failure, phrase};
use serde_json::Value;
use std::path::Path;

const HEADER: u64 = 127;
const MAX_DIRECTORY_DEPTH: usize = 4;

struct Entry {
    id: u64,
    /// 0 for a further directory.
    run: u64,
    offset: u64,
    length: u64,
}

enum Section {
    RootDirectory,
    Metadata,
    FurtherDirectories,
    Tiles,
}

struct Archive {
    original: Original,
    header: Vec<u8>,
}

impl Archive {
    fn open(path: &Path) -> Result<Self> {
        let original = Original::open(path)?;
        let header = original.part(0, HEADER)?;
        if header[7] != 3 || header[97] > 2 || header[98] > 2 {
            return Err(failure!(
                Unsupported,
                "pmtiles.postilReadsPmtilesVersion",
                "Postil reads PMTiles of version 3, plain or compressed with gzip."
            ));
        }
        Ok(Self { original, header })
    }

    /// A section's offset and length.
    fn place(&self, section: Section) -> Result<(u64, u64)> {
        let at = 8 + section as usize * 16;
        let (offset, length) =
            (little_endian(&self.header[at..at + 8]), little_endian(&self.header[at + 8..at + 16]));
        if offset.saturating_add(length) > self.original.length {
            Err(cut_short())
        } else {
            Ok((offset, length))
        }
    }

    fn whole(&self, section: Section) -> Result<Vec<u8>> {
        self.place(section).and_then(|(offset, length)| self.original.part(offset, length))
    }

    fn part(&self, section: Section, entry: &Entry) -> Result<Vec<u8>> {
        self.original.part(self.place(section)?.0.saturating_add(entry.offset), entry.length)
    }
}

pub fn describe(path: &Path) -> Result<TileSet> {
    let archive = Archive::open(path)?;
    archive.place(Section::Tiles)?;
    let said: Value =
        serde_json::from_slice(&unzipped(archive.whole(Section::Metadata)?)?).unwrap_or_default();
    let header = archive.header;
    let side = |index: usize| f64::from(little_endian(&header[102 + index * 4..][..4]) as i32) / 1e7;
    let text = |key: &str| said[key].as_str().map(str::to_owned);
    Ok(TileSet {
        name: text("name"),
        attribution: text("attribution"),
        is_vector: header[99] == 1,
        zooms: (header[100], header[101]),
        bounds: Some([0, 1, 2, 3].map(side)),
    })
}

/// Tiles are numbered level by level, along a Hilbert curve.
fn tile_id(zoom: u8, x: u32, y: u32) -> u64 {
    let (mut x, mut y, mut id) = (u64::from(x), u64::from(y), ((1 << (2 * zoom)) - 1) / 3);
    for side in (0..zoom).rev().map(|level| 1_u64 << level) {
        let (right, down) = (x & side > 0, y & side > 0);
        id += side * side * ((3 * u64::from(right)) ^ u64::from(down));
        if !down {
            (x, y) = if right { (!y, !x) } else { (y, x) };
        }
    }
    id
}

/// Columns of variable-length integers: id steps, runs, lengths, then offsets.
fn directory(bytes: Vec<u8>) -> Result<Vec<Entry>> {
    let plain = unzipped(bytes)?;
    let numbers: Vec<u64> = plain
        .split_inclusive(|byte| *byte < 0x80)
        .map(|one| one.iter().rev().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7F)))
        .collect();
    let count = numbers
        .first()
        .map(|count| *count as usize)
        .filter(|count| *count <= (numbers.len() - 1) / 4)
        .ok_or_else(|| damaged(phrase!("pmtiles.directoryGarbled", "a directory is garbled")))?;
    let mut entries: Vec<Entry> = Vec::new();
    for index in 1..=count {
        let (id, next) =
            entries.last().map_or((0, 0), |before| (before.id, before.offset.saturating_add(before.length)));
        let offset = numbers[index + 3 * count].checked_sub(1).unwrap_or(next);
        entries.push(Entry {
            id: id.saturating_add(numbers[index]),
            run: numbers[index + count],
            length: numbers[index + 2 * count],
            offset,
        });
    }
    Ok(entries)
}

pub fn tile(path: &Path, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>> {
    let (archive, id) = (Archive::open(path)?, tile_id(zoom, x, y));
    let mut listing = archive.whole(Section::RootDirectory)?;
    for _ in 0..MAX_DIRECTORY_DEPTH {
        match directory(listing)?.into_iter().rfind(|entry| entry.id <= id) {
            Some(entry) if entry.run == 0 => listing = archive.part(Section::FurtherDirectories, &entry)?,
            Some(entry) if id - entry.id < entry.run => {
                return archive.part(Section::Tiles, &entry).map(Some);
            }
            _ => break,
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    #[test]
    fn tile_ids_are_those_of_the_specification() {
        let ids = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1), (1, 1, 0), (2, 0, 0), (12, 3423, 1763)]
            .map(|(z, x, y)| super::tile_id(z, x, y));
        assert_eq!(ids, [0, 1, 2, 3, 4, 5, 19_078_479]);
    }
}
