//! Image file directories: a chain of tables of tags.

use crate::{
    guard::{cut_short, damaged, read_failure},
    raster::read_at,
};
use postil_model::{Result, message, phrase};
use std::{collections::HashSet, fs::File, sync::Arc};

pub mod tag {
    pub const SUBFILE_TYPE: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const PHOTOMETRIC: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const STRIP_OFFSETS: u16 = 273;
    pub const ORIENTATION: u16 = 274;
    pub const SAMPLES: u16 = 277;
    pub const ROWS_PER_STRIP: u16 = 278;
    pub const STRIP_LENGTHS: u16 = 279;
    pub const PLANAR: u16 = 284;
    pub const FAX_OPTIONS: u16 = 292;
    pub const PREDICTOR: u16 = 317;
    pub const PALETTE: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const TILE_OFFSETS: u16 = 324;
    pub const TILE_LENGTHS: u16 = 325;
    pub const CHILDREN: u16 = 330;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    pub const ICC: u16 = 34675;
}

const MAX_ENTRIES: u64 = 4096;
const MAX_VALUE_BYTES: u64 = 128 << 20;
const MAX_CHILDREN: usize = 64;

#[derive(Clone)]
pub struct Source {
    pub file: Arc<File>,
    pub length: u64,
    pub big_endian: bool,
    /// The width of offsets: 4, or 8 in BigTIFF.
    word: usize,
}

impl Source {
    fn number(&self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, byte: &u8| sum << 8 | u64::from(*byte);
        if self.big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rev().fold(0, add) }
    }

    pub fn bytes(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        if offset.saturating_add(length) > self.length {
            return Err(cut_short());
        }
        let mut bytes = vec![0; length as usize];
        read_at(&self.file, offset, &mut bytes).map_err(read_failure)?;
        Ok(bytes)
    }
}

pub struct Directory {
    pub source: Source,
    entries: Vec<u8>,
    next: u64,
}

impl Directory {
    pub fn chain(file: &Arc<File>, length: u64, most: usize) -> Result<Vec<Self>> {
        let mut source = Source { file: file.clone(), length, big_endian: false, word: 4 };
        let header = source.bytes(0, 4)?;
        source.big_endian = header[0] == b'M';
        source.word = if header.contains(&43) { 8 } else { 4 };
        let mut offset = source.number(&source.bytes(source.word as u64, source.word as u64)?);
        let (mut chain, mut seen) = (Vec::new(), HashSet::new());
        while offset != 0 && seen.insert(offset) && chain.len() < most {
            let directory = Self::at(&source, offset)?;
            offset = directory.next;
            chain.push(directory);
        }
        Ok(chain)
    }

    fn at(source: &Source, offset: u64) -> Result<Self> {
        let count_width = if source.word == 8 { 8 } else { 2 };
        let count = source.number(&source.bytes(offset, count_width)?);
        if count > MAX_ENTRIES {
            return Err(damaged(phrase!("tiff.oneDirectoriesGarbled", "one of its directories is garbled")));
        }
        let table = count * (4 + 2 * source.word as u64);
        let next = source
            .bytes(offset + count_width + table, source.word as u64)
            .map_or(0, |bytes| source.number(&bytes));
        Ok(Self { source: source.clone(), entries: source.bytes(offset + count_width, table)?, next })
    }

    pub fn children(&self) -> Vec<Self> {
        let offsets = self.numbers(tag::CHILDREN).unwrap_or_default();
        offsets
            .into_iter()
            .take(MAX_CHILDREN)
            .filter_map(|offset| Self::at(&self.source, offset).ok())
            .collect()
    }

    /// A tag's bytes, and the width of each of its values. Empty if it is absent.
    fn value(&self, tag: u16) -> Result<(Vec<u8>, usize)> {
        let (source, word) = (&self.source, self.source.word);
        let mut entries = self.entries.chunks_exact(4 + 2 * word);
        let Some(entry) = entries.find(|entry| source.number(&entry[..2]) == u64::from(tag)) else {
            return Ok((Vec::new(), 1));
        };
        let width = match source.number(&entry[2..4]) {
            3 | 8 => 2,
            4 | 9 | 11 | 13 => 4,
            5 | 10 | 12 | 16..=18 => 8,
            _ => 1,
        };
        let (length, inline) =
            (source.number(&entry[4..4 + word]).saturating_mul(width as u64), &entry[4 + word..]);
        if length > MAX_VALUE_BYTES {
            return Err(damaged(message!("tiff.tagImpossiblyLong", "its tag {tag} is impossibly long", tag)));
        }
        let bytes = inline.get(..length as usize).map(<[u8]>::to_vec);
        Ok((bytes.map_or_else(|| source.bytes(source.number(inline), length), Ok)?, width))
    }

    pub fn bytes(&self, tag: u16) -> Result<Vec<u8>> {
        Ok(self.value(tag)?.0)
    }

    pub fn numbers(&self, tag: u16) -> Result<Vec<u64>> {
        let (bytes, width) = self.value(tag)?;
        Ok(bytes.chunks_exact(width).map(|value| self.source.number(value)).collect())
    }

    pub fn number(&self, tag: u16) -> Option<u64> {
        self.numbers(tag).ok()?.first().copied()
    }
}
